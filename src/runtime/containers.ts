import type { BoundStep } from "../engine/step-results.js";
import { isObject, isRecord, read, type Fields } from "../engine/values.js";
import type { Layout, LayoutId } from "../types/compiled.js";

export type Key = string | number;

/** The members of a type that a value is of. */
function containersFor(layouts: readonly Layout[], id: LayoutId, value: unknown): Layout[] {
  const kind = Array.isArray(value)
    ? "list"
    : value instanceof Map
      ? "map"
      : value instanceof Set
        ? "set"
        : isRecord(value) && "object";
  const type = layouts[id]!;
  const all = (type.kind === "union" ? type.members : [id]).map((id) => layouts[id]!);
  if (all.some((layout) => layout.kind === "opaque" && layout.is(value, 0))) return [];
  const members = all.filter((layout) => layout.kind === kind);
  return members.length > 1 ? members.filter((layout) => layout.is(value, 0)) : members;
}

/** The objects that a container holds in its declared places, each with its key and its type. */
function declaredParts(
  layouts: readonly Layout[],
  layout: Layout,
  value: unknown,
): [Key, object, LayoutId][] {
  let parts: [Key, unknown, LayoutId | undefined][] = [];
  if (layout.kind === "object") {
    parts = Object.keys(value as Fields).map((key) => [
      key,
      read(value as Fields, key),
      layout.fields.find((field) => field[0] === key)?.[1] ??
        layout.indexes?.find(([id]) => layouts[id]!.is(key, 0))?.[1],
    ]);
  } else if (layout.kind === "list") {
    const { head = [], rest, tail = [] } = layout;
    const tailStart = (value as unknown[]).length - tail.length;
    parts = (value as unknown[]).map((each, i) => [
      i,
      each,
      head[i] ?? tail[i - tailStart] ?? rest,
    ]);
  } else if (layout.kind === "set") {
    parts = [...(value as Set<unknown>)].map((each, i) => [i, each, layout.element]);
  } else if (layout.kind === "map") {
    parts = [...(value as Map<unknown, unknown>)].flatMap(([key, each], i): typeof parts => {
      const segment = typeof key === "string" || typeof key === "number" ? key : i;
      return [
        [segment, key, layout.key],
        [segment, each, layout.value],
      ];
    });
  }
  return parts.filter(
    (part): part is [Key, object, LayoutId] => isObject(part[1]) && part[2] !== undefined,
  );
}

export interface Found {
  readonly value: object;
  readonly layout: Layout;
  readonly key: Key | undefined;
  readonly holder: Found | undefined;
}

/** The containers that one version of a step's model declares in `root`, outer ones first. */
export function containersIn(step: BoundStep, version: string, root: unknown): Found[] {
  const { layouts, models, resetCache } = step.scope();
  const { versions } = models.get(step.step.model)!.compiled;
  resetCache?.();
  const found: Found[] = [];
  const add = (value: unknown, id: LayoutId, key?: Key, holder?: Found): void => {
    // A cycle would never end. The validation of the result reports it.
    for (let outer = holder; outer; outer = outer.holder) if (outer.value === value) return;
    for (const layout of containersFor(layouts, id, value))
      found.push({ value: value as object, layout, key, holder });
  };
  add(root, versions.find((each) => each.version === version)!.layout);
  for (const holder of found) {
    for (const [key, value, id] of declaredParts(layouts, holder.layout, holder.value))
      add(value, id, key, holder);
  }
  return found;
}
