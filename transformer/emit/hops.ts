import type { ModelWalk, StepPlan } from "../ir/plan.js";
import { allWalks } from "../plan/prune.js";
import type { Checks } from "./checks/checks.js";
import { resultCheck } from "./checks/results.js";
import { TRUE, array, code, or, quote, type Code } from "./code/code.js";
import type { Output } from "./code/output.js";
import type { Optimizer } from "./fuse/index.js";
import { Walkers, type Children } from "./walkers.js";

const VALUE = code`value`;

export interface HopOptions {
  readonly async: boolean;
  readonly strict: boolean;
  readonly stepOf: (model: string, from: string, to: string) => StepPlan;
  readonly optimizer: Optimizer | undefined;
}

/** Writes the hops, each `(value, run, length) => migrated`: a step, and all that surrounds it. */
export class Hops implements Children {
  private readonly walkers: Walkers;

  constructor(
    private readonly out: Output,
    private readonly checks: Checks,
    private readonly options: HopOptions,
  ) {
    this.walkers = new Walkers(out, checks, this, options.async);
  }

  hop(model: string, from: string, to: string): Code {
    const { async, stepOf } = this.options;
    const plan = stepOf(model, from, to);
    const step = this.out.declare("step", plan, (name) => {
      return code`const ${name} = bind(${quote(model)}, ${quote(from)}, ${quote(to)});`;
    });
    return this.out.declare("hop", plan, (name) => {
      const call = code`value = ${async && code`await `}${step}(value, run, length);`;
      const body = [this.before(plan, step), call, this.after(plan, step), this.finish(plan, step)];
      return code`${async && code`async `}function ${name}(value, run, length) {\n${body}\n}`;
    });
  }

  stages({ model, route }: ModelWalk, step: Code): Code[] {
    const stretches = this.options.optimizer?.split(model, route) ?? [];
    // A route that is one stretch has had its try in the prelude.
    if (stretches.length < 2) return route.slice(1).map((to, i) => this.hop(model, route[i]!, to));
    return stretches.map(({ route, fused }) =>
      fused ? this.stretch(model, route, step) : this.hop(model, route[0]!, route[1]!),
    );
  }

  /** The name of a function that tries fused code on these steps, and else runs them. */
  stretch(model: string, route: readonly string[], step = code`undefined`): Code {
    return this.walkers.function(this.options.optimizer!.walkAlong(model, route), step);
  }

  prelude(walk: ModelWalk, step: Code): Code {
    const { strict, optimizer } = this.options;
    const child = code`${quote(walk.model)}, ${quote(walk.route[0])}`;
    const validate =
      strict &&
      walk.isMade &&
      code`${this.out.helper("validateChild")}(${step}, value, run, length, ${child});`;
    return code`${[validate, optimizer?.attempt(walk)]}`;
  }

  private before(plan: StepPlan, step: Code): Code {
    const { out } = this;
    const tellsByIdentity = [...allWalks(plan.walk)].some(
      (walk) => walk.kind === "union" && walk.cases.some(({ isInput }) => isInput),
    );
    const notes = plan.isGuarded || plan.isWatched || tellsByIdentity;
    return code`${[
      plan.collisions.length > 0 &&
        code`const collisions = ${this.findCollisions(plan)};
        if (collisions) value = collisions.value;`,
      notes && code`const given = value;`,
      plan.copiesInput && code`value = ${out.helper("copyInput")}(${step}, value);`,
      notes &&
        code`${plan.isWatched && code`const children = `}${out.helper("noteOriginals")}(${step}, value, given, run);`,
    ]}`;
  }

  /** Most steps write at the top only, where a look at the key is enough to rule a collision out. */
  private findCollisions({ collisions }: StepPlan): Code {
    const { out } = this;
    const places = out.declare("places", collisions, (name) => {
      const rows = collisions.map(({ path, key, shape, wouldWin }) => {
        const check = code`(value, depth) => ${this.checks.function(shape)}(value, depth)`;
        return array([array(path.map(quote)), quote(key), check, ...(wouldWin ? [quote(1)] : [])]);
      });
      return code`const ${name} = ${array(rows)};`;
    });
    const tests = collisions.map(({ path, key }) =>
      path.length > 0 ? TRUE : code`${out.access(VALUE, key)} !== undefined`,
    );
    return code`${or(tests)} && ${out.helper("findCollisions")}(value, ${places})`;
  }

  private after({ collisions, stamps, isWatched }: StepPlan, step: Code): Code {
    const { out } = this;
    const writes = stamps.map(({ path, shape, replaces }) => {
      const version = quote(shape.value);
      const write = code`${out.helper("writeVersion")}(value, ${array(path.map(quote))}, ${version}, ${array(replaces.map(quote))})`;
      return code`if (${out.accessPath(code`Object(value)`, path)} !== ${version}) value = ${write};`;
    });
    const watch =
      isWatched && code`${out.helper("checkUnchanged")}(${step}, children, run, length);`;
    const settle =
      collisions.length > 0 &&
      code`if (collisions) ${out.helper("settleCollisions")}(collisions, value, run, length);`;
    return code`${[watch, settle, writes]}`;
  }

  private finish(plan: StepPlan, step: Code): Code {
    const { out, walkers } = this;
    const { walk, target, check, isGuarded } = plan;
    const { strict, async } = this.options;
    const place = code`${step}, value, run, length`;
    const checks = [
      isGuarded && code`${async && code`await `}${out.helper("checkMigrated")}(${place});`,
      check &&
        code`if (!(${resultCheck(out, this.checks, check, VALUE)})) ${out.helper("refuseResult")}(${place});`,
      strict && out.options.mayHaveOptions && code`${out.helper("checkDetected")}(${place});`,
    ].filter(Boolean);
    if (walk && checks.length === 0) return walkers.statements(walk, step);
    return code`${[
      check && code`const depth = 0;`,
      walk ? code`value = ${walkers.call(walk, step)};` : walkers.guard(target),
      checks,
      code`return value;`,
    ]}`;
  }
}
