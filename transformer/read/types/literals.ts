import ts from "typescript";
import type { Literal, Shape, Tag } from "../../ir/shapes.js";
import { correctedScript } from "../../typia/corrections.js";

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

const HOLES: Readonly<Record<string, string>> = {
  string: String.raw`[\s\S]*`,
  number: NUMERAL,
  bigint: String.raw`-?\d+`,
};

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
  const shapes = type.types.map(read);
  const holes = shapes.map((shape) => HOLES[shape.kind === "unknown" ? "string" : shape.kind]);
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
  const tags = shapes.map((shape) => ("tags" in shape ? shape.tags : []));
  if (!tags.flat().some((tag) => tag.validate)) return [pattern];

  const tests = shapes.map(({ kind }, i) => {
    const own = tags[i]!.flatMap((tag) => (tag.validate ? `(${correctedScript(tag, kind)})` : []));
    const test = `($input) => ${own.join(" && ") || "true"}`;
    if (kind !== "number" && kind !== "bigint") return test;
    const isNumeral = `RegExp(${JSON.stringify(`^${HOLES[kind]}$`)}).test($input)`;
    return `($input) => ${isNumeral} && (${test})(${kind === "number" ? "Number" : "BigInt"}($input))`;
  });
  const validate = `$importInternal("fitsTemplate")($input, ${JSON.stringify(type.texts)}, [${tests.join(", ")}])`;
  const isImplied = tags.flat().every((tag) => tag.implied || !tag.validate);
  const onHoles = {
    name: tags
      .flat()
      .filter((tag) => tag.validate)
      .map((tag) => tag.name)
      .join(" & "),
    kind: "hole",
    value: pattern.name,
    validate,
    schema: undefined,
  };
  return [pattern, isImplied ? { ...onHoles, implied: true } : onHoles];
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
