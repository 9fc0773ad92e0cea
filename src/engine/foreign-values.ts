import type { Layout, LayoutId } from "../types/compiled.js";
import { candidatesFor } from "./candidates.js";
import { mapSegment } from "./collections.js";
import { isLeaf } from "./interpreter.js";
import { isForeign, narrow, reportMisplaced } from "./narrowing.js";
import type { Pass, Place } from "./pass.js";
import { isObject, read, type Fields } from "./values.js";

type Child = readonly [key: string | number, value: unknown, type: LayoutId | undefined];

/**
 * Reports the first model in an invalid value that another release wrote, and says whether there was
 * one. Validation stops at a tuple of another length, a bad key, or a value that fits no member of its
 * union. This goes on, since a repair would throw away what lies beyond.
 */
export function reportForeignValue(pass: Pass, root: Place): boolean {
  const { layouts, features } = pass.scope;
  // Without it, no model declares its version.
  if (!features.chooseMember) return false;
  const seen = new Map<unknown, Layout[]>();
  const places = [root];
  for (const place of places) {
    const { layout, value } = place;
    const tried = seen.get(value) ?? [];
    if (!isObject(value) || tried.includes(layout)) continue;
    seen.set(value, [...tried, layout]);

    const members = layout.kind === "union" ? layout.members.map((id) => layouts[id]!) : [layout];
    if (members.some((member) => isLeaf(member) && member.is(value, 0))) continue;
    const containers = members.filter((member) => !isLeaf(member));
    const { named, viable, misplaced } = narrow(
      pass,
      place,
      candidatesFor(pass, place, containers),
    );
    if (viable.length === 0 && misplaced && isForeign(pass, place, misplaced)) {
      reportMisplaced(pass, place, misplaced);
      return true;
    }
    const likely = (viable.length > 0 ? viable : named).map((each) => each.layout);
    // A `Map` or a `Set` may still be in its JSON form.
    for (const each of likely.length > 0 || !Array.isArray(value) ? likely : containers) {
      for (const [key, child, type] of childrenOf(pass, each, value)) {
        if (type === undefined || !isObject(child)) continue;
        const at = { key, parent: place.at };
        places.push({ ...place, layout: layouts[type]!, value: child, at });
      }
    }
  }
  return false;
}

/** The type of an entry whose key breaks its constraint. */
export function isNever(layout: Layout): boolean {
  return layout.kind === "union" && layout.members.length === 0;
}

function childrenOf({ scope: { layouts } }: Pass, layout: Layout, value: object): Child[] {
  const items = (): unknown[] => [...(value as Iterable<unknown>)];
  switch (layout.kind) {
    case "object":
      if (Array.isArray(value)) return [];
      return Object.keys(value).flatMap((key): Child[] => {
        const child = read(value as Fields, key);
        const field = layout.fields.find((each) => each[0] === key || each[3] === key);
        if (field) return [[key, child, field[1]]];
        // The signature that refuses a bad key says nothing of its value.
        const { indexes = [] } = layout;
        const own = indexes.find(([type]) => layouts[type]!.is(key, 0));
        if (!own) return [];
        return (isNever(layouts[own[1]]!) ? indexes : [own]).map(([, id]) => [key, child, id]);
      });
    case "list": {
      const { head = [], rest, tail = [] } = layout;
      return items().map((item, index, { length }) => [
        index,
        item,
        head[index] ?? tail[index - length + tail.length] ?? rest,
      ]);
    }
    case "set":
      return items().map((item, index) => [index, item, layout.element]);
    case "map":
      return items().flatMap((entry, index): Child[] => {
        if (!Array.isArray(entry)) return [];
        const key = mapSegment(entry[0], index);
        return [layout.key, layout.value].map((type, slot) => [key, entry[slot], type]);
      });
    default:
      return [];
  }
}
