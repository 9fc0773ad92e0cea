import { expect, test } from "vitest";
import { build } from "../../support/compile";
import { frozen } from "../../support/data";
import { FROM_1, TREE, box, migrated, nest, old } from "../../support/models";

const orders = (create, step) => `
  interface ItemV1 extends Version<"Item", "1.0.0"> { name: string }
  interface ItemV2 extends Version<"Item", "2.0.0"> { name: string; price: number }
  interface OrderV1 extends Version<"Order", "1.0.0"> { items: Map<string, ItemV1[]> }
  interface OrderV2 extends Version<"Order", "2.0.0"> { lines: Map<string, ItemV2[]> }
  interface Context { price(name: string): number }
  export const { Order } = ${create}<ItemV1 | ItemV2 | OrderV1 | OrderV2, Context>({
    Item: { "1.0.0 -> 2.0.0": ${step} },
    Order: { "1.0.0 -> 2.0.0": ({ items }) => ({ lines: items }) },
  });`;
const PRICED = "({ ...item, price: context.price(item.name) })";
const order = (...names) => frozen({ items: new Map([["k", names.map((name) => ({ name }))]]) });
const context = { price: (name) => (name === "boom" ? JSON.parse("{") : name.length) };
const options = { ...FROM_1, context };
const priced = {
  lines: new Map([
    [
      "k",
      [
        { name: "a", price: 1 },
        { name: "bb", price: 2 },
      ],
    ],
  ]),
};

test("the context reaches nested steps", () => {
  const { Order } = build(orders("createMigrator", `(item, context) => ${PRICED}`));
  expect(Order.migrate(order("a", "bb"), options)).toEqual(priced);
});

test.each([
  ["an async function", `async (item, context) => ${PRICED}`],
  ["a plain value", `(item, context) => ${PRICED}`],
  [
    "a bare thenable",
    `(item, context) => ({ then(resolve: (item: Fields<ItemV2>) => void) { resolve(${PRICED}); } })`,
  ],
])("a step may give %s", async (_, step) => {
  const { Order } = build(orders("createAsyncMigrator", step));
  await expect(Order.migrate(order("a", "bb"), options)).resolves.toEqual(priced);
  await expect(Order.migrate(null, options)).rejects.toMatchObject({ code: "invalid_input" });

  // Concurrent calls keep their own paths.
  const failing = [order("a", "boom"), order("boom"), order("a", "a", "boom")];
  const results = await Promise.all(failing.map((each) => Order.safeMigrate(each, options)));
  expect(results.map(({ error }) => [error.code, error.model, ...error.path])).toEqual(
    [1, 0, 2].map((index) => ["step_failed", "Item", "lines", "k", index]),
  );
});

test("steps run one at a time, in the order of a sync migrator", async () => {
  const { migrator, log } = build(`${TREE}
    export const log: string[] = [];
    export const migrator = createAsyncMigrator<TreeV1 | TreeV2>({
      Tree: {
        async "1.0.0 -> 2.0.0"({ name, children }) {
          log.push(name);
          await null;
          log.push(name.toUpperCase());
          return { label: name, children };
        },
      },
    });`);
  const node = (name, ...children) => ({ name, children });
  await migrator.Tree.migrate(node("a", node("b", node("c")), node("d")), FROM_1);
  expect(log.join("")).toBe("aAbBcCdD");

  const deep = nest(1000, node("a"), (child) => node("a", child));
  expect((await migrator.Tree.safeMigrate(deep, FROM_1)).ok).toBe(true);
});

test("a step that ends in then", async () => {
  const step = "(box) => Promise.resolve(1).then((n) => ({ ...box, n }))";
  const source = box({ before: "x: $", after: "x: $; n: number", step });
  const { Box } = build(source.replace("createMigrator", "createAsyncMigrator")).migrator;
  expect(await Box.migrate({ x: old("a") }, FROM_1)).toEqual({ x: migrated("a"), n: 1 });
});
