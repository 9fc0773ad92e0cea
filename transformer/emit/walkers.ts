import { describe } from "../ir/describe.js";
import { sameWalk } from "../plan/prune.js";
import type { Case, ListWalk, ModelWalk, ObjectWalk, Test, UnionWalk, Walk } from "../ir/plan.js";
import { brandOf, membersOf, type Member, type Shape } from "../ir/shapes.js";
import type { Checks } from "./checks/checks.js";
import { TRUE, and, array, code, or, quote, type Code } from "./code/code.js";
import type { Output } from "./code/output.js";

const VALUE = code`value`;

/** What a walker does on reaching a nested model. */
export interface Children {
  /** The names of the functions that take the model along its route, one after another. */
  stages(walk: ModelWalk, step: Code): Code[];
  /** Statements to run before the model's route: a validation, or a quicker way through it. */
  prelude(walk: ModelWalk, step: Code): Code;
}

/**
 * Writes the walkers, each `(value, run, length) => migrated`. A walker copies the
 * containers on the way to a nested model, and notes the way in `run.path` for errors and hooks.
 */
export class Walkers {
  private readonly async: Code | false;
  private readonly await: Code | false;

  constructor(
    private readonly out: Output,
    private readonly checks: Checks,
    private readonly children: Children,
    isAsync: boolean,
  ) {
    this.async = isAsync && code`async `;
    this.await = isAsync && code`await `;
  }

  /** Statements that return what `walk` makes of `value`. `step` is the one whose result it is. */
  statements(walk: Walk, step: Code): Code {
    if (walk.kind === "union") return code`return ${this.call(walk, step)};`;
    return code`${this.body(walk, step)}`;
  }

  /** The name of the function for a walk. */
  function(walk: Walk, step: Code): Code {
    const key =
      walk.kind === "model" && !walk.isMade
        ? JSON.stringify([walk.model, walk.route, walk.shape.kind])
        : walk;
    return this.define("walk", key, () => this.body(walk, step));
  }

  /** An expression for what `walk` makes of `value`. */
  call(walk: Walk, step: Code): Code {
    return this.run(walk, step, VALUE);
  }

  private define(prefix: string, key: unknown, write: () => (Code | undefined)[]): Code {
    return this.out.declare(prefix, key, (name) => {
      return code`${this.async}function ${name}(value, run, length) {\n${write()}\n}`;
    });
  }

  /** An expression for what `walk` makes of `value`, which sits at the current path. */
  private run(walk: Walk, step: Code, value: Code, length = code`length`): Code {
    return code`${this.await}${this.function(walk, step)}(${value}, run, ${length})`;
  }

  /** Statements that set `place` to what `walk` makes of `value`, one level further in. */
  private descend(walk: Walk, step: Code, segment: Code, value: Code, place: Code): Code {
    return code`run.path[length] = ${segment};
      ${place} = ${this.run(walk, step, value, code`length + 1`)};`;
  }

  /** Without `strict` nothing is validated between steps, so a step's result may not be what its type says. */
  guard(shape: Shape): Code | undefined {
    const test = or(membersOf(shape).map((member) => this.checks.kindTest(member, VALUE)));
    return test === TRUE ? undefined : code`if (!(${test})) ${this.misshapen(shape)};`;
  }

  private misshapen(shape: Shape): Code {
    return code`${this.out.helper("misshapen")}(run, length, ${quote(describe(shape))}, value)`;
  }

  private body(walk: Walk, step: Code): (Code | undefined)[] {
    if (walk.kind === "union") return this.union(walk, step);
    const guard = this.guard(walk.shape);
    switch (walk.kind) {
      case "model":
        return [this.children.prelude(walk, step), guard, ...this.model(walk, step)];
      case "object":
        return [guard, ...this.object(walk, step)];
      case "list":
        return [guard, ...this.list(walk, step)];
      case "set":
        return [
          guard,
          this.collection(
            code`Set`,
            this.descend(walk.element!, step, code`i`, code`items[i]`, code`items[i]`),
          ),
        ];
      case "map": {
        const segment = code`const segment = ${this.out.helper("mapSegment")}(items[i][0], i);`;
        const parts = [walk.key, walk.value].map((part, slot) => {
          const place = code`items[i][${slot}]`;
          return part && this.descend(part, step, code`segment`, place, place);
        });
        return [guard, this.collection(code`Map`, code`${[segment, parts]}`)];
      }
    }
  }

  private model(walk: ModelWalk, step: Code): Code[] {
    const hops = this.children.stages(walk, step);
    return [
      ...hops.map((hop) => code`value = ${this.await}${hop}(value, run, length);`),
      code`return value;`,
    ];
  }

  private object({ shape, fields, indexes }: ObjectWalk, step: Code): (Code | undefined)[] {
    const named = shape.fields.map(({ key, optional }, index) => {
      const walk = fields[index];
      if (!walk) return undefined;
      const child = this.out.access(VALUE, key);
      const statements = this.descend(walk, step, quote(key), child, code`next[${quote(key)}]`);
      return optional ? code`if (${child} !== undefined) {\n${statements}\n}` : statements;
    });
    const entries = indexes.map(
      (walk) => walk && this.descend(walk, step, code`key`, code`value[key]`, code`next[key]`),
    );
    return [
      code`const next = ${this.out.copy(VALUE)};`,
      ...named,
      entries.some(Boolean) ? this.checks.forEachEntry(shape, entries) : undefined,
      code`return next;`,
    ];
  }

  private list({ head, rest, tail }: ListWalk, step: Code): (Code | undefined)[] {
    const at = (walk: Walk | undefined, index: Code): Code | undefined =>
      walk && this.descend(walk, step, index, code`value[${index}]`, code`next[${index}]`);
    const end = code`value.length${tail.length > 0 && code` - ${tail.length}`}`;
    return [
      code`const next = value.slice();`,
      // An optional element that is not there must not be added as `undefined`.
      ...head.map((walk, i) => {
        if (walk?.kind !== "union") return at(walk, code`${i}`);
        return code`if (${i} < value.length) {\n${at(walk, code`${i}`)}\n}`;
      }),
      rest && code`for (let i = ${head.length}; i < ${end}; i++) {\n${at(rest, code`i`)}\n}`,
      ...tail.map((walk, i) => at(walk, code`value.length - ${tail.length - i}`)),
      code`return next;`,
    ];
  }

  private collection(type: Code, each: Code): Code {
    return code`const items = Array.from(value);
      for (let i = 0; i < items.length; i++) {\n${each}\n}
      const next = new ${type}(items);
      ${this.out.helper("checkSize")}(run, length, next.size, items.length);
      return next;`;
  }

  private union({ shape, cases }: UnionWalk, step: Code): Code[] {
    const exit = ({ walk }: Case): Code =>
      code`return ${walk ? this.run(walk, step, VALUE) : VALUE};`;
    const isMember = ({ member }: Case): Code => this.kind(member, cases);
    const carried = cases.filter(({ isInput }) => isInput);
    // Cases with one walk have no test between them, so the one that validates must come first.
    const isMade = ({ walk }: Case): number =>
      Number(walk?.kind === "model" && walk.isMade === true);
    const tested = cases
      .filter(({ walk, choice, isInput }) => walk && choice !== "pick" && !isInput)
      .sort((a, b) => isMade(b) - isMade(a));
    const picked = cases.filter(({ choice }) => choice === "pick");
    const passed = cases.filter(({ walk, choice }) => !walk && choice !== "pick");
    return [
      ...carried.map((each) => {
        const { model, version } = brandOf(each.member)!;
        const test = code`${this.out.helper("isOriginal")}(run, value, ${quote(model)}, ${quote(version)})`;
        return code`if (${test}) ${exit(each)}`;
      }),
      ...tested.map((each) => {
        const tests = (each.choice as Test[]).map((test) => this.test(test));
        return code`if (${and([isMember(each), ...tests])}) ${exit(each)}`;
      }),
      ...(picked[0]
        ? [code`if (${isMember(picked[0])}) {\n${this.pick(shape, picked, exit)}\n}`]
        : []),
      ...(passed[0] ? [code`if (${or(passed.map(isMember))}) return value;`] : []),
      code`return ${this.misshapen(shape)};`,
    ];
  }

  /** Beside a `Date`, a `Map` or the like, `typeof` does not single out a plain object. */
  private kind(member: Member, rivals: readonly Case[]): Code {
    const hasInstances = rivals.some(({ member }) =>
      ["native", "map", "set"].includes(member.kind),
    );
    if (member.kind !== "object" || !hasInstances) return this.checks.kindTest(member, VALUE);
    const opaque = rivals.filter(({ member }) => member.kind === "native" && member.methods);
    const isNotOpaque = opaque.map((each) => code`!(${this.checks.kindTest(each.member, VALUE)})`);
    return and([code`${this.out.helper("isRecord")}(value)`, ...isNotOpaque]);
  }

  private test({ path, among }: Test): Code {
    let value = VALUE;
    for (const key of path) {
      // The step's result is not validated, so anything on the way may be missing.
      const holder = value === VALUE ? value : code`Object(${value})`;
      value = typeof key === "number" ? code`${holder}[${key}]` : this.out.access(holder, key);
    }
    return or(
      among.map((member) =>
        member.kind === "object"
          ? code`${this.out.helper("isRecord")}(${value})`
          : this.checks.kindTest(member, value),
      ),
    );
  }

  private pick(shape: Shape, cases: readonly Case[], exit: (each: Case) => Code): Code {
    const branchOf = ({ walk }: Case): number => cases.findIndex((c) => sameWalk(c.walk, walk));
    const members = this.out.declare("members", cases, (name) => {
      const rows = cases.map((each) => {
        const keys = each.member.kind === "object" ? each.member.fields.map(({ key }) => key) : [];
        const check = code`(value, depth) => ${this.checks.cached(each.member)}(value, depth)`;
        return array([code`${branchOf(each)}`, check, array(keys.map(quote))]);
      });
      return code`const ${name} = ${array(rows)};`;
    });
    const branches = cases.map((each, i) => branchOf(each) === i && code`case ${i}: ${exit(each)}`);
    const branch = code`${this.out.helper("pick")}(run, length, ${quote(describe(shape))}, value, ${members})`;
    return code`switch (${branch}) {\n${branches}\n}`;
  }
}
