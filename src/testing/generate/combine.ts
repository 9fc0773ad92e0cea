import * as fc from "fast-check";
import { bulkOf } from "../report.js";
import { distinct, type Source } from "./source.js";

// Of the edges of its parts, a combined source keeps only the simplest.

export function either(sources: Source[]): Source | undefined {
  if (sources.length <= 1) return sources[0];
  const simplest = sources
    .map(({ edges: [value] }) => ({ value, bulk: bulkOf(value) }))
    .reduce((best, each) => (each.bulk < best.bulk ? each : best));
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
  spare: number,
  { least = 0, most = Infinity, unique = false } = {},
): Source<Value[]> {
  if (!element) return { random: fc.constant([]), edges: [[]] };
  const maxLength = Math.max(least, Math.min(most, least + spare));
  const edges = [Array.from({ length: least }, () => element.edges[0]!)];
  if (!unique) return { random: fc.array(element.random, { minLength: least, maxLength }), edges };

  // Draws plenty and drops the repeats: `uniqueArray` hangs if the type has too few values.
  const plenty = fc.array(element.random, {
    minLength: 8 * least,
    maxLength: 8 * least + maxLength,
  });
  return { random: plenty.map((items) => distinct(items).slice(0, maxLength)), edges };
}

export function convert<From, To>(
  { random, edges }: Source<From>,
  to: (value: From) => To,
): Source<To> {
  return { random: random.map(to), edges: edges.map(to) };
}
