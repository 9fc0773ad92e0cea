import { covers } from "../../../transformer/history/compare/members.js";
import { fieldOf, membersOf, type Member } from "../../../transformer/ir/shapes.js";
import { printLiteral, reindent, type Style } from "../source/style.js";
import { access } from "./code.js";
import type { EnumType } from "./context.js";

/** An expression that is true for `member` and false for `others`, if there is a plain one. */
export function testFor(
  member: Member,
  others: readonly Member[],
  name: string,
  style: Style,
): string | undefined {
  if (member.kind === "literal") return `${name} === ${printLiteral(member.value, style)}`;
  const kind = typeOf(member);
  const rivals = others.filter((other) => typeOf(other) === kind || other.kind === "unknown");
  if (kind !== "object")
    return rivals.length === 0 ? `typeof ${name} === ${printLiteral(kind, style)}` : undefined;

  if (member.kind === "list" && !rivals.some(({ kind }) => kind === "list"))
    return `Array.isArray(${name})`;
  if (member.kind !== "object") return undefined;
  const objects = rivals.filter((each) => !isNull(each));
  const isObject = `typeof ${name} === ${printLiteral("object", style)}${rivals.some(isNull) ? ` && ${name} !== null` : ""}`;
  if (objects.length === 0) return isObject;

  for (const { key, shape, optional } of member.fields) {
    const values = membersOf(shape).flatMap((each) =>
      each.kind === "literal" ? [each.value] : [],
    );
    const isExclusive = objects.every((other) => {
      const field = other.kind === "object" ? fieldOf(other, key) : undefined;
      return (
        field &&
        membersOf(field.shape).every(
          (each) => each.kind === "literal" && !values.includes(each.value),
        )
      );
    });
    if (optional || values.length < membersOf(shape).length || !isExclusive) continue;
    const test = values
      .map((value) => `${access(name, key, style)} === ${printLiteral(value, style)}`)
      .join(" || ");
    return objects.length === others.length
      ? test
      : `${isObject} && ${values.length > 1 ? `(${test})` : test}`;
  }
  return undefined;
}

/** `a ? x : b ? y : otherwise` */
export function choose(
  cases: readonly (readonly [test: string, value: string])[],
  otherwise: string,
  { indent }: Style,
): string {
  return cases.reduceRight((rest, [test, value], index) => {
    const inline = `${test} ? ${value} : ${rest}`;
    if (inline.length <= 70 && !inline.includes("\n")) return inline;
    const last = index === cases.length - 1 ? reindent(rest, "", "  ") : rest;
    return test + reindent(`\n? ${reindent(value, "", "  ")}\n: ${last}`, "", indent);
  }, otherwise);
}

/**
 * The type to cast accepted leaves to, where TypeScript would refuse them: a frozen string is no
 * member of an enum, and tags with other arguments do not match.
 */
export function castFor(
  kept: readonly Member[],
  after: readonly Member[],
  enums: readonly EnumType[],
  style: Style,
): string | undefined {
  const has = (members: readonly Member[], wanted: Member): boolean =>
    members.some(
      (each) => each.kind === "literal" && wanted.kind === "literal" && each.value === wanted.value,
    );
  const used = enums.filter(({ members }) => members.every((each) => has(after, each)));
  const types = kept.map((member) => {
    const owner = used.find(({ members }) => has(members, member));
    if (owner) return { text: owner.name(), isNeeded: true };
    if (member.kind === "literal")
      return { text: printLiteral(member.value, style), isNeeded: false };
    const isRetagged = (wider: Member): boolean =>
      "tags" in wider && wider.tags.length > 0 && covers(wider, member);
    const isNeeded = "tags" in member && member.tags.length > 0 && after.some(isRetagged);
    return { text: member.kind === "native" ? member.name : member.kind, isNeeded };
  });
  return types.some(({ isNeeded }) => isNeeded)
    ? [...new Set(types.map(({ text }) => text))].join(" | ")
    : undefined;
}

function isNull(member: Member): boolean {
  return member.kind === "literal" && member.value === null;
}

function typeOf(member: Member): string {
  if (member.kind === "literal") return typeof member.value;
  return ["string", "number", "bigint", "boolean"].includes(member.kind) ? member.kind : "object";
}
