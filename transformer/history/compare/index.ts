import { describe } from "../../ir/describe.js";
import {
  brandOf,
  isContainer,
  isDate,
  membersOf,
  sameBrand,
  unionOf,
  type Brand,
  type Container,
  type Member,
  type Shape,
} from "../../ir/shapes.js";
import { changed, within, worstEffect, type Change } from "./change.js";
import { compareBrands, compareContainers } from "./containers.js";
import type { Equivalence } from "./equivalence.js";
import {
  areDisjoint,
  covers,
  discriminantIn,
  hasOwnKey,
  matchContainers,
  acceptsDateString,
} from "./members.js";

/** A type with more changes than this is listed once, and summarised wherever it occurs again. */
const MAX_REPEATED = 16;

/** For a caller that reports the changes of nested models on their own. */
export interface NestedModels {
  sidesOf(brand: Brand): readonly [before: Shape, after: Shape] | undefined;
  /** The later versions to which stored data of this one is brought up, since it says its version. */
  successorsOf(brand: Brand): readonly Shape[];
}

/**
 * Lists what differs between two versions, or between a version and its record in the lock file.
 * `equivalence` must cover both. With `nested`, nested models are not entered.
 */
export function compareShapes(
  before: Shape,
  after: Shape,
  equivalence: Equivalence,
  nested?: NestedModels,
): Change[] {
  const compared = new Map<string, Change[]>();

  function compare(before: Shape, after: Shape, isRoot = false): Change[] {
    if (equivalence.keyOf(before) === equivalence.keyOf(after)) return [];
    const [olds, nexts] = [equivalence.membersOf(before), equivalence.membersOf(after)];
    const floating = olds.flatMap((old) => floatedTo(old, after));
    const isCompared = (member: Member): boolean =>
      isRoot || !(floating.includes(member) || isReportedSeparately(member, before, after));
    const differing = nexts.filter((member) => !equivalence.includes(before, member));
    const removed = olds.filter(
      (member) => !equivalence.includes(after, member) && isCompared(member),
    );
    const added = differing.filter(isCompared);

    const pairs = matchContainers(
      removed,
      added,
      (old, next) => isDetectable(old, olds) && isDetectable(next, nexts),
    );
    const paired = new Set<Member>([...pairs].flat());
    const unpaired = (members: Member[]): Member[] => members.filter((each) => !paired.has(each));
    const changes = [
      ...compareMembers(olds, nexts, unpaired(removed), unpaired(added)),
      ...[...pairs].flatMap(([old, next]) => {
        const constant = discriminantIn(olds, old);
        return within(constant ? `(${constant})` : "", comparePair(old, next, isRoot));
      }),
    ];
    const isWidened =
      changes.length > 0 ? ["widens", "extends"].includes(worstEffect(changes)) : nested;
    // A member that needs no repair wins over one that does, so a repair takes nothing from it.
    const areRepairs = changes.length > 0 && changes.every(({ isRepair }) => isRepair);
    // With no change of its own, a union is as clear as it was while required keys tell it apart.
    const areApart = (member: Member, other: Member): boolean => {
      const versions = floating.filter((each) => brandOf(each)?.model === brandOf(member)?.model);
      const hasKeys = [member, ...versions].every((each) => hasOwnKey(each, other));
      return areDisjoint(member, other) || (changes.length === 0 && hasKeys);
    };
    if (isWidened && !areRepairs && differing.some((each) => isAmbiguous(each, nexts, areApart))) {
      changes.push(
        changed("reinterprets", "a changed member has no discriminant against the others"),
      );
    }
    const types = { before: describe(before), after: describe(after) };
    return changes.map((each) => (each.path === "" ? { ...each, ...types } : each));
  }

  /** A child whose place now holds a later version, and the members of that version. */
  function floatedTo(old: Member, after: Shape): Member[] {
    const brand = brandOf(old);
    const members = equivalence.membersOf(after);
    if (!brand || members.some((member) => sameBrand(brandOf(member), brand))) return [];
    const successor = nested?.successorsOf(brand).find((each) => equivalence.includes(after, each));
    return successor
      ? [old, ...members.filter((member) => equivalence.includes(successor, member))]
      : [];
  }

  function isReportedSeparately(member: Member, before: Shape, after: Shape): boolean {
    const brand = brandOf(member);
    const model = brand && nested?.sidesOf(brand);
    if (!model) return false;
    const isNested =
      equivalence.includes(before, model[0]) && equivalence.includes(after, model[1]);
    return isNested && model.some((side) => equivalence.includes(side, member));
  }

  function comparePair(before: Container, after: Container, isRoot: boolean): Change[] {
    const brands = isRoot ? [] : compareBrands(before, after);
    if (nested && !sameBrand(before.brand, after.brand)) return brands;

    const key = `${equivalence.keyOf(before)} ${equivalence.keyOf(after)}`;
    const known = compared.get(key);
    if (known && known.length > MAX_REPEATED) {
      return [changed(worstEffect(known), `changes as ${describe(before)} does above`)];
    }
    if (known) return [...brands, ...known];
    // Record the pair before descending, so that comparing recursive types terminates.
    compared.set(key, []);
    compared.set(key, compareContainers(before, after, compare));
    return [...brands, ...compared.get(key)!];
  }

  // Several members of a union may report the same change.
  const changes = compare(before, after, true);
  return [...new Map(changes.map((each) => [`${each.path} ${each.text}`, each])).values()];
}

function isDetectable(member: Container, union: readonly Member[]): boolean {
  const isLike = (other: Member): boolean =>
    other.kind === member.kind && sameBrand(brandOf(other), member.brand);
  return union.filter(isLike).length === 1;
}

/** Whether a value of another member might now be taken for this one. */
function isAmbiguous(
  member: Member,
  union: readonly Member[],
  areApart: (member: Member, other: Member) => boolean,
): boolean {
  const canNest = (each: Member): boolean => isContainer(each) || each.kind === "unknown";
  return (
    canNest(member) &&
    union.some((other) => other !== member && canNest(other) && !areApart(member, other))
  );
}

/** The members that left a union and those that joined it. */
function compareMembers(
  before: readonly Member[],
  after: readonly Member[],
  removed: readonly Member[],
  added: readonly Member[],
): Change[] {
  if (removed.length + added.length === 0) return [];
  const [from, to] = [nameMembers(removed, before), nameMembers(added, after)];
  const isLost = removed.some((member) => !after.some((wider) => covers(wider, member)));
  const effect = isLost ? "breaks" : "widens";
  if (from && to && isLost) return [changed(effect, `${from} becomes ${to}`)];
  if (before.some(isDate) && added.some(acceptsDateString)) {
    return [changed("breaks", `now also accepts ${to}, so stored dates may stay text`)];
  }
  if (from && to) return [changed(effect, `${from} becomes ${to}`)];
  return [changed(effect, to ? `now also accepts ${to}` : `no longer accepts ${from}`)];
}

function nameMembers(members: readonly Member[], union: readonly Member[]): string {
  const constants = members.map((member) => discriminantIn(union, member));
  const plain = unionOf(members.filter((_, index) => !constants[index]));
  return [
    ...constants.flatMap((each) => (each ? `the member with ${each}` : [])),
    ...(membersOf(plain).length > 0 ? [describe(plain)] : []),
  ].join(" | ");
}
