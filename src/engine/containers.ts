import type { LayoutId, ListLayout, ObjectLayout } from "../compiled.js";
import { decodes, report, type Pass, type Place } from "./pass.js";
import { read, same, type Fields } from "./values.js";

/** Queues a child, whose conformed value goes to `into[slot]`. */
type Descend = (
  type: LayoutId,
  value: unknown,
  key: string | number,
  into: object,
  slot: string | number,
) => void;

/** Puts a copy of a container in its place, and queues the children that will fill it. */
export function enterContainer(pass: Pass, place: Place): void {
  const { layout, value } = place;
  const children: Place[] = [];
  const descend: Descend = (type, child, key, into, slot) =>
    children.push({
      layout: pass.scope.layouts[type]!,
      value: child,
      at: { key, parent: place.at },
      depth: place.depth,
      put: (conformed) => ((into as Fields)[slot] = conformed),
    });

  let copy: unknown;
  if (layout.kind === "object") copy = copyObject(pass, place, layout, descend);
  else if (layout.kind === "list") copy = copyList(pass, place, layout, descend);
  else if (layout.kind === "set") {
    const elements = [...(value as Set<unknown>)];
    elements.forEach((element, index) => descend(layout.element, element, index, elements, index));
    copy = fillLater(pass, place, new Set(), elements, (set, element) => set.add(element));
  } else if (layout.kind === "map") {
    const entries = [...(value as Map<unknown, unknown>)];
    entries.forEach((entry, index) => {
      const key = mapSegment(entry[0], index);
      descend(layout.key, entry[0], key, entry, 0);
      descend(layout.value, entry[1], key, entry, 1);
    });
    copy = fillLater(pass, place, new Map(), entries, (map, entry) => map.set(...entry));
  }
  place.put(copy);

  const { satisfies } = layout;
  if (satisfies) {
    const known = pass.issues.length;
    pass.todo.push(() => {
      const checked = pass.purpose === "store" ? value : copy;
      if (pass.issues.length === known && !satisfies(checked, 0)) {
        report(pass, place, layout.expected);
      }
    });
  }
  for (const child of children.reverse()) pass.todo.push(child);
}

/** A `Map` entry's place in a path: its key if a path can hold that, else its position. */
export function mapSegment(key: unknown, index: number): string | number {
  return typeof key === "string" || typeof key === "number" ? key : index;
}

function copyObject(pass: Pass, place: Place, layout: ObjectLayout, descend: Descend): Fields {
  const source = place.value as Fields;
  const { layouts, unknownKeys } = pass.scope;
  const stores = pass.purpose === "store";
  const reportKey = (key: string, expected: string, received?: string): void =>
    report(pass, { at: { key, parent: place.at }, value: source[key] }, expected, received);

  // Keys go in first and in the source's order. Defining them makes `__proto__` an ordinary one.
  const copy: Fields = {};
  const add = (key: string, value: unknown): void => {
    if (key !== "__proto__") copy[key] = value;
    else Object.defineProperties(copy, Object.getOwnPropertyDescriptors({ [key]: value }));
  };
  for (const key of Object.keys(source)) {
    const value = source[key];
    const field = layout.fields.find((field) => field[0] === key || field[3] === key);
    const index = layout.indexes?.find(([keyType]) => layouts[keyType]!.is(key, 0));
    if (field) add((stores ? field[3] : undefined) ?? field[0], value);
    else if (value !== undefined && layout.absent?.includes(key)) {
      reportKey(key, "no version field");
    } else if (index) {
      add(key, value);
      descend(index[1], value, key, copy, key);
    } else {
      pass.strays++;
      if (unknownKeys === "keep") add(key, value);
      else if (unknownKeys === "reject" && value !== undefined) reportKey(key, "no such key");
    }
  }

  for (const [name, type, optional, alias] of layout.fields) {
    let key = name;
    let value = read(source, name);
    const aliased = alias === undefined ? undefined : read(source, alias);
    if (aliased !== undefined) {
      if (!decodes(pass)) reportKey(alias!, "no such key");
      else if (value === undefined) [key, value] = [alias!, aliased];
      else if (!same(value, aliased)) reportKey(alias!, `the value of ${name}`, "another");
    }
    if (value === undefined && optional) continue;
    descend(type, value, key, copy, (stores ? alias : undefined) ?? name);
  }
  return copy;
}

function copyList(pass: Pass, place: Place, layout: ListLayout, descend: Descend): unknown[] {
  const { head = [], rest, tail = [], minLength = 0 } = layout;
  const copy = [...(place.value as unknown[])];
  if (copy.length < minLength || (rest === undefined && copy.length > head.length)) {
    report(pass, place, layout.expected, "an array of another length");
    return copy;
  }
  const tailStart = copy.length - tail.length;
  copy.forEach((element, index) => {
    descend(head[index] ?? tail[index - tailStart] ?? rest!, element, index, copy, index);
  });
  return copy;
}

/** Fills a `Map` or `Set` once its items are conformed, and again once they are upgraded. */
function fillLater<Collection extends { clear(): void; size: number }, Item>(
  pass: Pass,
  place: Place,
  collection: Collection,
  items: Item[],
  add: (collection: Collection, item: Item) => void,
): Collection {
  const fill = (): void => {
    collection.clear();
    for (const item of items) add(collection, item);
    if (collection.size < items.length) report(pass, place, "distinct keys", "equal ones");
  };
  const { length } = pass.upgrades;
  pass.todo.push(() => {
    fill();
    if (pass.upgrades.length > length) pass.upgrades.push(fill);
  });
  return collection;
}
