import type { Layout, LayoutId } from "../../types/compiled.js";
import type { Path } from "../../types/error.js";
import type { Sources } from "./sources.js";

/** A place for which no valid value was found, so that steps went untested on it. */
export interface Gap {
  /** `0` stands for any element, and `"*"` for any key. */
  readonly path: Path;
  readonly expected: string;
}

/** The innermost types within `root` that have no source, in optional places too. */
export function gapsOf(sources: Sources, root: LayoutId): Gap[] {
  const { layouts } = sources.scope;
  const paths = new Map<LayoutId, Path>([[root, []]]);
  for (const [id, path] of paths) {
    for (const [part, ...keys] of partsOf(layouts[id]!)) {
      if (!paths.has(part)) paths.set(part, [...path, ...keys]);
    }
  }

  const gapAt = (id: LayoutId): Gap => ({ path: paths.get(id)!, expected: layouts[id]!.expected });
  const isMissing = (id: LayoutId): boolean => !sources.of(id);
  const isCause = (id: LayoutId): boolean => {
    const layout = layouts[id]!;
    // A union fails only through its members. With none it is `never`, which needs no value.
    if (layout.kind === "union") return false;
    return layout.counted === 1 || !partsOf(layout).some(([part]) => isMissing(part));
  };
  const causes = [...paths.keys()].filter((id) => isMissing(id) && isCause(id));
  // Report a recursive type only if there is no other cause.
  const plain = causes.filter((id) => !layouts[id]!.counted);
  const gaps = plain.length > 0 ? plain : causes;
  return (gaps.length === 0 && isMissing(root) ? [root] : gaps).map(gapAt);
}

type Part = readonly [type: LayoutId, ...keys: Path];

function partsOf(layout: Layout): Part[] {
  switch (layout.kind) {
    case "union":
      return layout.members.map((id) => [id]);
    case "object":
      return [
        ...layout.fields.map(([key, id]): Part => [id, key]),
        ...(layout.indexes ?? []).flat().map((id): Part => [id, "*"]),
      ];
    case "list":
      return [layout.head ?? [], layout.rest ?? [], layout.tail ?? []]
        .flat()
        .map((id, i) => [id, i]);
    case "map":
      return [layout.key, layout.value].map((id) => [id, "*"]);
    case "set":
      return [[layout.element, 0]];
    default:
      return [];
  }
}
