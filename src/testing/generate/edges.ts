import { sample } from "./fast-check.js";
import type { Layout, LayoutId, ListLayout, ObjectLayout } from "../../types/compiled.js";
import { passesCheck } from "../../engine/validation.js";
import { distinct } from "./source.js";
import type { Sources } from "./sources.js";

/**
 * Values of a type among which each union member, each optional field and each edge value of a leaf
 * occurs, however deep it lies. Each is the simplest value but for one place, so chance plays no
 * part and their number grows only with the size of the type.
 */
export function edgesOf(sources: Sources, root: LayoutId): unknown[] {
  const { scope, long } = sources;
  const entered = new Set<Layout>();
  const simplest = (id: LayoutId): unknown => sources.of(id)?.edges[0];

  function visit(id: LayoutId): unknown[] {
    const layout = scope.layouts[id]!;
    const edges = sources.of(id)?.edges;
    if (!edges) return [];
    if (layout.kind === "union") return layout.members.flatMap(visit);
    if (entered.has(layout)) return [...edges];
    if (layout.kind === "object" || layout.recursive) entered.add(layout);
    return [
      ...edges,
      ...variants(layout, edges[0]).filter((each) => passesCheck(scope, layout, each)),
    ];
  }

  function variants(layout: Layout, base: unknown): unknown[] {
    switch (layout.kind) {
      case "object":
        return objects(layout, base as object);
      case "list":
        return lists(layout, base as unknown[]);
      case "set":
        return visit(layout.element).map((element) => new Set([...(base as []), element]));
      case "map":
        return entries(layout.key, layout.value).map((entry) => new Map([...(base as []), entry]));
      default:
        return [];
    }
  }

  function entries(key: LayoutId, value: LayoutId): (readonly [unknown, unknown])[] {
    if (!sources.of(key) || !sources.of(value)) return [];
    return [
      ...visit(value).map((each) => [simplest(key), each] as const),
      ...visit(key).map((each) => [each, simplest(value)] as const),
    ];
  }

  function objects({ fields, indexes = [] }: ObjectLayout, base: object): unknown[] {
    const present = fields.filter(([, type]) => sources.of(type));
    const changes = [
      ...fields.flatMap(([key, type]) => visit(type).map((value) => [key, value] as const)),
      ...indexes.flatMap(([key, value]) => entries(key, value)),
    ];
    return [
      ...changes.map(([key, value]) => ({ ...base, [key as string]: value })),
      { ...base, ...Object.fromEntries(present.map(([key, type]) => [key, simplest(type)])) },
    ];
  }

  function lists({ head = [], rest, tail = [], tags }: ListLayout, base: unknown[]): unknown[] {
    const start = head.map((id, index) => (index < base.length ? base[index] : simplest(id)));
    const middle = base.slice(head.length, base.length - tail.length);
    const end = base.slice(base.length - tail.length);
    const replaced = (index: number, id: LayoutId): unknown[] =>
      visit(id).map((value) =>
        [...base, ...start.slice(base.length, index + 1)].map((each, i) =>
          i === index ? value : each,
        ),
      );
    const fixed = [
      ...head.flatMap((id, index) => replaced(index, id)),
      ...tail.flatMap((id, index) => replaced(base.length - tail.length + index, id)),
    ];
    const element = rest !== undefined && sources.of(rest);
    if (!element) return fixed;

    const length = Math.min(Number(tags?.maxItems ?? Infinity), Math.max(2, long.list));
    const count = Math.max(0, length - head.length - tail.length);
    const longest = tags?.uniqueItems
      ? distinct(sample(element.random, { seed: 0, numRuns: 8 * count })).slice(0, count)
      : Array.from({ length: count }, () => element.edges[0]);
    const middles = [...visit(rest).map((value) => [value, ...middle.slice(1)]), longest];
    return [...fixed, ...middles.map((each) => [...start, ...each, ...end])];
  }

  return distinct(visit(root));
}
