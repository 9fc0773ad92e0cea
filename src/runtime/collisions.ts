/**
 * A key that a step writes beats an undeclared key of that name, and the loss is reported. In
 * `{ title: name, ...rest }` an undeclared `title` would win, so it goes through the step under a
 * symbol, which spreads carry, and gets its name back wherever the step has not used that name.
 */
import { addRepair } from "../engine/validation.js";
import { deepEqual, isObject, isRecord, read, type Fields } from "../engine/values.js";
import type { Check, Run } from "../types/compiled.js";
import type { Path } from "../types/error.js";

/** `null` in a path is every element or entry. `is` tells the object from others at that path. */
type Place = readonly [path: readonly (string | null)[], key: string, is: Check, hides?: 1];

type Found = readonly [path: Path, key: string, original: unknown];

export interface Collisions {
  /** The input to give the step. */
  readonly value: unknown;
  readonly found: readonly Found[];
}

const symbolFor = (key: string): symbol => Symbol.for(`instar.undeclared.${key}`);

export function findCollisions(input: unknown, places: readonly Place[]): Collisions | undefined {
  const found: Found[] = [];
  const trail: (string | number)[] = [];

  function visit(value: unknown, place: Place): unknown {
    const [path, key, is, hides] = place;
    if (!isObject(value)) return value;
    const segment = path[trail.length];
    if (segment === undefined) {
      const original = read(value, key);
      if (original === undefined || !is(value, 0)) return value;
      found.push([[...trail, key], key, original]);
      const { [key]: _, ...others } = value;
      return hides ? { ...others, [symbolFor(key)]: original } : value;
    }

    const isList = Array.isArray(value) || value instanceof Set;
    const entries: [unknown, unknown][] =
      segment !== null
        ? [[isList ? +segment : segment, read(value, segment)]]
        : isList
          ? [...[...value].entries()]
          : value instanceof Map
            ? [...value]
            : Object.entries(value);
    const changed = entries.filter((entry) => {
      const [name, child] = entry;
      trail.push(name as string | number);
      entry[1] = visit(child, place);
      trail.pop();
      return !Object.is(entry[1], child);
    });
    if (changed.length === 0) return value;
    if (value instanceof Map) return new Map(entries);
    if (value instanceof Set) return new Set(entries.map(([, child]) => child));
    const patch = Object.fromEntries(changed as [string, unknown][]);
    return isList ? Object.assign([...value], patch) : { ...value, ...patch };
  }

  const value = places.reduce(visit, input);
  return found.length > 0 ? { value, found } : undefined;
}

/** Works in place: only the copies of `findCollisions`, and objects made from them, have symbols. */
export function settleCollisions(
  { found }: Collisions,
  result: unknown,
  run: Run,
  length: number,
): void {
  const survivors = new Map(found.map(([, key]) => [key, [] as unknown[]]));
  const objects = new Set([result]);
  for (const value of objects) {
    if (!isObject(value) || ArrayBuffer.isView(value)) continue;
    const isCollection = value instanceof Map || value instanceof Set;
    for (const child of isCollection ? value.values() : Object.values(value)) objects.add(child);
    for (const [key, values] of isRecord(value) ? survivors : []) {
      restore(value, key);
      if (Object.hasOwn(value, key)) values.push(value[key]);
    }
  }
  for (const [path, key, original] of found) {
    const values = survivors.get(key)!;
    const index = values.findIndex((value) => deepEqual(value, original));
    if (index >= 0) values.splice(index, 1);
    else
      addRepair(run, {
        path: [...run.path.slice(0, length), ...path],
        kind: "overwritten_key",
        original,
      });
  }
}

function restore(object: Fields, key: string): void {
  const hidden = Object.getOwnPropertyDescriptor(object, symbolFor(key));
  if (!hidden) return;
  if (!Object.hasOwn(object, key)) Object.defineProperty(object, key, hidden);
  delete (object as Record<symbol, unknown>)[symbolFor(key)];
}
