import { describe, expect, test } from "vitest";
import { build } from "../../support/compile";
import { errorOf, frozen } from "../../support/data";
import { FROM_1, ITEM, TREE, box, migrated, old } from "../../support/models";

const migrate = (spec, data) => build(box(spec)).migrator.Box.migrate(frozen(data), FROM_1);

describe("containers", () => {
  test.each([
    ["readonly $[][]", (x) => [[x("a")], []]],
    ["[string, $, $?]", (x) => ["s", x("a")]],
    ["[string, $, $?]", (x) => ["s", x("a"), x("b")]],
    ["[number, ...$[]]", (x) => [1, x("a"), x("b")]],
    ["[...string[], $]", (x) => ["s", "t", x("a")]],
    ["[$, ...number[], $]", (x) => [x("a"), 1, x("b")]],
    ["Record<string, $>", (x) => ({ a: x("a"), "": x("b") })],
    ['Record<"a" | "b", $>', (x) => ({ a: x("a"), b: x("b") })],
    ["Record<number, $>", (x) => ({ 1: x("a"), other: old("b") })],
    ["Record<`id-${string}`, $>", (x) => ({ "id-1": x("a"), other: 1 })],
    ["{ first: $; [key: string]: $ }", (x) => ({ first: x("a"), second: x("b") })],
    ["Partial<Record<string, $ | null>>", (x) => ({ a: x("a"), b: null, c: undefined })],
    ["Map<string, $>", (x) => new Map([["a", x("a")]])],
    ["ReadonlyMap<$, Set<$>>", (x) => new Map([[x("a"), new Set([x("b"), x("c")])]])],
    ["Page<$>", (x) => ({ rows: [x("a")], next: { rows: [x("b")] } })],
    ["Nested<$>", (x) => [x("a"), [[x("b")]]]],
    ["Pairs<$>", (x) => [x("a"), [x("b"), null]]],
    ["Readonly<$>", (x) => x("a")],
    ["$[] & tags.MinItems<1>", (x) => [x("a")]],
    [
      "($ | string | $[] | Date | Map<string, $>)[]",
      (x) => [x("a"), "s", [x("b")], new Date(0), new Map([["k", x("c")]])],
    ],
    ["($[] | string[])[]", (x) => [[x("a")], ["s"], []]],
    [
      '(["item", $] | ["raw", { name: string }])[]',
      (x) => [
        ["item", x("a")],
        ["raw", old("b")],
      ],
    ],
    [
      "({ meta: { k: 1 }; x: $ } | { meta: { k: 2 }; x: { name: string } })[]",
      (x) => [
        { meta: { k: 1 }, x: x("a") },
        { meta: { k: 2 }, x: old("b") },
      ],
    ],
    ["({ x: $; a?: 1 } | { x: $; b?: 2 })[]", (x) => [{ x: x("a") }]],
    ["($ | { ref: number })[]", (x) => [x("a"), { ref: 1 }]],
  ])("%s", (type, make) => {
    const extra = `
      interface Page<T> { rows: T[]; next?: Page<T> }
      type Nested<T> = T | Nested<T>[];
      type Pairs<T> = [T, Pairs<T> | null];`;
    const result = migrate({ before: `x: ${type}`, extra }, { x: make(old) });
    expect(result).toStrictEqual({ x: make(migrated) });
  });

  test("keeps the order of keys, undeclared keys, and parts that need no change", () => {
    const data = { z: 1, item: { extra: [1], name: "a" }, list: ["s"] };
    const result = migrate({ before: "list: string[]; item: $" }, data);
    expect(JSON.stringify(result)).toBe(
      '{"z":1,"item":{"extra":[1],"name":"a!","currency":"USD"},"list":["s"]}',
    );
    expect(result.list).toBe(data.list);
  });
});

describe("children that a step moves", () => {
  const data = { item: old("a"), items: [old("b"), old("c")] };
  const [a, b, c] = ["a", "b", "c"].map(migrated);

  test.each([
    [
      "renamed",
      "main: $; items: $[]",
      "({ item, ...box }) => ({ ...box, main: item })",
      { main: a, items: [b, c] },
    ],
    ["into a list", "all: $[]", "(box) => ({ all: [box.item, ...box.items] })", { all: [a, b, c] }],
    [
      "into a tuple",
      "pair: [$, $[]]",
      "(box) => ({ pair: [box.item, box.items] })",
      { pair: [a, [b, c]] },
    ],
    ["into a new object", "x: { y: $ }", "(box) => ({ x: { y: box.item } })", { x: { y: a } }],
    ["to two places", "x: $; y: $", "({ item }) => ({ x: item, y: item })", { x: a, y: a }],
    [
      "into a record",
      "x: Record<string, $>",
      "(box) => ({ x: Object.fromEntries(box.items.map((i) => [i.name, i])) })",
      { x: { b, c } },
    ],
    [
      "into a record by name",
      "x: Record<string, $>",
      "(box) => ({ x: { main: box.item } })",
      { x: { main: a } },
    ],
    [
      "into a Map",
      "x: Map<string, $>",
      "(box) => ({ x: new Map(box.items.map((i) => [i.name, i])) })",
      {
        x: new Map([
          ["b", b],
          ["c", c],
        ]),
      },
    ],
    ["into a Set", "x: Set<$>", "(box) => ({ x: new Set(box.items) })", { x: new Set([b, c]) }],
    ["filtered", "x: $[]", '(box) => ({ x: box.items.filter((i) => i.name > "b") })', { x: [c] }],
    ["or null", "x: $ | null", "(box) => ({ x: box.items[5] ?? null })", { x: null }],
    ["or missing", "x?: $", "(box) => ({ x: box.items[5] })", { x: undefined }],
    ["edited as the old version", "x: $", '(box) => ({ x: { ...box.item, name: "b" } })', { x: b }],
    ["under as const", "x: $[]", "(box) => ({ x: [box.item] }) as const", { x: [a] }],
    [
      "by several returns",
      "x: $",
      "(box) => { if (box.items[0]) return { x: box.items[0] }; return { x: box.item }; }",
      { x: b },
    ],
    [
      "rebuilt as the new version",
      "x: $[]",
      '(box) => ({ x: box.items.map(({ name }) => ({ name, currency: "EUR" }) as ItemV2) })',
      {
        x: [
          { name: "b", currency: "EUR" },
          { name: "c", currency: "EUR" },
        ],
      },
    ],
    [
      "into plain data",
      "x: { name: string }; y: unknown",
      "({ item }) => ({ x: item, y: item })",
      { x: old("a"), y: old("a") },
    ],
    ["left at the old version", "x: ItemV1", "({ item }) => ({ x: item })", { x: old("a") }],
  ])("%s", (_, after, step, expected) => {
    expect(migrate({ before: "item: $; items: $[]", after, step }, data)).toStrictEqual(expected);
  });
});

describe("defaults", () => {
  test.each([
    [
      "a literal that fits only the old version is old",
      '(box) => ({ item: box.item ?? { name: "d" } })',
    ],
    ["so is one in a pattern", '({ item = { name: "d" } }) => ({ item })'],
    ["so is one in a ternary", '(box) => ({ item: box.item ? box.item : { name: "d" } })'],
  ])("%s", (_, step) => {
    const { Box } = build(box({ before: "item?: $", after: "item: $", step })).migrator;
    expect(Box.migrate({}, FROM_1)).toStrictEqual({ item: migrated("d") });
    expect(Box.migrate({ item: old("a") }, FROM_1)).toStrictEqual({ item: migrated("a") });
  });

  test("an empty list or record", () => {
    const { Box } = build(
      box({
        before: "a?: $[]; b?: Record<string, $>",
        after: "a: $[]; b: Record<string, $>",
        step: "(box) => ({ a: box.a ?? [], b: box.b ?? {} })",
      }),
    ).migrator;
    expect(Box.migrate({}, FROM_1)).toStrictEqual({ a: [], b: {} });
    expect(Box.migrate({ a: [old("a")], b: { k: old("b") } }, FROM_1)).toStrictEqual({
      a: [migrated("a")],
      b: { k: migrated("b") },
    });
  });
});

describe("recursion", () => {
  test("a tree", () => {
    const { migrator } = build(
      `${TREE} export const migrator = createMigrator<TreeV1 | TreeV2>({ Tree });`,
    );
    const tree = (key) => ({
      [key]: "a",
      children: [{ [key]: "b", children: [{ [key]: "c", children: [] }] }],
    });
    expect(migrator.Tree.migrate(frozen(tree("name")), FROM_1)).toStrictEqual(tree("label"));
  });

  test("mutually recursive models", () => {
    const { migrator } = build(`
      interface DirV1 extends Version<"Dir", "1.0.0"> { links: LinkV1[] }
      interface DirV2 extends Version<"Dir", "2.0.0"> { links: LinkV2[]; count: number }
      interface LinkV1 extends Version<"Link", "1.0.0"> { to?: DirV1 }
      interface LinkV2 extends Version<"Link", "2.0.0"> { target: DirV2 | null }
      export const migrator = createMigrator<DirV1 | DirV2 | LinkV1 | LinkV2>({
        Dir: { "1.0.0 -> 2.0.0": (dir) => ({ ...dir, count: dir.links.length }) },
        Link: { "1.0.0 -> 2.0.0": ({ to }) => ({ target: to ?? null }) },
      });`);
    expect(
      migrator.Dir.migrate(frozen({ links: [{ to: { links: [{}] } }] }), FROM_1),
    ).toStrictEqual({
      count: 1,
      links: [{ target: { count: 1, links: [{ target: null }] } }],
    });
  });
});

describe("models of other forms", () => {
  test("an array, a record and a union", () => {
    const { migrator } = build(`${ITEM}
      type ListV1 = ItemV1[] & Version<"List", "1.0.0">;
      type ListV2 = ItemV2[] & Version<"List", "2.0.0">;
      type TableV1 = Record<string, ListV1> & Version<"Table", "1.0.0">;
      type TableV2 = Record<string, ListV2> & Version<"Table", "2.0.0">;
      type CellV1 = ({ kind: "table"; table: TableV1 } | { kind: "title"; text: string }) & Version<"Cell", "1.0.0">;
      interface TableCell extends Version<"Cell", "2.0.0"> { kind: "table"; table: TableV2 }
      interface TextCell extends Version<"Cell", "2.0.0"> { kind: "text"; text: string }
      type CellV2 = TableCell | TextCell;
      export const migrator = createMigrator<ItemV1 | ItemV2 | ListV1 | ListV2 | TableV1 | TableV2 | CellV1 | CellV2>({
        Item,
        List: { "1.0.0 -> 2.0.0": (list) => [...list].reverse() },
        Table: { "1.0.0 -> 2.0.0": (table) => table },
        Cell: { "1.0.0 -> 2.0.0": (cell) => (cell.kind === "title" ? { kind: "text", text: "# " + cell.text } : cell) },
      });`);
    const cell = (data) => migrator.Cell.migrate(frozen(data), FROM_1);
    expect(cell({ kind: "title", text: "a" })).toStrictEqual({ kind: "text", text: "# a" });
    expect(cell({ kind: "table", table: { k: [old("a"), old("b")] } })).toStrictEqual({
      kind: "table",
      table: { k: [migrated("b"), migrated("a")] },
    });
  });
});

describe("unions with no discriminant", () => {
  test("several versions of one model in a field", () => {
    const result = migrate(
      { before: "x: (ItemV1 | ItemV2)[]", after: "x: $[]" },
      { x: [old("a"), { name: "b", currency: "EUR" }, { name: "c", currency: 5 }] },
    );
    expect(result.x).toStrictEqual([migrated("a"), { name: "b", currency: "EUR" }, migrated("c")]);
  });

  test("a value that fits two members is refused, not guessed at", () => {
    const error = errorOf(() =>
      migrate({ before: "x: $ | { ref: number }" }, { x: { name: "a", ref: 1 } }),
    );
    expect(error).toMatchObject({ code: "invalid_input", path: ["x"] });
    expect(error.message).toContain("exactly one of");
  });
});

test("a generic identity step", () => {
  const spec = { before: "x: $", step: "same", extra: "const same = <T>(value: T): T => value;" };
  expect(migrate(spec, { x: old("a") })).toStrictEqual({ x: migrated("a") });
});

test("members of a union hold children under different keys of one field", () => {
  const before = `events: (
    | { type: "add"; payload: { item: $ } }
    | { type: "swap"; payload: { next: $ } }
    | { type: "note"; payload: { text: string } }
  )[]`;
  const events = (item) => [
    { type: "add", payload: { item: item("a") } },
    { type: "swap", payload: { next: item("b") } },
    { type: "note", payload: { text: "c" } },
  ];
  const { Box } = build(box({ before })).migrator;
  expect(Box.migrate({ events: events(old) }, FROM_1)).toEqual({ events: events(migrated) });
});
