import * as fc from "./fast-check.js";
import { complexityOf } from "../report.js";
import { distinct, type Source } from "./source.js";

// A combined source has one edge value, built from the simplest edge of each part.

export function either(sources: Source[]): Source | undefined {
  if (sources.length <= 1) return sources[0];
  const simplest = sources
    .map(({ edges: [value] }) => ({ value, complexity: complexityOf(value) }))
    .reduce((best, each) => (each.complexity < best.complexity ? each : best));
  return { random: fc.oneof(...sources.map(({ random }) => random)), edges: [simplest.value] };
}

export function all<Value>(sources: (Source<Value> | undefined)[]): Source<Value[]> | undefined {
  if (!sources.every((source) => source !== undefined)) return undefined;
  return {
    random: fc.tuple(...sources.map(({ random }) => random)),
    edges: [sources.map(({ edges }) => edges[0]!)],
  };
}

export function many<Value>(
  element: Source<Value> | undefined,
  extraElements: number,
  { least = 0, most = Infinity, unique = false } = {},
): Source<Value[]> {
  if (!element) return { random: fc.constant([]), edges: [[]] };
  const maxLength = Math.max(least, Math.min(most, least + extraElements));
  const edges = [Array.from({ length: least }, () => element.edges[0]!)];
  if (!unique) return { random: fc.array(element.random, { minLength: least, maxLength }), edges };

  // Draws extra and drops duplicates: `uniqueArray` hangs if the type has too few values.
  const oversampled = fc.array(element.random, {
    minLength: 8 * least,
    maxLength: 8 * least + maxLength,
  });
  return { random: oversampled.map((items) => distinct(items).slice(0, maxLength)), edges };
}

export function convert<From, To>(
  { random, edges }: Source<From>,
  to: (value: From) => To,
): Source<To> {
  return { random: random.map(to), edges: edges.map(to) };
}
