/** Stored data may have undeclared keys, and a spread carries them to where a step writes its own. */
import type { Collision } from "../../../ir/flow.js";
import type { Machine } from "./machine.js";
import { spreadSources, type HeapObject } from "./values.js";

/** Notes that `keys` are written beside a spread of `source`. It `comesLater` if it would win. */
export function noteCollisions(
  m: Machine,
  source: HeapObject,
  keys: readonly string[],
  comesLater: boolean,
): void {
  for (const each of source.entries.size === 0 ? spreadSources(source) : []) {
    const { shape, removedKeys } = each;
    if (each.source !== "input" || shape?.kind !== "object") continue;
    for (const key of keys) {
      const isDeclared = shape.fields.some((field) => field.key === key || field.alias === key);
      if (isDeclared || removedKeys.has(key)) continue;
      const known = m.collisions.get(each) ?? new Map<string, boolean>();
      m.collisions.set(
        each,
        known.set(key, known.get(key) === true || (comesLater && !source.fields.has(key))),
      );
    }
  }
}

export function collisionsOf(m: Machine): Collision[] {
  const pathOf = ({ original, parent }: HeapObject): (string | null)[] => {
    if (original) return pathOf(original);
    return parent ? [...pathOf(parent[0]), parent[1]] : [];
  };
  return [...m.collisions].flatMap(([object, keys]) =>
    [...keys].flatMap(([key, wouldWin]): Collision | [] => {
      // A step that reads an undeclared key knows that it is there.
      if (object.readKeys.has(key) || object.shape?.kind !== "object") return [];
      return { path: pathOf(object), shape: object.shape, key, wouldWin };
    }),
  );
}
