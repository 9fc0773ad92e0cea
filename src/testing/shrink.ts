import { isRecord } from "../engine/values.js";
import type { Task } from "./task.js";

const MAX_ATTEMPTS = 3000;

/** Past this many pieces, only the ends of a string or a list are cut off. */
const MAX_PIECES = 32;

/**
 * Makes a failing value as simple as it can be while it stays valid and keeps failing. fast-check's
 * shrinker is not used: it only handles values that it generated, not edge values or samples.
 */
export function* shrink(
  value: unknown,
  isValid: (candidate: unknown) => boolean,
  fails: (candidate: unknown) => Task<boolean>,
): Task<void> {
  let attempts = 0;
  // After a success the search goes on from the same position, and then once more from the start.
  for (let start = 0; ;) {
    let position = -1;
    let found = false;
    for (const candidate of simpler(value)) {
      if (++position < start || !isValid(candidate)) continue;
      if (++attempts > MAX_ATTEMPTS) return;
      found = yield* fails(candidate);
      if (!found) continue;
      value = candidate;
      break;
    }
    if (!found && start === 0) return;
    start = found ? position : 0;
  }
}

/** Values that are simpler than `value`, valid or not, the biggest reductions first. */
function* simpler(value: unknown): Iterable<unknown> {
  if (value === null || value === undefined) return;
  yield null;
  if (value === true) yield false;
  else if (typeof value === "number") yield* nearerZero(value);
  else if (typeof value === "bigint") yield* map(nearerZero(Number(value)), BigInt);
  else if (typeof value === "string") yield* simplerText(value);
  else if (value instanceof Date && +value !== 0) yield new Date(0);
  else if (value instanceof Set) yield* map(simplerList([...value], simpler), (x) => new Set(x));
  else if (value instanceof Map)
    yield* map(simplerList([...value], simplerEntry), (x) => new Map(x));
  else if (Array.isArray(value)) yield* simplerList(value as unknown[], simpler);
  else if (isRecord(value)) {
    yield* nearestObjects(Object.values(value));
    yield* map(simplerList(Object.entries(value), simplerField), Object.fromEntries);
  }
}

function* nearerZero(value: number): Iterable<number> {
  if (!Number.isFinite(value)) return;
  if (!Number.isInteger(value)) {
    const rounded = [0, 1, 2].map((digits) => Number(value.toFixed(digits)) || 0);
    yield* [0, 0.5, ...rounded].filter((x) => Math.abs(x) < Math.abs(value) || isShorter(x, value));
    return;
  }
  for (let gap = value; gap !== 0 && value - gap !== value; gap = Math.trunc(gap / 2)) {
    yield value - gap;
  }
}

function isShorter(a: number, b: number): boolean {
  return String(a).length < String(b).length;
}

function* simplerText(text: string): Iterable<string> {
  const characters = [...text];
  yield* map(withSlicesRemoved(characters), (rest) => rest.join(""));
  const plain = "a".repeat(characters.length);
  if (plain !== text) yield plain;
}

function* simplerEntry([key, value]: [unknown, unknown]): Iterable<[unknown, unknown]> {
  for (const each of simpler(key)) yield [each, value];
  for (const each of simpler(value)) yield [key, each];
}

function* simplerField([key, value]: [string, unknown]): Iterable<[string, unknown]> {
  for (const each of simpler(value)) yield [key, each];
}

function* simplerList<Item>(
  items: Item[],
  simplify: (item: Item) => Iterable<Item>,
): Iterable<Item[]> {
  yield* withSlicesRemoved(items);
  for (const [index, item] of items.entries()) {
    const [before, after] = [items.slice(0, index), items.slice(index + 1)];
    if (items.length > MAX_PIECES) yield [...before, ...after];
    for (const each of simplify(item)) yield [...before, each, ...after];
  }
}

/** `items` with everything removed, then each half, then each quarter, and so on. */
function* withSlicesRemoved<Item>(items: Item[]): Iterable<Item[]> {
  for (let size = items.length; size > 0; size >>= 1) {
    const stride = items.length / size > MAX_PIECES ? items.length - size : size;
    for (let start = 0; start < items.length; start += stride) {
      yield [...items.slice(0, start), ...items.slice(start + size)];
    }
  }
}

/** In a recursive type, a nested object may replace its parent. */
function* nearestObjects(values: Iterable<unknown>): Iterable<unknown> {
  for (const value of values) {
    if (isRecord(value)) yield value;
    else if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
      yield* nearestObjects(value.values());
    }
  }
}

function* map<From, To>(items: Iterable<From>, convert: (item: From) => To): Iterable<To> {
  for (const item of items) yield convert(item);
}
