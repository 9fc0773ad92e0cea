/** How the members of two unions relate. These functions return false when unsure. */
import { parseDate } from "../../../src/engine/date-text.js";
import { describeLiteral } from "../../ir/describe.js";
import { overlaps } from "../../ir/compatibility.js";
import {
  brandOf,
  fieldOf,
  isContainer,
  isDate,
  membersOf,
  reachable,
  type Container,
  type Member,
  type Shape,
} from "../../ir/shapes.js";
import { constraintsOf, constraintsOfLiteral, implies } from "./constraints.js";
import { mayBeAbsent } from "./repairs.js";

/** Whether the leaf `wider` accepts every value of `member`, and decodes it the same way. */
export function covers(wider: Member, member: Member): boolean {
  switch (wider.kind) {
    case "unknown":
      if (wider.written === "object" && !isContainer(member)) return false;
      return ![...reachable(member).keys()].some(needsDecoding);
    case "string":
    case "number":
    case "bigint":
    case "boolean": {
      if (member.kind !== "literal" && member.kind !== wider.kind) return false;
      if (!overlaps(member, wider) || isInfinite(member)) return false;
      const known =
        member.kind === "literal" ? constraintsOfLiteral(member.value) : constraintsOf(member.tags);
      return constraintsOf(wider.tags).every((wanted) => implies(known, wanted));
    }
    default:
      return false;
  }
}

function isInfinite(member: Member): boolean {
  return member.kind === "literal" && (member.value === Infinity || member.value === -Infinity);
}

/** Dates and aliases are decoded, and models are migrated: `unknown` would do neither. */
function needsDecoding(shape: Shape): boolean {
  if (isDate(shape) || brandOf(shape)) return true;
  return (
    shape.kind === "object" &&
    shape.fields.some(({ alias, repairs }) => alias !== undefined || repairs)
  );
}

/** Whether it may accept a stored date's string, which would then not be decoded. */
export function acceptsDateString(member: Member): boolean {
  if (member.kind !== "literal") return member.kind === "string";
  return typeof member.value === "string" && typeof parseDate(member.value) !== "string";
}

function mayShareValue(a: Member, b: Member): boolean {
  return (
    overlaps(a, b) || (isDate(a) && acceptsDateString(b)) || (isDate(b) && acceptsDateString(a))
  );
}

/** Whether no stored value fits both, whatever undeclared keys it has. */
export function areDisjoint(a: Member, b: Member): boolean {
  if (a.kind !== "object" || b.kind !== "object") return !overlaps(a, b);
  return a.fields.some((field) => {
    const other = fieldOf(b, field.key);
    if (!other || other.alias !== field.alias || (field.optional && other.optional)) return false;
    return membersOf(field.shape).every((one) =>
      membersOf(other.shape).every((another) => !mayShareValue(one, another)),
    );
  });
}

/** Whether `member` requires a key that `other` does not declare. */
export function hasOwnKey(member: Member, other: Member): boolean {
  if (member.kind !== "object" || other.kind !== "object" || other.indexes.length > 0) return false;
  const theirs = other.fields.flatMap(({ key, alias }) => [key, alias ?? key]);
  return member.fields.some(
    (field) =>
      !mayBeAbsent(field) &&
      ![field.key, field.alias ?? field.key].some((key) => theirs.includes(key)),
  );
}

/**
 * Guesses which old container became which new one. A wrong guess costs only a clumsier report,
 * since each pair is compared in full and each member left over is reported. `areAlone` tells
 * whether both are the only ones of their sort in their unions.
 */
export function matchContainers(
  before: readonly Member[],
  after: readonly Member[],
  areAlone: (old: Container, next: Container) => boolean,
): Map<Container, Container> {
  const candidates = before
    .filter(isContainer)
    .flatMap((old) => after.filter(isContainer).map((next) => ({ old, next })))
    .filter(({ old, next }) => old.kind === next.kind)
    .map((pair) => ({ ...pair, score: similarity(pair.old, pair.next) }))
    .filter(({ old, next, score }) => score >= 1 || !areDisjoint(old, next) || areAlone(old, next))
    .sort((a, b) => b.score - a.score);
  const pairs = new Map<Container, Container>();
  const taken = new Set<Container>();
  for (const { old, next } of candidates) {
    if (pairs.has(old) || taken.has(next)) continue;
    pairs.set(old, next);
    taken.add(next);
  }
  return pairs;
}

/** One point for each shared constant. A shared model and shared keys only break ties. */
function similarity(a: Container, b: Container): number {
  const model = a.brand && a.brand.model === b.brand?.model ? 0.5 : 0;
  if (a.kind !== "object" || b.kind !== "object") return model;
  const theirs = constantsOf(b);
  const constants = constantsOf(a).filter((each) => theirs.includes(each)).length;
  const keys = a.fields.filter(({ key }) => fieldOf(b, key)).length;
  return constants + model + keys / (a.fields.length + b.fields.length + 1);
}

/** An object's literal fields, each in the form `kind="circle"`. */
function constantsOf(member: Member): string[] {
  return (member.kind === "object" ? member.fields : [])
    .flatMap(({ key, shape }) =>
      shape.kind === "literal" ? `${key}=${describeLiteral(shape.value)}` : [],
    )
    .sort();
}

/** A constant that tells `member` from the other objects of its union, for paths and messages. */
export function discriminantIn(union: readonly Member[], member: Member): string | undefined {
  const others = union.filter((other) => other !== member && other.kind === "object");
  if (others.length === 0) return undefined;
  const theirs = others.flatMap(constantsOf);
  return constantsOf(member).find((each) => !theirs.includes(each));
}
