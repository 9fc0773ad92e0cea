import type { Check, Run } from "../types/compiled.js";
import { invalid } from "../engine/failures.js";
import { isRecord, kindOf, read, type Fields } from "../engine/values.js";

/** Stops a walk at a value that is not what the step's type promised. */
export function misshapen(run: Run, length: number, expected: string, value: unknown): never {
  const issue = { path: run.path.slice(0, length), expected, received: kindOf(value) };
  throw invalid("invalid_output", run, [issue]);
}

/** Fails if steps gave one object for several keys of a `Map` or elements of a `Set`. */
export function checkSize(run: Run, length: number, size: number, wanted: number): void {
  if (size === wanted) return;
  const issue = { path: run.path.slice(0, length), expected: "distinct keys" };
  throw invalid("invalid_output", run, [{ ...issue, received: "equal ones" }]);
}

/** `{ ...value }`, for targets that would compile that to `Object.assign` and lose `__proto__`. */
export function copy(value: Fields): Fields {
  return { ...value };
}

type Member = readonly [branch: number, is: Check, keys: readonly string[]];

/**
 * The branch for a value of a union with no discriminant: that of the member which the value
 * fits, and which declares every key that the other fitting members would claim.
 */
export function pick(
  run: Run,
  length: number,
  expected: string,
  value: unknown,
  members: readonly Member[],
): number {
  const fitting = members.filter(([, is]) => is(value, 0));
  if (fitting.length === 0) misshapen(run, length, expected, value);
  const claimed = (member: Member): string[] =>
    member[2].filter((key) => read(value as Fields, key) !== undefined);
  const widest = fitting.filter(([branch, , keys]) =>
    fitting.every((other) => other[0] === branch || claimed(other).every((k) => keys.includes(k))),
  );
  const branches = new Set(widest.map(([branch]) => branch));
  if (branches.size === 1) return widest[0]![0];

  const issue = { path: run.path.slice(0, length), expected: `exactly one of ${expected}` };
  throw invalid("invalid_input", run, [{ ...issue, received: "a value that fits several" }]);
}

/** A copy with a version field written, if that has one of the values that it `replaces`. */
export function writeVersion(
  value: unknown,
  [key, ...inner]: readonly string[],
  version: unknown,
  replaces: readonly unknown[],
): unknown {
  if (key === undefined) return replaces.includes(value) ? version : value;
  if (!isRecord(value)) return value;
  const old = read(value, key);
  const next = writeVersion(old, inner, version, replaces);
  return Object.is(next, old) ? value : { ...value, [key]: next };
}
