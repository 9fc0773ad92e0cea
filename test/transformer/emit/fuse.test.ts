// The differential test covers containers and keys. These cover what a step's body may say.
import { describe, expect, test } from "vitest";
import { build } from "../../support/compile";
import { frozen } from "../../support/data";
import { compare } from "../../support/fused";
import { FROM_1, TREE, box, nest, old } from "../../support/models";

const before = "s: string; n: number; o?: { k?: string }; list: string[]";
const RECORDS = frozen([
  { s: "a b", n: 2, o: { k: "k" }, list: ["x", "y"] },
  { s: "", n: -0, o: {}, list: [] },
  { s: " Z ", n: -1.5, list: ["z"] },
]);
const extra = `
  const RATE = 100; const UNIT = "cm"; enum Size { Small = "s" }
  let counter = 0; const next = () => counter++; const TABLE = { a: 1 };
  const CHANGED = { a: 1 }; CHANGED.a++;
  function cents(n: number) { const exact = n * RATE; return Math.round(exact); }
  const fact = (n: number): number => (n < 2 ? 1 : n * fact(n - 1));`;
const withResult = (step) => box({ before, after: `${before}; r?: unknown`, step, extra });

describe("steps that are fused", () => {
  test.each([
    "v.n * RATE - -1",
    "(-2) ** 2 + -v.n",
    "1 / v.n",
    "`${v.s}-${v.n}${UNIT}`",
    "[Size.Small, v.s, null, undefined]",
    'v.s || "none"',
    "v.n && v.s",
    'v.o?.k ?? "none"',
    "v.n > 0 ? { up: v.n } : [v.n]",
    '!v.s === (typeof v.o === "object")',
    'v.s.trim().toUpperCase().split(" ")[1]',
    'v.list.join("+") + v.list.length',
    "Math.round(v.n) + Number(v.s) + String(v.n)",
    "new Date(v.n)",
    "TABLE.a",
    "cents(v.n)",
    "[...v.list].sort()",
    "v.list.filter((each) => each > v.s).map((each) => each + UNIT)",
    "v.o?.k?.trim().length",
    '{ a: 1, ...{ b: v.n, c: 2 }, c: v.s, "7": 0 }',
  ])("r: %s", (expression) => {
    const source = withResult(`(v) => ({ ...v, r: ${expression} })`);
    expect(compare(source, RECORDS)).toEqual([true, true, true]);
  });

  test.each([
    '({ list: [first = "none"], list, ...v }) => ({ ...v, list, r: first })',
    '(v) => { const [a, b] = v.s.split(" "); return { r: b ?? a, ...v }; }',
    "function ({ o = {}, ...v }) { return { o, ...v }; }",
    "(v) => ({ o: {}, ...v })",
  ])("%s", (step) => {
    expect(compare(withResult(step), RECORDS)).toEqual([true, true, true]);
  });
});

describe("steps that are left alone", () => {
  test.each([
    "next()",
    "counter",
    "CHANGED.a",
    "fact(3)",
    "Date.now() > 0",
    "Math.random() < 2",
    "v.list.sort()",
    "v.list.map((each) => each + next())",
  ])("r: %s", (expression) => {
    const source = withResult(`(v) => ({ ...v, r: ${expression} })`);
    expect(compare(source, RECORDS)).toEqual([false, false, false]);
  });

  test("a shadowed built-in", () => {
    const source = withResult("(v) => ({ ...v, r: String(v.n) })").replace(
      "const RATE",
      "let String = (n: number) => [n]; const RATE",
    );
    expect(compare(source, RECORDS)).toEqual([false, false, false]);
  });
});

describe("filter and map, over items that an earlier step has yet to migrate", () => {
  const source = (items) => `
    type Kind = { kind: "a"; n: number } | { kind: "b"; n: number };
    type ItemV1 = Kind & Version<"Item", "1.0.0">;
    type ItemV2 = Kind & { twice: number } & Version<"Item", "2.0.0">;
    interface BoxV1 extends Version<"Box", "1.0.0"> { items: ItemV1[] }
    interface BoxV2 extends Version<"Box", "2.0.0"> { items: ItemV2[] }
    interface BoxV3 extends Version<"Box", "3.0.0"> { items: ItemV2[]; count: number }
    const isBig = (item: ItemV2) => item.twice > 2;
    export const migrator = createMigrator<ItemV1 | ItemV2 | BoxV1 | BoxV2 | BoxV3>({
      Item: { "1.0.0 -> 2.0.0": (item) => ({ ...item, twice: item.n * 2 }) },
      Box: {
        "1.0.0 -> 2.0.0": (box) => box,
        "2.0.0 -> 3.0.0": (box) => { const items = box.items${items}; return { items, count: 0 }; },
      },
    });`;
  const items = [
    { kind: "a", n: 1 },
    { n: 2, kind: "b", stray: true },
    { kind: "a", n: 3 },
  ];
  const records = frozen([
    { items },
    { items: [] },
    { items: [...items, { kind: "b", n: "0" }] },
    { items: [...items, { kind: "a", n: null }] },
  ]);

  test.each([
    ".filter(isBig)",
    '.filter((item) => item.kind === "a")',
    ".filter(() => false)",
    ".filter(({ n }) => n).map((item) => ({ ...item, n: item.twice })).filter((item) => item.n < 5)",
    ".filter((item) => JSON.stringify(item).length > 30)",
    ".filter((item) => item.n < box.items.length)",
  ])("%s", (items) => {
    expect(compare(source(items), records)).toEqual([true, true, false, false]);
  });

  test("a later use of the list sees what the filter left", () => {
    const counting = source(".filter(isBig)").replace("count: 0", "count: items.length");
    expect(compare(counting, records)).toEqual([true, true, false, false]);
    expect(build(counting).migrator.Box.migrate(records[0], FROM_1).count).toBe(2);
  });
});

describe("a child whose step fails, and that a later step drops", () => {
  const source = (fields, step) => `
    interface ItemV1 extends Version<"Item", "1.0.0"> { n: number }
    interface ItemV2 extends Version<"Item", "2.0.0"> { text: string; ratio: number }
    type Line<Item> = { kind: "a"; item: Item; on: boolean } | { kind: "b"; item: Item; on: boolean };
    type Kind = { kind: "a"; n: number } | { kind: "b"; n: number };
    type TagV1 = Kind & Version<"Tag", "1.0.0">;
    type TagV2 = Kind & { text: string } & Version<"Tag", "2.0.0">;
    interface Parts<Item, Tag> { lines: Line<Item>[]; one: { item: Item; id: 1 }; gift?: Item; tags: Tag[]; sizes: number[] }
    interface BoxV1 extends Version<"Box", "1.0.0">, Parts<ItemV1, TagV1> {}
    interface BoxV2 extends Version<"Box", "2.0.0">, Parts<ItemV2, TagV2> {}
    interface BoxV3 extends Version<"Box", "3.0.0"> { ${fields} }
    export const migrator = createMigrator<ItemV1 | ItemV2 | TagV1 | TagV2 | BoxV1 | BoxV2 | BoxV3>({
      Item: { "1.0.0 -> 2.0.0": ({ n }) => ({ text: "x".repeat(n), ratio: 1 / n }) },
      Tag: { "1.0.0 -> 2.0.0": (tag) => ({ ...tag, text: "x".repeat(tag.n) }) },
      Box: { "1.0.0 -> 2.0.0": (box) => box, "2.0.0 -> 3.0.0": ${step} },
    });`;
  const valid = { lines: [], one: { item: { n: 1 }, id: 1 }, tags: [], sizes: [] };
  /** The step throws for -1, and gives an invalid ratio for 0. */
  const spoiled = [-1, 0].flatMap((n) => [
    { ...valid, lines: [{ kind: "b", item: { n }, on: false }] },
    { ...valid, one: { item: { n }, id: 1 } },
    { ...valid, gift: { n } },
    { ...valid, tags: [{ kind: "b", n }] },
    { ...valid, sizes: [n] },
  ]);
  const keeping = (field, value, type, statement = "") => [
    `kept: Omit<Parts<ItemV2, TagV2>, "${field}">; r: ${type}`,
    `({ ${field}, ...kept }) => { ${statement} return { kept, r: ${value} }; }`,
  ];

  describe.each([false, true])("strict: %s", (strict) => {
    test.each([
      ["lines", "0", "0"],
      ["gift", "gift !== undefined", "boolean"],
      ["lines", "lines.length", "number"],
      ["one", "one.id", "1"],
      ["lines", "lines.filter((line) => line.on)", "Line<ItemV2>[]"],
      ["lines", "lines.map((line) => line.on)", "boolean[]"],
      ["tags", 'tags.filter((tag) => tag.kind === "a")', "TagV2[]"],
      ["sizes", "0", "0", 'const unused = sizes.map((n) => "x".repeat(n));'],
      ["gift", "gift", "unknown"],
      ["one", "one.item", "{ text: string; ratio: unknown }"],
    ])("%s becomes %s", (...parts) => {
      const [isValidFused] = compare(
        source(...keeping(...parts)),
        frozen([valid, ...spoiled]),
        strict,
      );
      expect(isValidFused).toBe(true);
    });
  });
});

test("errors come from the step itself", () => {
  const throwing = withResult("(v) => ({ ...v, r: v.s.repeat(v.n) })");
  expect(compare(throwing, RECORDS)).toEqual([true, true, false]);
  const invalid = box({ before: "n: number", step: "(v) => ({ n: 1 / v.n })" });
  expect(compare(invalid, [{ n: 1 }, { n: 0 }])).toEqual([true, false]);
});

test.each([3, 12])("objects of %i fields are fused in any order, if they are plain", (count) => {
  const keys = Array.from({ length: count }, (_, i) => `k${i}`);
  const usual = Object.fromEntries(keys.map((key) => [key, 1]));
  const records = [
    usual,
    { ...usual, stray: 1 },
    { k1: 1, ...usual },
    Object.create(usual),
    Object.assign(new (class Instance {})(), usual),
    Object.defineProperty({ ...usual }, "k0", { enumerable: false }),
  ];
  const source = box({
    before: keys.map((key) => `${key}: 1`).join(";"),
    step: "(v) => ({ ...v })",
  });
  expect(compare(source, records)).toEqual([true, true, true, false, false, false]);
});

test("a child is fused under a parent that is not, unless hooks watch steps", () => {
  const step = "(box) => ({ items: Date.now() > 0 ? box.items : [] })";
  const reads = (options) => {
    let count = 0;
    // Only fused code asks for the prototype.
    const item = new Proxy(old("a"), { getPrototypeOf: () => (count++, Object.prototype) });
    build(box({ before: "items: $[]", step, options })).migrator.Box.migrate(
      { items: [item] },
      FROM_1,
    );
    return count > 0;
  };
  const options = ["", "{ hooks: { error() {} } }", "{ hooks: { after() {} } }"];
  expect(options.map(reads)).toEqual([true, true, false]);
});

test("a deep tree that fused code declines at the bottom is not tried at every level", () => {
  const { Tree } = build(
    `${TREE} export const migrator = createMigrator<TreeV1 | TreeV2>({ Tree });`,
  ).migrator;
  let reads = 0;
  const leaf = {
    stray: undefined,
    children: [],
    get name() {
      return (reads++, "leaf");
    },
  };
  Tree.migrate(
    nest(200, leaf, (child) => ({ name: "n", children: [child] })),
    FROM_1,
  );
  expect(reads).toBeLessThan(10);
});

test("one list in two places stays one list", () => {
  const step = "() => { const list: 1[] = []; return { a: list, b: list }; }";
  const { Box } = build(box({ before: "", after: "a: 1[]; b: 1[]", step })).migrator;
  const { a, b } = Box.migrate({}, FROM_1);
  expect(a).toBe(b);
});

test("a step that is replaced in its table is not the one that is fused", () => {
  const extra = 'Item["1.0.0 -> 2.0.0"] = (item) => ({ ...item, currency: "EUR" });';
  const { Item } = build(box({ before: "", extra })).migrator;
  expect(Item.migrate(old("a"), FROM_1)).toEqual({ name: "a", currency: "EUR" });
});
