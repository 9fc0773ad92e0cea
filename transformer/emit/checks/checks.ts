import { discriminantOf, distinguishingTest } from "../../plan/distinguish.js";
import type { Recursion } from "../../plan/recursion.js";
import type { Catalog } from "../../ir/plan.js";
import {
  fieldOf,
  isContainer,
  membersOf,
  type Container,
  type Field,
  type ListShape,
  type Member,
  type ObjectShape,
  type PrimitiveShape,
  type Shape,
  type UnionShape,
} from "../../ir/shapes.js";
import { checkPrimitive, checkTag } from "../../typia/index.js";
import { indexesOf } from "../../ir/indexes.js";
import { Code, TRUE, and, array, code, or, quote } from "../code/code.js";
import type { Output } from "../code/output.js";

const VALUE = code`value`;

/** Writes the validators: per type, one function `(value, depth) => boolean`. */
export class Checks {
  usesMemo = false;
  private readonly primitives = new Map<PrimitiveShape, string>();

  constructor(
    private readonly out: Output,
    private readonly catalog: Catalog,
    private readonly recursion: Recursion,
  ) {}

  /** The name of the function for a shape. */
  function(shape: Shape): Code {
    return this.out.declare("is", shape, (name) => {
      const body = this.body(shape);
      if (!this.backtracks(shape)) return code`function ${name}(value, depth) {\n${body}\n}`;
      return code`const ${name} = ${this.memo()}((value, depth) => {\n${body}\n});`;
    });
  }

  /** As `function`, for a caller that asks again about the same values at every level. */
  cached(shape: Shape): Code {
    if (!this.recursion.isRecursive(shape)) return this.function(shape);
    return this.out.declare("once", shape, (name) => {
      const check = code`(value, depth) => ${this.function(shape)}(value, depth)`;
      return code`const ${name} = ${this.memo()}(${check});`;
    });
  }

  /** An expression that is true if `value`, which it may read several times, is valid. */
  expression(shape: Shape, value: Code): Code {
    const isInline =
      shape.kind === "union"
        ? shape.members.length <= 3 && shape.members.filter(isContainer).length <= 1
        : !isContainer(shape) && !("tags" in shape && shape.tags.length > 0);
    return isInline ? this.inline(shape, value) : code`${this.function(shape)}(${value}, depth)`;
  }

  /** An expression that is true if `value` is of a member's kind, whatever it holds. */
  kindTest(member: Member, value: Code): Code {
    switch (member.kind) {
      case "object":
        return code`typeof ${value} === "object" && ${value} !== null && !Array.isArray(${value})`;
      case "list":
        return code`Array.isArray(${value})`;
      case "map":
        return code`${value} instanceof Map`;
      case "set":
        return code`${value} instanceof Set`;
      case "native":
        if (!member.methods) return code`${value} instanceof ${Code.trusted(member.name)}`;
        return and([
          code`typeof ${value} === "object" && ${value} !== null`,
          ...member.methods.map((key) => code`typeof ${value}[${quote(key)}] === "function"`),
        ]);
      case "literal":
        return code`${value} === ${quote(member.value)}`;
      case "unknown":
        if (member.written !== "object") return TRUE;
        return code`typeof ${value} === "object" && ${value} !== null`;
      case "unsupported":
        return TRUE;
      default:
        return code`typeof ${value} === ${quote(member.kind)}`;
    }
  }

  /** As `kindTest`, but exact: with no key required, a `Map` or a `Date` would pass for an object. */
  exactKindTest(shape: Container, value: Code): Code {
    const isLoose =
      shape.kind === "object" &&
      (shape.indexes.length > 0 || shape.fields.every((f) => f.optional));
    return isLoose ? code`${this.out.helper("isRecord")}(${value})` : this.kindTest(shape, value);
  }

  /** An expression that is true if the container `value` meets its own tags, and lacks the
   * nested version fields of other versions. */
  tags(shape: Container): Code {
    const lacks = (path: readonly string[]): Code =>
      code`${this.out.accessPath(VALUE, path)} === undefined`;
    return and([
      ...shape.tags.map((tag) => {
        if (!tag.validate) return undefined;
        if (tag.kind === "uniqueItems") return code`${this.out.helper("isUnique")}(value)`;
        return Code.trusted(checkTag(tag, shape.kind, "value", this.out.tagHelper));
      }),
      ...this.catalog.absentPaths(shape).map(lacks),
    ]);
  }

  private memo(): Code {
    this.usesMemo = true;
    return code`memo.wrap`;
  }

  private inline(shape: Shape, value: Code): Code {
    switch (shape.kind) {
      case "union":
        return or(shape.members.map((member) => this.expression(member, value)));
      case "string":
      case "number":
      case "bigint":
      case "boolean":
        return this.primitive(shape, value);
      case "native": {
        const isReal = shape.name === "Date" && code`!Number.isNaN(${value}.getTime())`;
        return and([this.kindTest(shape, value), isReal]);
      }
      default:
        return this.kindTest(shape, value);
    }
  }

  private primitive(shape: PrimitiveShape, value: Code): Code {
    const text = this.primitives.get(shape) ?? checkPrimitive(shape, "value", this.out.tagHelper);
    this.primitives.set(shape, text);
    // Only a check with no tags is inlined, so the word cannot be part of a user's pattern.
    return Code.trusted(value === VALUE ? text : text.replace(/\bvalue\b/g, () => value.text));
  }

  private body(shape: Shape): Code {
    if (shape.kind === "union") return this.union(shape);
    if (!isContainer(shape)) return code`return ${this.inline(shape, VALUE)};`;

    const isKind = this.exactKindTest(shape, VALUE);
    const { loop, conditions } = this.contents(shape);
    const limit = (): Code =>
      code`if (++depth > ${this.out.helper("MAX_DEPTH")}) ${this.out.helper("overflow")}();`;
    const isCounted = this.recursion.isCounted(shape);
    if (!loop && !isCounted) return code`return ${and([isKind, ...conditions, this.tags(shape)])};`;
    return code`${[
      code`if (!(${isKind})) return false;`,
      isCounted && limit(),
      loop && conditions.length > 0 && code`if (!(${and(conditions)})) return false;`,
      loop,
      code`return ${and([...(loop ? [] : conditions), this.tags(shape)])};`,
    ]}`;
  }

  private contents(shape: Container): { conditions: Code[]; loop?: Code } {
    const every = (items: Code, test: Code): Code =>
      code`for (const item of Array.from(${items})) if (!(${test})) return false;`;
    switch (shape.kind) {
      case "object":
        return { conditions: this.fields(shape), loop: this.entries(shape) };
      case "list":
        return this.elements(shape);
      case "set":
        return { conditions: [], loop: every(VALUE, this.expression(shape.element, code`item`)) };
      case "map": {
        const key = this.expression(shape.key, code`item[0]`);
        const test = and([key, this.expression(shape.value, code`item[1]`)]);
        return { conditions: [], loop: every(VALUE, test) };
      }
    }
  }

  /** Cheap conditions come first, so that the wrong member of a union fails before it descends. */
  private fields(shape: ObjectShape): Code[] {
    const cost = ({ shape }: Field): number =>
      membersOf(shape).some(isContainer) ? 2 : membersOf(shape)[0]?.kind === "literal" ? 0 : 1;
    const absent = this.absentKeys(shape).map(
      (key) => code`${this.out.access(VALUE, key)} === undefined`,
    );
    const present = [...shape.fields]
      .sort((a, b) => cost(a) - cost(b))
      .map((field) => this.field(field, this.out.access(VALUE, field.key)));
    return [...absent, ...present].filter((condition) => condition !== TRUE);
  }

  field({ shape, optional }: Pick<Field, "shape" | "optional">, value: Code): Code {
    const check = this.expression(shape, value);
    return optional ? or([code`${value} === undefined`, check]) : check;
  }

  /** Keys that a valid value lacks: its fields' aliases, and other versions' version fields. */
  absentKeys(shape: ObjectShape): string[] {
    return [...shape.fields.flatMap(({ alias }) => alias ?? []), ...this.catalog.absentKeys(shape)];
  }

  private entries(shape: ObjectShape): Code | undefined {
    const tests = indexesOf(shape).map(({ value }) => this.expression(value, code`value[key]`));
    if (tests.every((test) => test === TRUE)) return undefined;
    const actions = tests.map((test) => code`if (!(${test})) return false;`);
    return this.forEachEntry(shape, actions);
  }

  /** A loop that runs, for each `key` of `value` that is not a field, its index's action. */
  forEachEntry(shape: ObjectShape, actions: readonly (Code | undefined)[]): Code {
    const keys = array(shape.fields.map(({ key }) => quote(key)));
    const declared = (): Code =>
      this.out.declare("fields", shape, (name) => code`const ${name} = new Set(${keys});`);
    const branches = indexesOf(shape).map(({ key }, index) => {
      if (key.tags.length === 0) return actions[index];
      return code`if (${this.function(key)}(key, 0)) {\n${actions[index]}\ncontinue;\n}`;
    });
    const skip = shape.fields.length > 0 && code`if (${declared()}.has(key)) continue;`;
    return code`for (const key of Object.keys(value)) {\n${[skip, branches]}\n}`;
  }

  private elements({ head, rest, tail, minLength }: ListShape): {
    conditions: Code[];
    loop?: Code;
  } {
    const conditions = [
      minLength > 0 && code`value.length >= ${minLength}`,
      !rest && code`value.length <= ${head.length}`,
      ...head.map((element, i) => this.expression(element, code`value[${i}]`)),
      ...tail.map((each, i) =>
        this.expression(each, code`value[value.length - ${tail.length - i}]`),
      ),
    ].filter((condition): condition is Code => condition !== false);
    const test = rest && this.expression(rest, code`value[i]`);
    if (!test || test === TRUE) return { conditions };
    const end = code`value.length${tail.length > 0 && code` - ${tail.length}`}`;
    const loop = code`for (let i = ${head.length}; i < ${end}; i++) if (!(${test})) return false;`;
    return { conditions, loop };
  }

  private union(shape: UnionShape): Code {
    const objects = shape.members.filter((member) => member.kind === "object");
    const key = objects.length > 1 ? discriminantOf(objects) : undefined;
    if (key === undefined) return code`return ${this.inline(shape, VALUE)};`;

    const others = shape.members.filter((member) => member.kind !== "object");
    const cases = objects.map((object) => {
      const test = or([object, ...others].map((member) => this.expression(member, VALUE)));
      return code`${this.caseLabels(object, key)} return ${test};`;
    });
    return code`if (typeof value === "object" && value !== null) {
      switch (${this.out.access(VALUE, key)}) {\n${cases}\n}
    }
    return ${or(others.map((member) => this.expression(member, VALUE)))};`;
  }

  caseLabels(object: ObjectShape, discriminant: string): Code[] {
    return membersOf(fieldOf(object, discriminant)!.shape).flatMap((member) =>
      member.kind === "literal" ? code`case ${quote(member.value)}:` : [],
    );
  }

  /** Whether two members may each descend into the same value, which doubles at every level. */
  private backtracks(shape: Shape): boolean {
    if (shape.kind !== "union" || !this.recursion.isRecursive(shape)) return false;
    const deep = shape.members.filter((member) => this.recursion.isRecursive(member));
    const areApart = (a: Member, b: Member): boolean => {
      const test = distinguishingTest(a, b, this.catalog);
      // Only a test of a literal is sure to run before any descent.
      return test !== undefined && (test.path.length === 0 || isLiteralField(test));
    };
    return deep.some((a, index) =>
      deep.slice(0, index).some((b) => !areApart(a, b) || !areApart(b, a)),
    );
  }
}

function isLiteralField({
  path,
  among,
}: NonNullable<ReturnType<typeof distinguishingTest>>): boolean {
  return path.length === 1 && typeof path[0] === "string" && !among.some(isContainer);
}
