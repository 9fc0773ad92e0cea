/**
 * Carries numbers that a double cannot hold through steps that know only doubles. The record is
 * migrated with each such number rounded, and again with stand-ins for it. Where a result
 * holds the stand-ins, the number was only carried. Any other difference was computed from it.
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
  let culprit = numbers.length === 1 ? numbers[0] : undefined;
  for (const number of culprit ? [] : numbers.slice(0, 8)) {
    if ((await compareRuns(stored, [number], rerun)) === COMPUTED) culprit ??= number;
  }
  const { path } = culprit ?? numbers[0]!;
  throw new JsonError(
    "inexact_number",
    `The number at ${formatPath(path)}${culprit ? "" : ", or another like it,"} has more digits ` +
      "than a double holds, and the migration does more than carry it. Store it as a string.",
    { path },
  );
}

const COMPUTED = Symbol("computed");

async function compareRuns(stored: unknown, numbers: Inexact[], rerun: Rerun): Promise<unknown> {
  const standIns = (make: (spelling: string, index: number) => number): Map<string, number> =>
    new Map(numbers.map(({ spelling }, index) => [spelling, make(spelling, index)]));
  const first = standIns((spelling, index) => standIn(spelling, index, -1));
  const spellings = new Map([...first].map(([spelling, value]) => [value, spelling]));
  const run = (values?: Map<string, number>): Promise<unknown> =>
    rerun((spelling) => values?.get(spelling) ?? nearest(spelling)).catch(() => COMPUTED);
  const below = await run(first);
  let second = standIns((spelling, index) => standIn(spelling, index, 1));

  function merge(real: unknown, a: unknown, b: unknown, again: unknown): unknown {
    const spelling = spellings.get(a as number);
    if (spelling !== undefined && b === second.get(spelling) && real === nearest(spelling)) {
      return new RawNumber(spelling);
    }
    if (!isContainer(real)) {
      if (equal(real, a) && equal(real, b)) return real;
      // A clock or a random id differs on every run, whatever the numbers.
      const varies = again !== COMPUTED && !equal(real, again);
      return varies && !shows(real, numbers) ? real : COMPUTED;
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

  async function against(probe: unknown): Promise<unknown> {
    const merged = merge(stored, below, probe, COMPUTED);
    return merged === COMPUTED ? merge(stored, below, probe, await run()) : merged;
  }

  const merged = await against(await run(second));
  if (merged === COMPUTED) return COMPUTED;
  // A threshold may lie between a number and its rounding. Failing there, as on a bound, says nothing.
  second = standIns((spelling) => nearest(spelling) * (1 + 2 ** -51));
  const beyond = await run(second);
  return beyond === COMPUTED ? merged : against(beyond);
}

/**
 * The two sides lie below and above, in opposite orders, one odd and one even, so that comparing,
 * sorting and `%` all show. Each keeps the sign, and a fraction stays close, to pass constraints.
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
function shows(value: unknown, numbers: Inexact[]): boolean {
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) return true;
  const text = String(value);
  return numbers.some(({ spelling }) => text.includes(String(nearest(spelling)).slice(0, 12)));
}
