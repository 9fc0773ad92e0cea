import { describeLiteral } from "../../ir/describe.js";
import type { Literal, Tag } from "../../ir/shapes.js";
import { commentTags } from "../../typia/index.js";

/**
 * What a tag demands, however it was written: `@minLength 1` and `MinLength<1>` are one constraint.
 * A tag of the user's own has the kind `validate`, and its expression as the value.
 */
export interface Constraint {
  readonly kind: ConstraintKind;
  readonly value: string | number | bigint | boolean;
}

export type ConstraintKind = keyof typeof BUILT_IN | "validate";

/** How the built-in tags are checked, with `N` for a number. A user's tag may reuse their kinds. */
const BUILT_IN = {
  minimum: /^N <= \$input$/,
  maximum: /^\$input <= N$/,
  exclusiveMinimum: /^N < \$input$/,
  exclusiveMaximum: /^\$input < N$/,
  multipleOf: /^\$input % N === N$/,
  minLength: /^N <= \$input\.length$/,
  maxLength: /^\$input\.length <= N$/,
  minItems: /^N <= \$input\.length$/,
  maxItems: /^\$input\.length <= N$/,
  uniqueItems: /^\$importInternal\("isUniqueItems"\)\(\$input\)$|new Set\(\$input\)\.size/,
  pattern: /^RegExp\(".*"\)\.test\(\$input\)$/s,
  format: /^\$importInternal\("isFormat\w+"\)\(\$input\)$/,
  type: /^\$importInternal\("isType\w+"\)\(\$input\)$|^N <= \$input$/,
  casing: /^\$input\S* === \$input\S*\.to(?:Upper|Lower)Case\(\)$/,
} as const;

const NUMBER = /BigInt\([^)]*\)|[+-]?\.?\b\d[\w.+-]*/g;

/** Placeholder for a built-in tag's expression, which the lock file does not store. */
const RECORDED = "recorded";

export function isConstraintKind(kind: string): kind is ConstraintKind {
  return kind === "validate" || Object.hasOwn(BUILT_IN, kind);
}

export function valueTypeOf(kind: ConstraintKind): "string" | "boolean" | "numeric" {
  if (kind === "uniqueItems") return "boolean";
  return /^(?:min|max|exclusive|multiple)/.test(kind) ? "numeric" : "string";
}

/** The constraints of the tags that can reject a value, sorted and without duplicates. */
export function constraintsOf(tags: readonly Tag[]): Constraint[] {
  const all = tags.flatMap((tag) => constraintOf(tag) ?? []);
  const byName = new Map(all.map((each) => [describeConstraint(each), each]));
  return [...byName.keys()].sort().map((name) => byName.get(name)!);
}

export function constraintOf(tag: Tag): Constraint | undefined {
  if (!tag.validate || tag.validate === "true") return undefined;
  if (tag.kind === "format" && tag.value === "password") return undefined;
  return isBuiltIn(tag, tag.validate)
    ? ({ kind: tag.kind, value: tag.value } as Constraint)
    : { kind: "validate", value: tag.validate };
}

function isBuiltIn({ kind, value }: Tag, validate: string): boolean {
  if (kind === "validate" || !isConstraintKind(kind)) return false;
  const isNumeric = typeof value === "bigint" || Number.isFinite(value);
  const type = valueTypeOf(kind);
  if (type === "numeric" ? !isNumeric : typeof value !== type) return false;
  if (validate === RECORDED) return true;
  if (BUILT_IN[kind as keyof typeof BUILT_IN].test(validate.replace(NUMBER, "N"))) return true;
  // Formats and number types that are written as comment tags have inline expressions.
  const target = kind === "format" ? "string" : "number";
  const written = typeof value === "string" ? commentTags(kind, value, target) : [];
  return written.some((tag) => tag.validate === validate);
}

export function tagOf(constraint: Constraint): Tag {
  const { kind, value } = constraint;
  const validate = kind === "validate" ? String(value) : RECORDED;
  return { name: describeConstraint(constraint), kind, value, validate, schema: undefined };
}

export function describeConstraint({ kind, value }: Constraint): string {
  return `${kind.charAt(0).toUpperCase()}${kind.slice(1)}<${describeLiteral(value)}>`;
}

/** The length or range constraints that a literal satisfies exactly. */
export function constraintsOfLiteral(value: Literal): Constraint[] {
  const between = (low: ConstraintKind, high: ConstraintKind, at: number | bigint): Constraint[] =>
    [low, high].map((kind) => ({ kind, value: at }));
  if (typeof value === "string") return between("minLength", "maxLength", value.length);
  const isNumeric = typeof value === "number" || typeof value === "bigint";
  return isNumeric ? between("minimum", "maximum", value) : [];
}

/** Whether a value that meets all of `known` is sure to meet `wanted`. */
export function implies(known: readonly Constraint[], wanted: Constraint): boolean {
  if ((wanted.kind === "minLength" || wanted.kind === "minItems") && wanted.value === 0)
    return true;
  return known.some(({ kind, value }) => {
    if (kind === wanted.kind && value === wanted.value) return true;
    switch (wanted.kind) {
      case "minLength":
      case "minItems":
        return kind === wanted.kind && value > wanted.value;
      case "maxLength":
      case "maxItems":
        return kind === wanted.kind && value < wanted.value;
      case "minimum":
      case "exclusiveMinimum":
        if (kind === "exclusiveMinimum") return value >= wanted.value;
        return kind === "minimum" && value > wanted.value;
      case "maximum":
      case "exclusiveMaximum":
        if (kind === "exclusiveMaximum") return value <= wanted.value;
        return kind === "maximum" && value < wanted.value;
      case "multipleOf":
        return kind === wanted.kind && divides(wanted.value, value);
      case "type":
        return kind === wanted.kind && WIDER_TYPES.includes(`${value} ${wanted.value}`);
      default:
        return false;
    }
  });
}

const WIDER_TYPES = ["int32 int64", "uint32 int64", "uint32 uint64"];

/** Fractions are left out: their remainders are not exact. */
function divides(divisor: Constraint["value"], multiple: Constraint["value"]): boolean {
  const areWhole = [divisor, multiple].every((n) => typeof n === "bigint" || Number.isInteger(n));
  return areWhole && BigInt(divisor) !== 0n && BigInt(multiple) % BigInt(divisor) === 0n;
}
