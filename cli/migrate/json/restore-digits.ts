/**
 * Keeps the digits of numbers that a double cannot hold and that a step may read. The record is
 * migrated with each such number rounded, and again with stand-ins for it. Where a result holds the
 * stand-ins, the steps only moved the number. Any other difference was computed from it.
 */
import { formatPath } from "../../../src/engine/failures.js";
import { isObject, type Fields } from "../../../src/engine/values.js";
import { hasFraction, nearest } from "./numbers.js";
import { define } from "./parse.js";
import { JsonError, RawNumber, type Inexact } from "./tree.js";

/** Migrates the record with the given doubles for those numbers, and gives the stored form. */
export type Rerun = (standIn: (spelling: string) => number) => Promise<unknown>;

/** Small enough for any arithmetic to show, and for 32-bit types. */
const SMALL_INTEGER = 1_073_958_211;

/** `stored`, the result for rounded numbers, with each of them restored as a `RawNumber`. */
export async function restoreDigits(
  stored: unknown,
  inexact: readonly Inexact[],
  rerun: Rerun,
): Promise<unknown> {
  const seen = new Set<string>();
  const numbers = inexact.filter(({ spelling }) => !seen.has(spelling) && seen.add(spelling));
  const restored = await compareRuns(stored, numbers, rerun);
  if (restored !== COMPUTED) return restored;

  // To name the number at fault, vary one at a time.
  let computedFrom = numbers.length === 1 ? numbers[0] : undefined;
  for (const number of computedFrom ? [] : numbers.slice(0, 8)) {
    if ((await compareRuns(stored, [number], rerun)) === COMPUTED) computedFrom ??= number;
  }
  const { path } = computedFrom ?? numbers[0]!;
  throw new JsonError(
    "inexact_number",
    `The number at ${formatPath(path)}${computedFrom ? "" : ", or another like it,"} has more digits ` +
      "than a double holds, and the migration does more than carry it. Store it as a string.",
    { path },
  );
}

const COMPUTED = Symbol("computed");

/** One run of the steps, and the value that it was given for each spelling. */
interface Probe {
  readonly standIns: ReadonlyMap<string, number>;
  readonly result: unknown;
}

async function compareRuns(stored: unknown, numbers: Inexact[], rerun: Rerun): Promise<unknown> {
  async function probe(make: (spelling: string, index: number) => number): Promise<Probe> {
    const standIns = new Map(numbers.map(({ spelling }, i) => [spelling, make(spelling, i)]));
    const run = rerun((spelling) => standIns.get(spelling) ?? nearest(spelling));
    return { standIns, result: await run.catch(() => COMPUTED) };
  }

  const below = await probe((spelling, index) => standIn(spelling, index, -1));
  async function compareWith(other: Probe): Promise<unknown> {
    const merged = mergeResults(stored, below, other, COMPUTED);
    if (merged !== COMPUTED) return merged;
    return mergeResults(stored, below, other, (await probe(nearest)).result);
  }

  const merged = await compareWith(await probe((spelling, index) => standIn(spelling, index, 1)));
  if (merged === COMPUTED) return COMPUTED;
  // Finds a threshold between a number and its rounding. This run may fail on a constraint's
  // bound, which does not show that a step read the number.
  const justAbove = await probe((spelling) => nearest(spelling) * (1 + 2 ** -51));
  return justAbove.result === COMPUTED ? merged : compareWith(justAbove);
}

/** `repeat` is a second result for the rounded numbers, or `COMPUTED` if there is none. */
function mergeResults(stored: unknown, first: Probe, second: Probe, repeat: unknown): unknown {
  const spellings = new Map([...first.standIns].map(([spelling, value]) => [value, spelling]));

  function merge(real: unknown, a: unknown, b: unknown, again: unknown): unknown {
    const spelling = spellings.get(a as number);
    if (spelling && b === second.standIns.get(spelling) && real === nearest(spelling)) {
      return new RawNumber(spelling);
    }
    if (!isContainer(real)) {
      if (equal(real, a) && equal(real, b)) return real;
      // A clock or a random id differs on every run, whatever the numbers.
      const varies = again !== COMPUTED && !equal(real, again);
      return varies && !containsDigitsOf(real, [...first.standIns.keys()]) ? real : COMPUTED;
    }
    const keys = Object.keys(real);
    const matches = (other: unknown): other is Fields =>
      isContainer(other) &&
      Object.keys(other).length === keys.length &&
      keys.every((key) => Object.hasOwn(other, key));
    if (!matches(a) || !matches(b)) return COMPUTED;

    const repeated = matches(again) ? again : undefined;
    const copy = Array.isArray(real) ? [] : {};
    for (const key of keys) {
      const merged = merge(real[key], a[key], b[key], repeated ? repeated[key] : COMPUTED);
      if (merged === COMPUTED) return COMPUTED;
      define(copy, key, merged);
    }
    return copy;
  }

  return merge(stored, first.result, second.result, repeat);
}

/**
 * The stand-ins of the two sides differ in size, order and parity, so that a comparison, a sort or
 * `%` changes the result. They keep the sign, and a fraction stays close, to pass constraints.
 */
function standIn(spelling: string, index: number, side: 1 | -1): number {
  const value = nearest(spelling);
  const size = Math.abs(value);
  const offset = side * (2 * index + (side > 0 ? 1 : 2));
  const near = Math.max(size, 1e-290) * (1 + offset * 2 ** -40);
  const small = SMALL_INTEGER + offset + (hasFraction(spelling) ? 1 / 3 : 0);
  return Math.sign(value) * (size > Number.MAX_SAFE_INTEGER ? small : near);
}

function isContainer(value: unknown): value is Fields {
  return isObject(value) && !(value instanceof Date);
}

function equal(a: unknown, b: unknown): boolean {
  return a instanceof Date && b instanceof Date ? +a === +b : Object.is(a, b);
}

/** Whether a rounded number, or its first digits, can be seen in `value`. */
function containsDigitsOf(value: unknown, spellings: readonly string[]): boolean {
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) return true;
  const text = String(value);
  return spellings.some((spelling) => text.includes(String(nearest(spelling)).slice(0, 12)));
}
