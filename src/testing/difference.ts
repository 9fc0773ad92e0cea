import { mapSegment } from "../engine/collections.js";
import { isObject, isRecord, kindOf, read, type Fields } from "../engine/values.js";
import type { Path } from "../types/error.js";
import { isTypedArray } from "./copy.js";

export interface Difference {
  readonly path: Path;
  readonly expected: unknown;
  readonly actual: unknown;
}

/**
 * The first place where two values differ as data. The order of keys, `Map` entries and `Set`
 * elements does not count, and a key that holds `undefined` is as good as absent.
 */
export function differenceOf(expected: unknown, actual: unknown): Difference | undefined {
  return compare({ path: [], expected, actual }, []);
}

/** `open` holds the comparisons under way, so that cyclic data terminates. */
function compare(here: Difference, open: Difference[]): Difference | undefined {
  const { path, expected, actual } = here;
  if (expected === actual || Object.is(expected, actual)) return undefined;
  if (!isObject(expected) || !isObject(actual) || kindOf(expected) !== kindOf(actual)) return here;
  if (open.some((each) => each.expected === expected && each.actual === actual)) return undefined;

  const inner = [...open, here];
  const equal = (expected: unknown, actual: unknown): boolean =>
    !compare({ path, expected, actual }, inner);
  const parts = partsOf(expected, actual, equal);
  if (!parts) return here;
  for (const [key, expected, actual] of parts) {
    const difference = compare({ path: [...path, key], expected, actual }, inner);
    if (difference) return difference;
  }
  return sizeOf(expected) === sizeOf(actual) ? undefined : here;
}

type Part = readonly [key: string | number, expected: unknown, actual: unknown];
type Equal = (expected: unknown, actual: unknown) => boolean;

/** The corresponding parts of two objects of one kind, or `undefined` if they differ as wholes. */
function partsOf(expected: object, actual: object, equal: Equal): Part[] | undefined {
  if (isRecord(expected)) {
    const keys = new Set([...Object.keys(expected), ...Object.keys(actual)]);
    return [...keys].map((key) => [key, read(expected, key), read(actual as Fields, key)]);
  }
  if (expected instanceof Map) return entriesOf(expected, actual as typeof expected, equal);
  if (expected instanceof Set) {
    const left = [...(actual as Set<unknown>)];
    const isMatched = (element: unknown): boolean =>
      take(left, (x) => equal(element, x)).length > 0;
    return [...expected].every(isMatched) ? [] : undefined;
  }
  if (expected instanceof Date) return equal(+expected, Number(actual)) ? [] : undefined;

  const [a, b] = [elementsOf(expected), elementsOf(actual)];
  // Other objects in an `unknown` field, such as a `URL` or a `RegExp`, are compared as text.
  if (!a || !b) return textOf(expected) === textOf(actual) ? [] : undefined;
  return Array.from({ length: Math.max(a.length, b.length) }, (_, i) => [i, a[i], b[i]]);
}

function entriesOf(
  expected: Map<unknown, unknown>,
  actual: Map<unknown, unknown>,
  equal: Equal,
): Part[] | undefined {
  const left = [...actual];
  const parts: Part[] = [];
  // Keys that are objects may be equal as data, so whole entries pair off first.
  const unpaired = [...expected.keys()]
    .map((key, index) => ({ key, index, value: expected.get(key) }))
    .filter(({ key, value }) => !take(left, ([k, v]) => equal(key, k) && equal(value, v))[0]);
  for (const { key, index, value } of unpaired) {
    const [entry] = take(left, ([other]) => equal(key, other));
    if (!entry) return undefined;
    parts.push([mapSegment(key, index), value, entry[1]]);
  }
  return parts;
}

/** Removes the first match, and gives it in a list since it may be `undefined`. */
function take<Item>(items: Item[], matches: (item: Item) => boolean): Item[] {
  const index = items.findIndex(matches);
  return index < 0 ? [] : items.splice(index, 1);
}

function elementsOf(value: object): ArrayLike<unknown> | undefined {
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  return Array.isArray(value) || isTypedArray(value) ? (value as unknown[]) : undefined;
}

function textOf(value: { toString(): string }): string | object {
  const text = value.toString();
  return text.startsWith("[object ") ? value : text;
}

function sizeOf(value: object): number | undefined {
  return value instanceof Map || value instanceof Set ? value.size : elementsOf(value)?.length;
}
