import { elementsOf, overlaps } from "../ir/compatibility.js";
import {
  UNDEFINED,
  UNKNOWN,
  brandOf,
  fieldOf,
  idOf,
  isContainer,
  membersOf,
  sameBrand,
  segmentOf,
  unionOf,
  type ListShape,
  type Member,
  type ObjectShape,
  type Shape,
} from "../ir/shapes.js";

/** The index signature that would govern a key which is not a field. */
export function indexFor(shape: ObjectShape, key: string): Shape | undefined {
  return shape.indexes.find((index) =>
    index.key.tags.every((tag) => tag.kind !== "pattern" || RegExp(String(tag.value)).test(key)),
  )?.value;
}

/** What a list may hold at an index, `undefined` included if it may be shorter. */
export function elementAt(list: ListShape, index: number): Shape {
  const element = list.head[index] ?? unionOf([list.rest ?? UNDEFINED, ...list.tail]);
  return index < list.minLength ? element : unionOf([element, UNDEFINED]);
}

interface Rules {
  /** Whether a nested model may be at another version, as in a step's result. */
  readonly anyVersion: boolean;
  /** Whether the source may declare fields that the target does not. */
  readonly extraFields: boolean;
}

/**
 * The path to the first place where `source` is not a `target`, or `undefined` if there is none.
 * Tags are left to the validators, and the brands at the top are the caller's business.
 */
export function mismatch(source: Shape, target: Shape, rules: Rules): string | undefined {
  const verdicts = new Map<string, string | undefined>();

  function compare(source: Shape, target: Shape, isTop = false): string | undefined {
    for (const member of membersOf(source)) {
      const paths = membersOf(target).map((option) => compareMembers(member, option, isTop));
      if (!paths.includes(undefined)) return paths.find(Boolean) ?? "";
    }
    return undefined;
  }

  function compareMembers(source: Member, target: Member, isTop: boolean): string | undefined {
    if (source === target || target.kind === "unknown") return undefined;
    if (source.kind === "unknown") return source.written === "any" ? undefined : "";
    if (!overlaps(source, target)) return "";
    if (!isContainer(source) || !isContainer(target)) {
      return target.kind === "literal" && source.kind !== "literal" ? "" : undefined;
    }
    if (!isTop && source.brand && !sameBrand(source.brand, target.brand)) {
      if (source.brand.model === target.brand?.model) return rules.anyVersion ? undefined : "";
    }
    // A pair under comparison is taken to match, which is what ends recursive types.
    const pair = `${idOf(source)} ${idOf(target)}`;
    if (!verdicts.has(pair)) {
      verdicts.set(pair, undefined);
      verdicts.set(pair, compareContents(source, target));
    }
    return verdicts.get(pair);
  }

  function compareContents(source: Member, target: Member): string | undefined {
    if (source.kind === "object" && target.kind === "object") {
      const lacking = target.fields.find(({ key, optional }) => {
        return !optional && (fieldOf(source, key)?.optional ?? true);
      });
      if (lacking) return segmentOf(lacking.key);
      const extra = source.fields.find(
        ({ key, shape }) => membersOf(shape).length > 0 && !valueAt(target, key),
      );
      if (extra && !rules.extraFields) return segmentOf(extra.key);
    }
    for (const [segment, from, to] of alignedChildren(source, target)) {
      const path = compare(from, to);
      if (path !== undefined) return segment + path;
    }
    return undefined;
  }

  return compare(source, target, true);
}

/** Whether `source` has just the fields of that version of a model, with its nested versions. */
export function isExactly(source: Shape, version: Shape): boolean {
  return mismatch(source, version, { anyVersion: false, extraFields: false }) === undefined;
}

function valueAt(shape: ObjectShape, key: string): Shape | undefined {
  return fieldOf(shape, key)?.shape ?? indexFor(shape, key);
}

/** Each child of `source`, with what `target` holds in its place: `unknown` if it has none. */
export function alignedChildren(
  source: Member,
  target: Member,
): (readonly [segment: string, source: Shape, target: Shape])[] {
  if (source.kind === "object" && target.kind === "object") {
    const indexed = target.indexes.length ? unionOf(target.indexes.map((i) => i.value)) : UNKNOWN;
    return [
      ...source.fields.map(
        ({ key, shape }) => [segmentOf(key), shape, valueAt(target, key) ?? UNKNOWN] as const,
      ),
      ...source.indexes.map(({ value }) => ["[*]", value, indexed] as const),
    ];
  }
  if (source.kind === "list" && target.kind === "list") {
    const beyondHead = elementsOf({ ...target, head: target.head.slice(source.head.length) });
    return [
      ...source.head.map((each, i) => [`[${i}]`, each, elementAt(target, i)] as const),
      ["[]", elementsOf({ ...source, head: [] }), beyondHead],
    ];
  }
  if (source.kind === "map" && target.kind === "map") {
    return [
      ["[key]", source.key, target.key],
      ["[*]", source.value, target.value],
    ];
  }
  return source.kind === "set" && target.kind === "set"
    ? [["[]", source.element, target.element]]
    : [];
}

/** The versions of `model` among some members. */
export function versionsAmong(members: Iterable<Shape>, model: string): string[] {
  const brands = [...members].map(brandOf);
  return [...new Set(brands.flatMap((brand) => (brand?.model === model ? brand.version : [])))];
}
