import {
  NEVER,
  brandOf,
  fieldOf,
  isContainer,
  membersOf,
  unionOf,
  type Container,
  type Field,
  type Member,
  type ObjectShape,
  type Shape,
} from "../ir/shapes.js";
import { distinguishingTest } from "./distinguish.js";
import { indexFor } from "./relations.js";
import type { Catalog } from "../ir/plan.js";

/** The members of a target type that a value built by a step could be meant as. */
export function targetsFor<Source extends Container>(
  source: Source,
  target: Shape,
  catalog: Catalog,
): Source[] {
  const filters: ((option: Member) => boolean)[] = [
    (option) => distinguishingTest(source, option, catalog, isNotOneModel) === undefined,
    (option) =>
      option.kind !== "object" ||
      option.fields.every(({ key, optional }) => optional || fieldOf(source as ObjectShape, key)),
    (option) =>
      option.kind !== "object" ||
      presentFields(source as ObjectShape).every(({ key }) => placeFor([option], key)),
  ];
  let options = membersOf(target).filter((option): option is Source => option.kind === source.kind);
  for (const filter of filters) {
    if (options.length > 1 && options.some(filter)) options = options.filter(filter);
  }
  return options;
}

/** A child that is yet to be migrated differs from its next version, which says nothing of its holder. */
function isNotOneModel(a: Member, b: Member): boolean {
  const model = brandOf(a)?.model;
  return model === undefined || model !== brandOf(b)?.model;
}

/** The checker pads the members of a union of literals with `key?: undefined`. */
export function presentFields(shape: ObjectShape): Field[] {
  return shape.fields.filter((field) => field.shape !== NEVER);
}

/** What these targets hold under a key, or `undefined` if none has room for it. */
export function placeFor(targets: readonly ObjectShape[], key: string): Shape | undefined {
  const shapes = targets.flatMap((each) => fieldOf(each, key)?.shape ?? indexFor(each, key) ?? []);
  return shapes.length > 0 ? unionOf(shapes) : undefined;
}

const merged = new WeakMap<Shape, Member[]>();

/**
 * Rewrites `A[] | B[]` as `(A | B)[]`, and likewise for records, sets and maps. Nothing outside
 * their elements tells them apart, and an empty one needs no telling.
 */
export function mergeCollections(union: Shape): readonly Member[] {
  if (merged.has(union)) return merged.get(union)!;
  const members: Member[] = [];
  for (const member of membersOf(union)) {
    const index = members.findIndex((other) => merge(other, member));
    if (index < 0) members.push(member);
    else members[index] = merge(members[index]!, member)!;
  }
  merged.set(union, members);
  return members;
}

function merge(a: Member, b: Member): Member | undefined {
  if (!isContainer(a) || !isContainer(b) || a.brand || b.brand) return undefined;
  if (a.kind === "set" && b.kind === "set") {
    return { ...a, element: unionOf([a.element, b.element]) };
  }
  if (a.kind === "map" && b.kind === "map") {
    return { ...a, key: unionOf([a.key, b.key]), value: unionOf([a.value, b.value]) };
  }
  if (a.kind === "list" && b.kind === "list") {
    if ([a, b].some(({ head, tail }) => head.length + tail.length > 0)) return undefined;
    return { ...a, rest: unionOf([a.rest ?? NEVER, b.rest ?? NEVER]) };
  }
  if (a.kind !== "object" || b.kind !== "object") return undefined;
  const indexes = [...a.indexes, ...b.indexes];
  const [first] = indexes;
  if (!first || a.fields.length + b.fields.length > 0) return undefined;
  if (indexes.some(({ key }) => key !== first.key)) return undefined;
  return { ...a, indexes: [{ key: first.key, value: unionOf(indexes.map(({ value }) => value)) }] };
}
