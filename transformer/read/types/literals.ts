import ts from "typescript";
import type { Literal, Shape, Tag } from "../../ir/shapes.js";

/** The value of a type that has exactly one, boxed since it may be `undefined`. */
export function literalOf(checker: ts.TypeChecker, type: ts.Type): { value: Literal } | undefined {
  if (type.flags & ts.TypeFlags.VoidLike) return { value: undefined };
  if (type.flags & ts.TypeFlags.Null) return { value: null };
  if (type.flags & ts.TypeFlags.BooleanLiteral) {
    return { value: checker.typeToString(type) === "true" };
  }
  if (!type.isLiteral()) return undefined;
  const { value } = type;
  if (typeof value !== "object") return { value };
  return { value: BigInt(value.base10Value) * (value.negative ? -1n : 1n) };
}

/** The data that a type made of literals spells out, such as a tag's arguments. */
export function valueOf(checker: ts.TypeChecker, type: ts.Type, depth = 0): unknown {
  const inner = (child: ts.Type): unknown => valueOf(checker, child, depth + 1);
  const literal = literalOf(checker, type);
  if (literal || depth > 32) return literal?.value;
  if (type.isUnion()) return type.types.map(inner).filter((value) => value !== undefined);
  if (checker.isTupleType(type)) {
    return checker.getTypeArguments(type as ts.TypeReference).map(inner);
  }
  if (!(type.flags & ts.TypeFlags.Object) || checker.isArrayType(type)) return undefined;
  return Object.fromEntries(
    checker.getPropertiesOfType(type).map((key) => [key.name, inner(checker.getTypeOfSymbol(key))]),
  );
}

const NUMERAL = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;

function patternTag(name: string, body: string): Tag {
  const pattern = `^${body}$`;
  const validate = `RegExp(${JSON.stringify(pattern)}).test($input)`;
  return { name, kind: "pattern", value: pattern, validate, schema: { pattern }, implied: true };
}

/** What a key must be for a `number` index signature to govern it. */
export const NUMERIC_KEY: Tag = patternTag("`${number}`", NUMERAL);

/** A template literal type as tags, or `[undefined]` if it has a hole that they cannot describe. */
export function templateTags(
  checker: ts.TypeChecker,
  type: ts.TemplateLiteralType,
  read: (hole: ts.Type) => Shape,
): (Tag | undefined)[] {
  // Only a lone hole has sure bounds, so only there can its own tags be checked.
  const lone = type.types.length === 1 ? read(type.types[0]!) : undefined;
  const inner = lone?.kind === "string" ? lone.tags : undefined;
  const holes = type.types.map(({ flags }) => {
    if (inner || flags & (ts.TypeFlags.String | ts.TypeFlags.Any)) return String.raw`[\s\S]*`;
    if (flags & ts.TypeFlags.Number) return NUMERAL;
    return flags & ts.TypeFlags.BigInt ? String.raw`-?\d+` : undefined;
  });
  if (holes.includes(undefined)) return [undefined];
  const texts = type.texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
  const name = type.texts.map((text, i) => {
    const hole = type.types[i];
    return hole ? `${text}\${${checker.typeToString(hole)}}` : text;
  });
  const pattern = patternTag(
    `\`${name.join("")}\``,
    texts.map((text, i) => text + (holes[i] ?? "")).join(""),
  );
  const hole = `$input.slice(${type.texts[0]!.length}, $input.length - ${type.texts[1]!.length})`;
  const onHole = (inner ?? []).flatMap((tag): Tag | [] => {
    const validate = `(($input) => (${tag.validate}))(${hole})`;
    return tag.validate ? { ...tag, kind: "hole", validate, schema: undefined } : [];
  });
  return [pattern, ...onHole];
}

const CASINGS: Readonly<Record<string, string>> = {
  Uppercase: "$input === $input.toUpperCase()",
  Lowercase: "$input === $input.toLowerCase()",
  Capitalize: "$input.charAt(0) === $input.charAt(0).toUpperCase()",
  Uncapitalize: "$input.charAt(0) === $input.charAt(0).toLowerCase()",
};

/** `Uppercase<string>` and its kin. */
export function casingTag({ symbol, type }: ts.StringMappingType): Tag | undefined {
  const validate = CASINGS[symbol.name];
  if (!validate || !(type.flags & ts.TypeFlags.String)) return undefined;
  const name = `${symbol.name}<string>`;
  return { name, kind: "casing", value: symbol.name, validate, schema: undefined, implied: true };
}
