/** What reading and writing files needs to know about a model's shapes. */
import {
  childrenOf,
  isContainer,
  isDate,
  membersOf,
  reachable,
  unionOf,
  type Field,
  type Shape,
} from "../../../transformer/ir/shapes.js";
import type { Alias } from "../json/print.js";
import type { FieldPattern, Nesting } from "./types.js";

export function aliasesIn(root: Shape): Alias[] {
  return fieldsIn(root).flatMap(({ key, alias }) =>
    alias === undefined ? [] : [[key, alias] as const],
  );
}

export function textKeysIn(root: Shape): Set<string> {
  const keysHolding = (test: (shape: Shape) => boolean): string[] =>
    fieldsIn(root)
      .filter(({ shape }) =>
        [...reachable(shape, ({ kind }) => kind !== "object").keys()].some(test),
      )
      .flatMap(keysOf);
  const keys = new Set(keysHolding(({ kind }) => kind === "string"));
  const dateKeys = keysHolding(isDate);
  for (const key of dateKeys) keys.delete(key);
  return keys;
}

function fieldsIn(root: Shape): Field[] {
  return [...reachable(root).keys()].flatMap((each) => (each.kind === "object" ? each.fields : []));
}

/** The places, under fields that both have, where `to` declares a field and `from` does not. */
export function addedFields(from: Shape, to: Shape): FieldPattern[] {
  const added: FieldPattern[] = [];
  const queue: [Shape, Shape, FieldPattern][] = [[from, to, []]];
  const seen = new Map<Shape, Set<Shape>>();
  for (const [older, newer, path] of queue) {
    if (older === newer || seen.get(older)?.has(newer)) continue;
    seen.set(older, (seen.get(older) ?? new Set<Shape>()).add(newer));
    if (membersOf(older).some(({ kind }) => kind === "unknown")) continue;

    const isClosed = membersOf(older).some(
      (member) => member.kind === "object" && member.indexes.length === 0,
    );
    for (const field of fieldsOf(newer)) {
      const keys = keysOf(field);
      const known = fieldsOf(older).filter((each) => keysOf(each).some((k) => keys.includes(k)));
      if (known.length > 0) {
        queue.push([unionOf(known.map(({ shape }) => shape)), field.shape, [...path, keys]]);
      } else if (isClosed) added.push([...path, keys]);
    }
    queue.push([entriesOf(older), entriesOf(newer), [...path, null]]);
    queue.push([mapValuesOf(older), mapValuesOf(newer), [...path, null, ["1"]]]);
  }
  return added;
}

function fieldsOf(shape: Shape): Field[] {
  return membersOf(shape).flatMap((member) => (member.kind === "object" ? member.fields : []));
}

function keysOf({ key, alias }: Field): string[] {
  return alias === undefined ? [key] : [key, alias];
}

function entriesOf(shape: Shape): Shape {
  return unionOf(
    membersOf(shape).flatMap((member) =>
      member.kind === "object"
        ? member.indexes.map(({ value }) => value)
        : member.kind === "map"
          ? []
          : childrenOf(member).map(([, child]) => child),
    ),
  );
}

/** In JSON, each is the second element of a pair. */
function mapValuesOf(shape: Shape): Shape {
  return unionOf(membersOf(shape).flatMap((member) => (member.kind === "map" ? member.value : [])));
}

export function nestingOf(shapes: readonly Shape[], within: readonly Shape[] = []): Nesting {
  const ranges = shapes.flatMap(membersOf).map((member): Nesting => {
    if (member.kind === "unknown") return { min: 0, max: Infinity };
    if (!isContainer(member) || member.kind === "object") return { min: 0, max: 0 };
    if (within.includes(member)) return { min: 1, max: Infinity };
    const elements = childrenOf(member).map(([, child]) => child);
    const first = member.kind === "map" ? member.key : member.kind === "list" && member.head[0];
    const { min, max } = nestingOf(first ? [first] : elements, [...within, member]);
    // A `Map` is an array of pairs.
    const own = member.kind === "map" ? 2 : 1;
    return { min: min + own, max: max + own };
  });
  if (ranges.length === 0) return { min: 0, max: 0 };
  return {
    min: Math.min(...ranges.map(({ min }) => min)),
    max: Math.max(...ranges.map(({ max }) => max)),
  };
}
