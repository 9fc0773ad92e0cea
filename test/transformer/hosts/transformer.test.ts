import ts from "typescript";
import { expect, test } from "vitest";
import { build, compile } from "../../support/compile";
import { require } from "./folder";

const SOURCE = `
  interface ItemV1 extends Version<"Item", "1.0.0"> { n: number }
  interface ItemV2 extends Version<"Item", "2.0.0"> { n: number; label: string }
  interface Box<Item> { list: Item[]; set: Set<Item>; map: Map<string, Item>; byKey: Record<string, Item> }
  interface BoxV1 extends Version<"Box", "1.0.0">, Box<ItemV1> {}
  interface BoxV2 extends Version<"Box", "2.0.0">, Box<ItemV2> {}
  type Models = ItemV1 | ItemV2 | BoxV1 | BoxV2;
  export const plain = createMigrator<Models>({
    Item: { "1.0.0 -> 2.0.0": (item) => ({ ...item, label: \`#\${item.n}\` }) },
    Box: { "1.0.0 -> 2.0.0": (box) => box },
  });
  export const slow = createAsyncMigrator<Models>({
    Item: { "1.0.0 -> 2.0.0": async (item) => ({ ...item, label: \`#\${item.n}\` }) },
    Box: { "1.0.0 -> 2.0.0": (box) => box },
  });
`;

const box = (a, b) => ({
  list: [a, b],
  set: new Set([a, b]),
  map: new Map(Object.entries({ a, b })),
  byKey: { a, b },
});

test.each(["ES5", "ES2015", "ES2017", undefined])(
  "the target %s gives the same results",
  async (name) => {
    const compilerOptions = { target: ts.ScriptTarget[name], module: ts.ModuleKind.CommonJS };
    const { plain, slow } = build(SOURCE, { compilerOptions });
    const from = "1.0.0";
    const expected = box({ n: 1, label: "#1" }, { n: 2, label: "#2" });
    expect(plain.Box.migrate(box({ n: 1 }, { n: 2 }), { from })).toEqual(expected);
    expect(await slow.Box.migrate(box({ n: 1 }, { n: 2 }), { from })).toEqual(expected);
    expect(plain.Box.is({ ...box({ n: 1 }, { n: 2 }), set: new Set([1]) }, from)).toBe(false);
  },
);

test("noEmit still reports diagnostics", () => {
  const source = `interface A extends Version<"A", "1.0.0"> { key: symbol } createMigrator<A>({});`;
  const { diagnostics } = compile(source, { compilerOptions: { noEmit: true } });
  expect(diagnostics.map(({ code }) => code)).toEqual([91007]);
});

test.each([
  [undefined, "must be loaded by ts-patch 3 or 4"],
  [{ ts: { version: "5.6.3" } }, "needs TypeScript 5.7 to 6, and this is 5.6.3"],
  [{ ts: { version: "7.0.0-dev.1" } }, "needs TypeScript 5.7 to 6, and this is 7.0.0-dev.1"],
])("an unsupported host is told the way out: %j", (extras, problem) => {
  const load = () => require("instar/transformer").default(undefined, {}, extras);
  expect(load).toThrow(problem);
  expect(load).toThrow('run "instar generate"');
});
