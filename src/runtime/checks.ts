import type { Check } from "../types/compiled.js";
import { isObject, isPlain } from "../engine/values.js";

interface Memo {
  readonly wrap: (check: Check) => Check;
  readonly forget: () => void;
}

/** Keeps recursive unions linear, where each level has to try several members in full. */
export function createMemo(): Memo {
  let results = new Map<Check, WeakMap<object, boolean>>();
  return {
    wrap: (check) => (value, depth) => {
      if (!isObject(value)) return check(value, depth);
      let known = results.get(check);
      if (!known) results.set(check, (known = new WeakMap()));
      const result = known.get(value) ?? check(value, depth);
      known.set(value, result);
      return result;
    },
    forget: () => {
      results = new Map();
    },
  };
}

/** How many keys `value` has, if they are all among `keys` and in that order; else -1. */
export function countKeys(value: object, keys: readonly string[]): number {
  let count = 0;
  let next = 0;
  for (const key in value) {
    while (next < keys.length && keys[next] !== key) next++;
    if (next++ === keys.length) return -1;
    count++;
  }
  return count;
}

/** `UniqueItems`, in linear time: typia compares every pair. */
export function isUnique(items: readonly unknown[]): boolean {
  return new Set(items.map(fingerprint)).size === items.length;
}

function fingerprint(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (!isObject(value)) return `${typeof value} ${String(value)}`;
  if (Array.isArray(value)) return `[${value.map(fingerprint).join()}]`;
  if (value instanceof Date) return `date ${+value}`;
  if (value instanceof ArrayBuffer) return `bytes ${new Uint8Array(value).join()}`;
  const entries = value instanceof Map || value instanceof Set ? [...value] : Object.entries(value);
  // An instance may keep its data in private fields, which only its own text shows.
  const text = isPlain(value) ? "" : (value as { toString(): string }).toString();
  return `${text}{${entries.map(fingerprint).sort().join()}}`;
}

/** How many of `keys` an object has; -1 if it has another, and `rejects`. */
export function countDeclared(value: object, keys: readonly string[], rejects: boolean): number {
  const own = Object.keys(value);
  const { length } = own.filter((key) => keys.includes(key));
  return rejects && length < own.length ? -1 : length;
}
