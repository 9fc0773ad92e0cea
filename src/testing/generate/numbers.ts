import { bigInt, integer, oneof, type Arbitrary } from "./fast-check.js";
import type { Source } from "./source.js";

interface Tags<Bound> {
  readonly type?: string;
  readonly minimum?: Bound;
  readonly maximum?: Bound;
  readonly exclusiveMinimum?: Bound;
  readonly exclusiveMaximum?: Bound;
  readonly multipleOf?: Bound;
}

const SAFE = Number.MAX_SAFE_INTEGER;

const RANGES: Readonly<Record<string, readonly [number, number]>> = {
  int32: [-(2 ** 31), 2 ** 31 - 1],
  uint32: [0, 2 ** 32 - 1],
  int64: [-SAFE, SAFE],
  uint64: [0, SAFE],
};

/** Unless a tag says more, numbers stay safe: near 1e308 any arithmetic at all would be a fault. */
export function numbers(tags: Tags<number>): Source<number> {
  const range = RANGES[tags.type ?? ""];
  const [floor, ceiling] = range ?? [-SAFE, SAFE];
  const lower = tags.minimum ?? tags.exclusiveMinimum;
  const upper = tags.maximum ?? tags.exclusiveMaximum;
  const low = lower ?? Math.min(floor, 2 * (upper ?? 0));
  const high = upper ?? Math.max(ceiling, 2 * (lower ?? 0));
  const unit = tags.multipleOf ?? (range && 1);

  // Adding 0 turns -0, which JSON does not keep, into 0.
  const snap = (value: number, step = 1): number => Math.round(value / step) * step + 0;
  const between = (from: number, to: number): Arbitrary<number> =>
    integer({ min: 0, max: 1e6 }).map((n) => from * (1 - n / 1e6) + to * (n / 1e6));
  const centre = Math.min(Math.max(0, low), high);
  const near = (reach: number): Arbitrary<number> =>
    between(Math.max(low, centre - reach), Math.min(high, centre + reach));

  // Beyond the safe integers, adding 1 changes nothing.
  const step = unit ?? Math.max(1, Math.abs(centre) * Number.EPSILON);
  const around = (value: number): number[] => [0, step, -step].map((by) => snap(value, step) + by);
  const everyday = [...around(centre), centre, centre + 0.5, centre - 0.5];
  return {
    random: oneof(
      near(10 * step).map((value) => snap(value, step)),
      near(1000 * step).map((value) => snap(value, step)),
      near(1000).map((value) => (unit ? snap(value, unit) : Math.round(value * 100) / 100 + 0)),
      between(low, high).map((value) => (unit ? snap(value, unit) : value + 0)),
    ),
    edges: [...everyday, low, high, ...[lower, upper].flatMap((x) => (x ? around(x) : []))],
  };
}

export function bigints(tags: Tags<bigint | number>): Source<bigint> {
  const [lower, upper, step = 1n] = [
    tags.minimum ?? tags.exclusiveMinimum,
    tags.maximum ?? tags.exclusiveMaximum,
    tags.multipleOf,
  ].map((bound) => (bound === undefined ? undefined : BigInt(bound)));
  const span = 2n ** 63n;
  const low = lower ?? (tags.type === "uint64" ? 0n : (upper && upper < 0n ? upper : 0n) - span);
  const high = upper ?? (low > 0n ? low : 0n) + span - 1n;

  const snap = (value: bigint): bigint => (step ? value - (value % step) : value);
  const around = (value: bigint): bigint[] => [0n, step, -step].map((by) => snap(value) + by);
  const inRange = (value: bigint): boolean => low <= value && value <= high;
  return {
    random: bigInt({ min: low, max: high < low ? low : high }).map(snap),
    edges: [0n, low, high].flatMap(around).filter(inRange),
  };
}
