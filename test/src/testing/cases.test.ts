import { testMigration } from "instar/testing";
import { describe, expect, test } from "vitest";
import { build } from "../../support/compile";
import { change } from "./support";

const UP = { from: "1.0.0", to: "2.0.0" };

const { migrator } = build(`
  interface AddressV1 extends Version<"Address", "1.0.0"> { street: string; city: string }
  interface AddressV2 extends Fields<AddressV1>, Version<"Address", "2.0.0"> { postal_code: string }
  interface UserV1 extends Version<"User", "1.0.0"> { name: string; address?: AddressV1 | null }
  interface UserV2 extends Version<"User", "2.0.0"> { name: string; address: AddressV2 | null }
  interface ItemV1 extends Version<"Item", "1.0.0"> { name: string; price: number }
  interface ItemV2 extends Fields<ItemV1>, Version<"Item", "2.0.0"> { currency: string }
  interface OrderV1 extends Version<"Order", "1.0.0"> { order_id: string; items: ItemV1[] }
  interface OrderV2 extends Version<"Order", "2.0.0"> { order_id: string; items: ItemV2[] }
  type Models = AddressV1 | AddressV2 | UserV1 | UserV2 | ItemV1 | ItemV2 | OrderV1 | OrderV2;
  export const migrator = createMigrator<Models>({
    Address: { "1.0.0 -> 2.0.0": (address) => ({ ...address, postal_code: "00000" }) },
    User: { "1.0.0 -> 2.0.0": (user) => ({ ...user, address: user.address ?? null }) },
    Item: {
      "1.0.0 -> 2.0.0": (item) => {
        if (item.price < 0) throw new RangeError("negative price");
        return { ...item, currency: "USD" };
      },
    },
    Order: { "1.0.0 -> 2.0.0": (order) => order },
  });`);

describe("with the values of pyrmute's guide", () => {
  test("a nested model, there and missing", () => {
    const address = { street: "123 Main", city: "NYC" };
    const result = testMigration(migrator.User, {
      ...UP,
      cases: [
        {
          input: { name: "Alice", address },
          expected: { name: "Alice", address: { ...address, postal_code: "00000" } },
        },
        { input: { name: "Bob" }, expected: { name: "Bob", address: null } },
      ],
    });
    expect(result).toMatchObject({ ok: true, failures: [] });
    result.assertAllPassed();
  });

  test("a list of models, full and empty", () => {
    const widget = { name: "Widget", price: 9.99 };
    const gadget = { name: "Gadget", price: 19.99 };
    const items = [
      { ...widget, currency: "USD" },
      { ...gadget, currency: "USD" },
    ];
    const result = testMigration(migrator.Order, {
      ...UP,
      cases: [
        {
          input: { order_id: "ORD-1", items: [widget, gadget] },
          expected: { order_id: "ORD-1", items },
        },
        { input: { order_id: "ORD-2", items: [] }, expected: { order_id: "ORD-2", items: [] } },
      ],
    });
    expect(result).toMatchObject({ ok: true, failures: [] });
    result.assertAllPassed();
  });
});

test("every failing case is listed, with its path", () => {
  const order = (...items) => ({ order_id: "1", items });
  const pen = { name: "Pen", price: 1 };
  const result = testMigration(migrator.Order, {
    from: "1.0.0",
    cases: [
      { input: order(pen), expected: order({ ...pen, currency: "EUR" }) },
      { input: order(), expected: order() },
      { name: "a refund", input: order(pen, { ...pen, price: -1 }), expected: order() },
      { input: { items: [] }, expected: order() },
    ],
  });
  expect(result.ok).toBe(false);
  expect(result.failures).toMatchObject([
    { index: 0, path: ["items", 0, "currency"], actual: order({ ...pen, currency: "USD" }) },
    { index: 2, path: ["items", 1], name: "a refund", error: { code: "step_failed" } },
    { index: 3, path: ["order_id"], error: { code: "invalid_input" } },
  ]);
  const message = `Order 1.0.0 -> 2.0.0 failed 3 of 4 cases:
- cases[0]: differs at $.items[0].currency: expected "EUR", got "USD".
- a refund: Item 1.0.0 -> 2.0.0: the step threw at $.items[1]; see the cause.
  Cause: RangeError: negative price
- cases[3]: Order 1.0.0 -> 2.0.0: invalid input at $.order_id: expected string, got nothing.`;
  expect(result.assertAllPassed).toThrow(
    expect.objectContaining({ message, cause: result.failures[1].error }),
  );
});

describe("comparison", () => {
  const { Doc } = build(change("unknown", "unknown", "(doc) => doc")).migrator;
  const pathOf = (x, expected) =>
    testMigration(Doc, { ...UP, cases: [{ input: { x }, expected: { x: expected } }] }).failures[0]
      ?.path;
  const map = (object) => new Map(Object.entries(object));
  const keyed = (...values) => new Map(values.map((value) => [{ id: 1 }, value]));
  const loop = () => {
    const value = {};
    return Object.assign(value, { value });
  };

  test.each([
    [
      { a: 1, b: 2 },
      { b: 2, a: 1, c: undefined },
    ],
    [new Date(5), new Date(5)],
    [map({ a: [1], b: 2 }), map({ b: 2, a: [1] })],
    [keyed(1, 2), keyed(2, 1)],
    [new Set([{ a: 1 }, undefined]), new Set([undefined, { a: 1 }])],
    [Buffer.of(1), Uint8Array.of(1)],
    [new URL("https://a.test"), new URL("https://a.test")],
    [loop(), loop()],
    [NaN, NaN],
  ])("%o equals %o", (a, b) => expect(pathOf(a, b)).toBeUndefined());

  test.each([
    [{ a: 1 }, {}, ["a"]],
    [{ a: null }, {}, ["a"]],
    [JSON.parse('{"__proto__":{}}'), {}, ["__proto__"]],
    [[1, 2], [1], [1]],
    [[undefined], [], []],
    [[], {}, []],
    [1, 1n, []],
    [new Date(5), new Date(6), []],
    [map({ a: { b: 1 } }), map({ a: { b: 2 } }), ["a", "b"]],
    [map({ a: 1 }), map({}), []],
    [new Set([{}, {}, 1]), new Set([{}, 1, 2]), []],
    [Uint8Array.of(1, 2), Uint8Array.of(1, 3), [1]],
    [Uint8Array.of(1).buffer, Uint8Array.of(2).buffer, [0]],
    [/a/, /b/, []],
  ])("%o differs from %o", (a, b, path) => {
    expect([pathOf(a, b), pathOf(b, a)]).toEqual([
      ["x", ...path],
      ["x", ...path],
    ]);
  });
});

test("a step that changes its input cannot change what is expected", () => {
  const { Doc } = build(change("number[]", "number[]", "(doc) => (doc.x.push(1), doc)")).migrator;
  const doc = { x: [] };
  const result = testMigration(Doc, { ...UP, cases: [{ input: doc, expected: doc }] });
  expect([result.ok, doc]).toEqual([false, { x: [] }]);
});

test("an async migrator gives a promise, and its steps get the context", async () => {
  const source = change("number", "number", "async (doc, rate) => ({ x: doc.x * rate })");
  const { Doc } = build(
    source.replace("createMigrator<DocV1 | DocV2>", "createAsyncMigrator<DocV1 | DocV2, number>"),
  ).migrator;
  const cases = [6, 7].map((x) => ({ input: { x: 2 }, expected: { x } }));
  await expect(testMigration(Doc, { ...UP, context: 3, cases })).resolves.toMatchObject({
    failures: [{ index: 1, actual: { x: 6 } }],
  });
});

test("misuse throws", () => {
  expect(() => testMigration(migrator, { ...UP, cases: [] })).toThrow(
    "testMigration takes one model of a migrator, such as migrator.User.",
  );
  for (const cases of [undefined, [], [[{}, {}]], [null]]) {
    expect(() => testMigration(migrator.User, { ...UP, cases })).toThrow(
      "testMigration needs one or more cases, each { input, expected }.",
    );
  }
});
