/** Takes containers apart and puts them together again, for `proveResult`. */
import { couldBe, elementsOf } from "../../ir/compatibility.js";
import {
  NEVER,
  UNDEFINED,
  fieldOf,
  isContainer,
  membersOf,
  segmentOf,
  unionOf,
  type Container,
  type Field,
  type ListShape,
  type Member,
  type ObjectShape,
  type Shape,
} from "../../ir/shapes.js";
import { elementAt, indexFor } from "../relations.js";

/** Gives what one part of a container holds, in a container of the same kind. */
export type Part = (holder: Container) => Shape;

/** Gives the proven form of `source`, which sits at `part`. */
export type ProvePart = (source: Shape, part: Part, segment: string) => Shape;

/** What the members of `shape` hold at `part`. `any` holds `any`. */
export function partOf(shape: Shape, kind: Container["kind"], part: Part): Shape {
  return unionOf(
    membersOf(shape).flatMap((member) => {
      if (member.kind === "unknown") return member;
      return member.kind === kind ? part(member) : [];
    }),
  );
}

/** The contents of one container that stands for all of `group`, which are of one kind. */
export function mergeContents(
  group: readonly Container[],
  targets: readonly Container[],
  prove: ProvePart,
): object {
  const at = (part: Part, segment: string): Shape => prove(unionOf(group.map(part)), part, segment);
  switch (group[0]!.kind) {
    case "object":
      return mergeObjects(group as ObjectShape[], targets as ObjectShape[], prove);
    case "list":
      return mergeLists(group as ListShape[], at);
    case "map":
      return {
        key: at((map) => (map.kind === "map" ? map.key : NEVER), "[key]"),
        value: at((map) => (map.kind === "map" ? map.value : NEVER), "[*]"),
      };
    case "set":
      return { element: at((set) => (set.kind === "set" ? set.element : NEVER), "[]") };
  }
}

function mergeLists(group: ListShape[], at: (part: Part, segment: string) => Shape): object {
  const { head, rest, tail, minLength } = group[0]!;
  const isAlike = (list: ListShape): boolean =>
    list.head.length === head.length && !list.rest === !rest && list.tail.length === 0;
  if (!group.every(isAlike) || tail.length > 0) {
    return {
      head: [],
      rest: at((list) => elementsOf(list as ListShape), "[]"),
      tail: [],
      minLength: 0,
    };
  }
  const later = (list: Container): Shape =>
    elementsOf({ ...(list as ListShape), head: (list as ListShape).head.slice(head.length) });
  return {
    head: head.map((_, i) => at((list) => elementAt(list as ListShape, i), `[${i}]`)),
    rest: rest && at(later, "[]"),
    tail: [],
    minLength: Math.min(minLength, ...group.map((list) => list.minLength)),
  };
}

function mergeObjects(group: ObjectShape[], targets: ObjectShape[], prove: ProvePart): object {
  const hasEntries = group.some(({ indexes }) => indexes.length > 0);
  // An entry may land in a field that only the target names.
  const holders = hasEntries ? [...group, ...targets] : group;
  const keys = new Set(holders.flatMap(({ fields }) => fields.map(({ key }) => key)));

  const fields = [...keys].flatMap((key): Field | [] => {
    const part: Part = (holder) =>
      fieldOf(holder as ObjectShape, key)?.shape ?? indexFor(holder as ObjectShape, key) ?? NEVER;
    const place = unionOf(targets.map(part));
    const own = group.map((member) => fieldOf(member, key));
    const found = own.filter((field) => field !== undefined);
    if (place === NEVER && found.length > 0 && found.every(({ deleted }) => deleted)) return [];

    const sources = group.flatMap((member, i) => {
      const members = membersOf(part(member));
      return own[i] ? members : members.filter((each) => couldLandIn(each, place));
    });
    return {
      ...(found[0] ?? { key, alias: undefined, description: undefined }),
      shape: prove(unionOf(sources.filter((each) => each !== UNDEFINED)), part, segmentOf(key)),
      optional: own.some((field) => field?.optional ?? true),
      computed: own.some((field) => field?.computed ?? !field),
    };
  });

  const keyTypes = new Set(group.flatMap(({ indexes }) => indexes.map(({ key }) => key)));
  const indexes = [...keyTypes].flatMap((key) => {
    const part: Part = (holder) => {
      const all = (holder as ObjectShape).indexes;
      const alike = all.filter((index) => index.key === key);
      return unionOf(
        (alike.length > 0 || group.includes(holder as ObjectShape) ? alike : all).map(
          ({ value }) => value,
        ),
      );
    };
    const source = unionOf(group.map(part));
    const hasPlace = targets.some((target) => target.indexes.length > 0);
    const known = hasPlace
      ? source
      : unionOf(membersOf(source).filter(({ kind }) => kind !== "unknown"));
    return known === NEVER ? [] : { key, value: prove(known, part, "[*]") };
  });
  return { fields, indexes };
}

function couldLandIn(value: Member, place: Shape): boolean {
  const isSameModel = (option: Member): boolean =>
    isContainer(option) &&
    isContainer(value) &&
    option.brand?.model === value.brand?.model &&
    Boolean(value.brand);
  return couldBe(value, place) || membersOf(place).some(isSameModel);
}
