import { constant, constantFrom, oneof, sample, stringify, type Arbitrary } from "./fast-check.js";
import { complexityOf } from "../report.js";

/** The values of one type. */
export interface Source<Value = unknown> {
  readonly random: Arbitrary<Value>;
  /** Values that must be tried, the simplest first. */
  readonly edges: readonly Value[];
}

/** Sample sizes to try in turn: a tightly constrained type needs many draws. */
const PROBES = [16, 2000];
const RETRIES = 10;

/**
 * Narrows a source to its valid values, or gives `undefined` if it seems to have none. fast-check's
 * own `filter` would then never return.
 */
export function filterValid(
  source: Source,
  isValid: (value: unknown) => boolean,
): Source | undefined {
  const edges = distinct(source.edges).filter(isValid);
  for (const numRuns of PROBES) {
    if (edges.length > 0) break;
    const found = sample(source.random, { seed: 0, numRuns }).filter(isValid);
    edges.push(
      ...distinct(found)
        .sort((a, b) => complexityOf(a) - complexityOf(b))
        .slice(0, 3),
    );
  }
  if (edges.length === 0) return undefined;

  const known = constantFrom(...edges);
  const draw = (retries: number): Arbitrary<unknown> =>
    source.random.chain((value) => {
      if (isValid(value)) return constant(value);
      return retries > 0 ? draw(retries - 1) : known;
    });
  return { random: oneof({ arbitrary: draw(RETRIES), weight: 3 }, known), edges };
}

export function distinct<Value>(values: readonly Value[]): Value[] {
  return [...new Map(values.map((value) => [keyOf(value), value])).values()];
}

/** What fast-check cannot print, such as an `ArrayBuffer`, is compared by identity. */
function keyOf(value: unknown): unknown {
  const text = stringify(value);
  return text.includes("[object ") ? value : text;
}
