import { describeLiteral } from "../../ir/describe.js";
import {
  membersOf,
  type Field,
  type Index,
  type Member,
  type ObjectShape,
  type Shape,
  type Tag,
} from "../../ir/shapes.js";
import { constraintsOf, describeConstraint } from "./constraints.js";
import { repairTexts } from "./repairs.js";

/**
 * Decides which shapes describe the same data. Names, descriptions, the order of fields and members,
 * and how far a recursive type is unrolled make no difference.
 */
export interface Equivalence {
  /** Equal for equivalent shapes. Never write it out: it changes with the set of roots. */
  keyOf(shape: Shape): string;
  /** The members without duplicates, in a canonical order. */
  membersOf(shape: Shape): Member[];
  /** Whether each member of `part` is a member of `whole`. */
  includes(whole: Shape, part: Shape): boolean;
}

/**
 * Partition refinement over every shape reachable from `roots`. Members are ranked by their shallow
 * key, then ties are broken by the ranks of their children, until the ranks stop changing.
 */
export function findEquivalence(roots: readonly Shape[]): Equivalence {
  const children = new Map<Member, Shape[]>();
  const members = new Set(roots.flatMap(membersOf));
  for (const member of members) {
    children.set(member, childShapesOf(member));
    for (const child of children.get(member)!.flatMap(membersOf)) members.add(child);
  }

  let ranks = rank(members, shallowKeyOf, compareText);
  const ranksOf = (shape: Shape): number[] =>
    [...new Set(membersOf(shape).map((member) => ranks.get(member)!))].sort((a, b) => a - b);
  const signatureOf = (member: Member): number[] => [
    ranks.get(member)!,
    ...children.get(member)!.flatMap((slot) => [...ranksOf(slot), -1]),
  ];
  const countRanks = (): number => new Set(ranks.values()).size;
  for (let count = 0; count < countRanks();) {
    count = countRanks();
    ranks = rank(members, signatureOf, compareNumbers);
  }

  return {
    keyOf: (shape) => ranksOf(shape).join(),
    membersOf(shape) {
      const byRank = new Map(membersOf(shape).map((member) => [ranks.get(member)!, member]));
      return ranksOf(shape).map((each) => byRank.get(each)!);
    },
    includes(whole, part) {
      const held = new Set(ranksOf(whole));
      return ranksOf(part).every((each) => held.has(each));
    },
  };
}

export function sortedFields({ fields }: ObjectShape): Field[] {
  return fields.toSorted((a, b) => compareText(a.key, b.key));
}

export function sortedIndexes({ indexes }: ObjectShape): Index[] {
  return indexes.toSorted(
    (a, b) =>
      constraintsOf(b.key.tags).length - constraintsOf(a.key.tags).length ||
      compareText(shallowKeyOf(a.key), shallowKeyOf(b.key)),
  );
}

/** By code unit, since a locale's order differs between machines. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function compareNumbers(a: readonly number[], b: readonly number[]): number {
  const at = a.findIndex((each, index) => each !== b[index]);
  return at < 0 || at >= b.length ? a.length - b.length : a[at]! - b[at]!;
}

function rank<Key>(
  members: Iterable<Member>,
  keyOf: (member: Member) => Key,
  compare: (a: Key, b: Key) => number,
): Map<Member, number> {
  const sorted = [...members]
    .map((member) => ({ member, key: keyOf(member) }))
    .sort((a, b) => compare(a.key, b.key));
  let current = 0;
  return new Map(
    sorted.map(({ member, key }, index) => {
      if (index > 0 && compare(sorted[index - 1]!.key, key) !== 0) current++;
      return [member, current];
    }),
  );
}

function childShapesOf(member: Member): Shape[] {
  switch (member.kind) {
    case "object":
      return [
        ...sortedFields(member).map(({ shape }) => shape),
        ...sortedIndexes(member).flatMap(({ key, value }) => [key, value]),
      ];
    case "list":
      return [...member.head, ...(member.rest ? [member.rest] : []), ...member.tail];
    case "map":
      return [member.key, member.value];
    case "set":
      return [member.element];
    default:
      return [];
  }
}

/** Describes a member without its children. */
function shallowKeyOf(member: Member): string {
  const names = (tags: readonly Tag[]): string[] => constraintsOf(tags).map(describeConstraint);
  const text = (...parts: unknown[]): string => `${member.kind} ${JSON.stringify(parts)}`;
  switch (member.kind) {
    case "literal":
      // `~` sorts `null` and `undefined` last, as people write them.
      return `${member.value == null ? "~" : ""}literal ${describeLiteral(member.value)}`;
    case "native":
      // A class may be renamed, or gain methods, with no change to the data.
      return text(member.methods ? "opaque" : member.name);
    case "unknown":
      return text(member.written === "object");
    case "unsupported":
      return text(member.text);
    case "string":
    case "number":
    case "bigint":
    case "boolean":
      return text(names(member.tags));
    default: {
      const { brand, tags } = member;
      return text(brand?.model, brand?.version, layoutOf(member), names(tags));
    }
  }
}

function layoutOf(member: Member): unknown[] {
  if (member.kind === "list") {
    return [member.head.length, Boolean(member.rest), member.tail.length, member.minLength];
  }
  if (member.kind !== "object") return [];
  const fields = sortedFields(member).map((field) => [
    field.key,
    field.optional,
    field.alias,
    ...Object.values(repairTexts(field)),
  ]);
  return [fields, member.indexes.length];
}
