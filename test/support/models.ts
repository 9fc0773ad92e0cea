/** A child model whose step leaves a trace each time that it runs. */
export const ITEM = `
  interface ItemV1 extends Version<"Item", "1.0.0"> { name: string }
  interface ItemV2 extends Version<"Item", "2.0.0"> { name: string; currency: string }
  const Item = {
    "1.0.0 -> 2.0.0": (item: ItemV1) => ({ ...item, name: item.name + "!", currency: "USD" }),
  };`;

export const old = (name) => ({ name });
export const migrated = (name) => ({ name: `${name}!`, currency: "USD" });

export const FROM_1 = { from: "1.0.0" };

/**
 * A `Box` of two versions around `ITEM`. In `before`, `$` is `ItemV1`; in `after`, `ItemV2`.
 */
export function box({ before, after = before, step = "(box) => box", extra = "", options = "" }) {
  return `${ITEM} ${extra}
    interface BoxV1 extends Version<"Box", "1.0.0"> { ${before.replace(/\$(?!\{)/g, "ItemV1")} }
    interface BoxV2 extends Version<"Box", "2.0.0"> { ${after.replace(/\$(?!\{)/g, "ItemV2")} }
    export const migrator = createMigrator<ItemV1 | ItemV2 | BoxV1 | BoxV2>({
      Item,
      Box: { "1.0.0 -> 2.0.0": ${step} },
    }, ${options});`;
}

/** A `Doc` of one version with these fields. */
export function doc(fields, { extra = "", options = "" } = {}) {
  return `${extra}
    interface DocV1 extends Version<"Doc", "1.0.0"> { ${fields} }
    export const migrator = createMigrator<DocV1>({}, ${options});`;
}

export const TREE = `
  interface TreeV1 extends Version<"Tree", "1.0.0"> { name: string; children: TreeV1[] }
  interface TreeV2 extends Version<"Tree", "2.0.0"> { label: string; children: TreeV2[] }
  const Tree = { "1.0.0 -> 2.0.0": ({ name, ...tree }: TreeV1) => ({ label: name, ...tree }) };`;

/** `leaf`, wrapped until it is `depth` levels in all. */
export function nest(depth, leaf, wrap) {
  let value = leaf;
  for (let level = 1; level < depth; level++) value = wrap(value);
  return value;
}
