/**
 * The fast path. Where all the steps on a route are pure, they are run at compile time, and what
 * remains is one function per type that checks a value and builds its final form as one literal.
 * On anything unusual it returns `undefined`, and the plain path starts over: so it can only ever
 * give what the plain path would, and every error comes from there.
 */
import type { Checks } from "../checks/checks.js";
import { Code, code, quote } from "../code/code.js";
import type { Output } from "../code/output.js";
import { discriminantOf } from "../../plan/distinguish.js";
import type { Recursion } from "../../plan/recursion.js";
import type { Catalog, ModelPlan, ModelWalk, Walk } from "../../ir/plan.js";
import { isDetectable } from "../../plan/version-fields.js";
import {
  UNDEFINED,
  idOf,
  isContainer,
  membersOf,
  type Container,
  type Member,
  type Shape,
} from "../../ir/shapes.js";
import { Applier, type StepOf } from "./apply.js";
import { giveUp, unlessUnfit } from "../../ir/expression.js";
import { Finisher, type Fuse } from "./finish.js";
import { Frame } from "./frame.js";

const VALUE = code`value`;

/** A recursive model whose steps keep moving its children could ask for functions without end. */
const MAX_WALKS = 32;

interface Fused {
  readonly name: Code;
  readonly callees: Set<Fused>;
  /** `undefined` if the optimiser gave up. */
  body?: Code | undefined;
}

export class Optimizer {
  private readonly functions = new Map<string, Fused>();
  private readonly pending: (() => void)[] = [];
  private readonly walkIds = new Map<Walk, number>();

  constructor(
    private readonly out: Output,
    private readonly checks: Checks,
    private readonly catalog: Catalog,
    private readonly stepOf: StepOf,
    private readonly recursion: Recursion,
    private readonly strict: boolean,
  ) {}

  /** `(value, from) => latest | undefined` */
  entry({ name, versions, versionFields }: ModelPlan): Code {
    const latest = versions.at(-1)!;
    const attempts = versions.flatMap(({ version, shape }, index) => {
      const isCertain = isDetectable(versionFields, versions.length, index);
      if (version === latest.version) {
        const attempt = code`${this.checks.function(shape)}(value, 0) ? value : undefined`;
        return { version, isCertain, attempt: code`(${attempt})` };
      }
      const route = this.catalog.route(name, version, latest.version)!;
      const fused = this.usable(shape, name, route, latest.shape);
      return fused ? { version, isCertain, attempt: code`${fused}(value, 0)` } : [];
    });

    // A version's check includes its version fields, so passing it is as good as detecting it.
    const detected = attempts.filter(({ isCertain }) => isCertain).reverse();
    const chain = detected.map(({ attempt }) => attempt.text).join(" ?? ");
    const cases = attempts
      .reverse()
      .map(({ version, attempt }) => code`case ${quote(version)}: return ${attempt};`);
    return code`(value, from) => {
      switch (from) {\n${[cases, chain !== "" && code`case undefined: return ${Code.trusted(chain)};`]}\n}
    }`;
  }

  /** A statement for a plain walker: it returns the migrated `value`, if fused code can make it. */
  attempt({ model, route }: ModelWalk): Code | undefined {
    const shapeAt = (version: string): Shape => this.catalog.shapeOf({ model, version })!;
    const shape = shapeAt(route[0]!);
    const fused = this.usable(shape, model, route, shapeAt(route.at(-1)!));
    if (!fused) return undefined;
    // Trying again at each level of a recursive value would take quadratic time.
    const once = membersOf(shape).some((member) => this.recursion.isRecursive(member));
    return code`if (!observed${once && code` && !run.declined`}) {
      try {
        const next = ${fused}(value, 0);
        if (next !== undefined) return next;
      } catch {}
      ${once && code`run.declined = true;`}
    }`;
  }

  /** The function for a whole route, if it and all that it calls could be made. */
  private usable(
    shape: Shape,
    model: string,
    route: readonly string[],
    target: Shape,
  ): Code | undefined {
    const walk: ModelWalk = { kind: "model", shape: shape as Container, model, route };
    const root = this.request(shape, [walk], target);
    for (let next; (next = this.pending.pop());) next();

    const needed = new Set([root]);
    for (const fused of needed) {
      if (!fused.body) return undefined;
      for (const callee of fused.callees) needed.add(callee);
    }
    for (const fused of needed) {
      this.out.declare(
        "fused",
        fused,
        () => code`function ${fused.name}(value, depth) {\n${fused.body}\n}`,
      );
    }
    return root.name;
  }

  private request(shape: Shape, walks: readonly Walk[], target: Shape): Fused {
    const key = JSON.stringify([
      idOf(shape),
      idOf(target),
      walks.flatMap((walk) => this.labelsOf(walk)),
    ]);
    const known = this.functions.get(key);
    if (known) return known;

    const fused: Fused = { name: Code.trusted(`fuse${this.functions.size}`), callees: new Set() };
    this.functions.set(key, fused);
    const fuse = (...callee: Parameters<Optimizer["request"]>): Code => {
      const each = this.request(...callee);
      fused.callees.add(each);
      return each.name;
    };
    this.pending.push(() => {
      fused.body = unlessUnfit(() => {
        if (walks.length > MAX_WALKS || membersOf(shape).includes(UNDEFINED)) giveUp();
        return shape.kind === "union"
          ? this.dispatch(shape.members, walks, target, fuse)
          : this.body(shape, walks, target, fuse);
      });
    });
    return fused;
  }

  /** Parents that take a child through the same steps share its function. */
  private labelsOf(walk: Walk): unknown[] {
    if (walk.kind === "model")
      return walk.route.slice(1).map((to, i) => [walk.model, walk.route[i], to]);
    if (!this.walkIds.has(walk)) this.walkIds.set(walk, this.walkIds.size);
    return [this.walkIds.get(walk)];
  }

  private body(shape: Member, walks: readonly Walk[], target: Shape, fuse: Fuse): Code {
    const frame = new Frame(this.out, this.checks);
    const applier = new Applier(frame, this.stepOf, this.strict);
    const result = new Finisher(frame, fuse).finish(applier.start(shape, walks), target);
    const statements = frame.close(result);
    // This overcounts, which only sends very deep data to the plain path, where the count is exact.
    const limit =
      [shape, target].some((each) => this.recursion.isUnbounded(each)) &&
      code`if ((depth += ${frame.levels}) > ${this.out.helper("MAX_DEPTH")}) return;`;
    return code`${[limit, statements]}`;
  }

  private dispatch(
    members: readonly Member[],
    walks: readonly Walk[],
    target: Shape,
    fuse: Fuse,
  ): Code {
    const exit = (member: Member): Code =>
      code`return ${fuse(member, walks, target)}(value, depth);`;
    const objects = members.filter((member) => member.kind === "object");
    const key = objects.length > 1 ? (discriminantOf(objects) ?? giveUp()) : undefined;
    const others = members.filter((member) => member.kind !== "object");
    if (others.some(({ kind }) => kind === "unknown")) giveUp();

    const tests = others.map((member) => {
      const test = isContainer(member)
        ? this.checks.kindTest(member, VALUE)
        : this.checks.expression(member, VALUE);
      return code`if (${test}) ${exit(member)}`;
    });
    if (key === undefined) return code`${[tests, objects.map(exit)]}`;
    const cases = objects.map(
      (object) => code`${this.checks.caseLabels(object, key)} ${exit(object)}`,
    );
    return code`${tests}
      if (typeof value !== "object" || value === null) return;
      switch (${this.out.access(VALUE, key)}) {\n${cases}\n}`;
  }
}
