import {
  constraintsOf,
  type Constraint,
} from "../../../transformer/history/compare/constraints.js";
import { repairTexts } from "../../../transformer/history/compare/repairs.js";
import {
  isContainer,
  type Brand,
  type Container,
  type Field,
  type Index,
  type Leaf,
  type ListShape,
  type Member,
  type PrimitiveShape,
  type Shape,
} from "../../../transformer/ir/shapes.js";
import { NUMERIC_KEY } from "../../../transformer/read/types/literals.js";
import { printKey, printLiteral, reindent, type Style } from "../source/style.js";

/** What printing needs from the place where the text will stand. */
export interface PrintContext {
  readonly style: Style;
  /** How that place names one of instar's exports. */
  instar(name: "Version" | "tags"): string;
  /** The number to write for a brand, if it is not its own. */
  versionOf?(brand: Brand): string | undefined;
}

/** Prints a child. `slot` is its position among the type arguments of `Map`, `Record` and the like. */
export type PrintChild = (shape: Shape, slot?: number) => string;

/** Prints a member from its shape alone. `fields` may supply an object's field lines. */
export function printMember(
  member: Member,
  child: PrintChild,
  context: PrintContext,
  fields?: readonly string[],
): string {
  const base = isContainer(member)
    ? printContainer(member, child, context, fields)
    : printLeaf(member, context);
  return [base, ...printMarkers(member, context)].join(" & ");
}

/** The tags and the brand, which are intersected with a member's base type. */
export function printMarkers(member: Member, context: PrintContext): string[] {
  const tags = "tags" in member ? constraintsOf(member.tags) : [];
  return [
    ...tags.map((each) => printConstraint(each, member, context)),
    ...(isContainer(member) && member.brand ? [printBrand(member.brand, context)] : []),
  ];
}

export function printBrand(brand: Brand, context: PrintContext): string {
  const [model, version] = [brand.model, context.versionOf?.(brand) ?? brand.version];
  const { style } = context;
  return `${context.instar("Version")}<${printLiteral(model, style)}, ${printLiteral(version, style)}>`;
}

/** Adds the field's alias and repairs to `comment`. There is no separator at the end. */
export function printField(
  field: Field,
  type: string,
  style: Style,
  { comment = "", modifiers = "" } = {},
): string {
  const { key, optional, alias } = field;
  const tags = [alias && `@alias ${alias}`, ...Object.values(repairTexts(field))].filter(
    Boolean,
  ) as string[];
  return `${withTags(comment, tags)}${modifiers}${printKey(key, style)}${optional ? "?" : ""}:${spaced(type)}`;
}

/** Adds tags to the doc comment that `comment` ends with, or else to a new one. */
function withTags(comment: string, tags: readonly string[]): string {
  if (tags.length === 0) return comment;
  const [, before = comment, text = ""] =
    /^([\s\S]*)\/\*\*((?:(?!\*\/)[\s\S])*)\*\/\s*$/.exec(comment) ?? [];
  const lines = [
    ...text
      .trim()
      .split("\n")
      .map((line) => line.replace(/^\s*\* ?/, ""))
      .filter((line, i) => line || i > 0),
    ...tags,
  ];
  if (lines.length === 1) return `${before}/** ${lines[0]} */\n`;
  return `${before}/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
}

/** A long union starts on a new line, and any other type after a space. */
export function spaced(type: string): string {
  return type.startsWith("\n") ? type : ` ${type}`;
}

export function printIndex({ key, value }: Index, child: PrintChild): string {
  return `[key: ${isNumeric(key) ? "number" : child(key, 0)}]: ${child(value, 1)}`;
}

export function printBody(lines: readonly string[], { indent, semicolon }: Style): string {
  if (lines.length === 0) return "{}";
  const inline = `{ ${lines.join("; ")} }`;
  if (inline.length <= 50 && !inline.includes("\n")) return inline;
  return `{${lines.map((line) => reindent(`\n${line}${semicolon}`, "", indent)).join("")}\n}`;
}

/** Adds parentheses if the type has one of `operators` outside any brackets or quotes. */
export function group(type: string, operators: RegExp): string {
  let top = type.replace(/"(?:\\.|[^"])*"|'(?:\\.|[^'])*'|\/\*[\s\S]*?\*\/|\/\/.*/g, "");
  for (let last = ""; last !== top;)
    [last, top] = [top, top.replace(/[({[<][^(){}[\]<>]*[)}\]>]/g, "")];
  if (!operators.test(top)) return type;
  return type.startsWith("\n") ? `(${type}\n)` : `(${type})`;
}

function printLeaf(leaf: Leaf, context: PrintContext): string {
  switch (leaf.kind) {
    case "literal":
      return printLiteral(leaf.value, context.style);
    case "native":
      return leaf.methods ? "Opaque<ItsClass>" : leaf.name;
    case "unknown":
      return leaf.written;
    case "unsupported":
      return leaf.text;
    default:
      return leaf.kind;
  }
}

function printContainer(
  shape: Container,
  child: PrintChild,
  { style }: PrintContext,
  fields?: readonly string[],
): string {
  switch (shape.kind) {
    case "object": {
      const lines =
        fields ?? shape.fields.map((field) => printField(field, child(field.shape), style));
      return printBody(
        [...lines, ...shape.indexes.map((index) => printIndex(index, child))],
        style,
      );
    }
    case "list":
      return printList(shape, child);
    case "map":
      return `Map<${child(shape.key, 0)}, ${child(shape.value, 1)}>`;
    case "set":
      return `Set<${child(shape.element, 0)}>`;
  }
}

function printList({ head, rest, tail, minLength }: ListShape, child: PrintChild): string {
  const tight = (type: string): string => group(type, /[|& ]/);
  if (rest && head.length + tail.length === 0) return `${tight(child(rest, 0))}[]`;
  const elements = [
    ...head.map((each, i) =>
      i < minLength - tail.length ? child(each, i) : `${tight(child(each, i))}?`,
    ),
    ...(rest ? [`...${tight(child(rest))}[]`] : []),
    ...tail.map((each) => child(each)),
  ];
  return `[${elements.join(", ")}]`;
}

function isNumeric({ tags }: PrimitiveShape): boolean {
  return tags.some((tag) => tag.value === NUMERIC_KEY.value);
}

function printConstraint(
  { kind, value }: Constraint,
  member: Member,
  context: PrintContext,
): string {
  const quoted = (text: Constraint["value"]): string => printLiteral(text, context.style);
  if (kind === "casing") return `${value}<string>`;
  const tags = context.instar("tags");
  if (kind !== "validate")
    return `${tags}.${kind.charAt(0).toUpperCase()}${kind.slice(1)}<${quoted(value)}>`;
  const target = member.kind === "list" ? "array" : isContainer(member) ? "object" : member.kind;
  const props = `target: ${quoted(target)}; kind: ${quoted("custom")}; value: true; validate: ${quoted(value)}`;
  return `${tags}.TagBase<{ ${props} }>`;
}
