import type { MapLayout, SetLayout } from "../types/compiled.js";
import { invalid } from "./failures.js";
import { pathOf, report, type Descend, type Pass, type Place } from "./pass.js";

export function copyCollection(
  pass: Pass,
  place: Place,
  layout: MapLayout | SetLayout,
  descend: Descend,
): object {
  const asArray = pass.scope.json && pass.purpose === "store";
  if (layout.kind === "set") {
    const elements = [...(place.value as Set<unknown>)];
    elements.forEach((element, index) => descend(layout.element, element, index, elements, index));
    if (asArray) return elements;
    return fillLater(pass, place, new Set(), elements, (set, element) => set.add(element));
  }
  const entries = [...(place.value as Map<unknown, unknown>)];
  entries.forEach((entry, index) => {
    const key = mapSegment(entry[0], index);
    descend(layout.key, entry[0], key, entry, 0);
    descend(layout.value, entry[1], key, entry, 1);
  });
  if (asArray) return entries;
  return fillLater(pass, place, new Map(), entries, (map, entry) => map.set(...entry));
}

/** A `Map` entry's place in a path: its key if a path can hold that, else its position. */
export function mapSegment(key: unknown, index: number): string | number {
  return typeof key === "string" || typeof key === "number" ? key : index;
}

/** Fills a `Map` or `Set` once its items are decoded, and again once they are upgraded. */
function fillLater<Collection extends { clear(): void; size: number }, Item>(
  pass: Pass,
  place: Place,
  collection: Collection,
  items: Item[],
  add: (collection: Collection, item: Item) => void,
): Collection {
  /** Whether every item has a place of its own. */
  const fill = (): boolean => {
    collection.clear();
    for (const item of items) add(collection, item);
    return collection.size === items.length;
  };
  const [expected, received] = ["distinct keys", "equal ones"];
  const { length } = pass.upgrades;
  pass.todo.push(() => {
    if (!fill()) report(pass, place, expected, received);
    if (pass.upgrades.length === length) return;
    pass.upgrades.push(() => {
      if (fill()) return;
      throw invalid("invalid_output", pass.run, [{ path: pathOf(place.at), expected, received }]);
    });
  });
  return collection;
}
