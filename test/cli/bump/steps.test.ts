// Each row is a model of one project, which keeps this quick: a field before and after the edit, the
// value for any blank, and data before and after the drafted step.
import { beforeAll, expect, test } from "vitest";
import { errorsOf, released } from "./support";

const A = '{ kind: "a"; n: number }';
const ROWS = {
  constant: ["", 'x: "card"', null, {}, { x: "card" }],
  constantChanged: ['unit: "cm"', 'unit: "mm"', '"mm"', { unit: "cm" }, { unit: "mm" }],
  defaultTag: ["", "x: number & tags.Default<3>", null, {}, { x: 3 }],
  defaultComment: ["", "/** @default [1] */ x: number[]", null, {}, { x: [1] }],
  defaultEnum: ["x?: Letter", '/** @default "b" */ x: Letter', null, {}, { x: "b" }],
  defaultGained: ["x: number", "x: number & tags.Default<1>", null, { x: 2 }, { x: 2 }],
  repairLost: [
    "/** Size. @fallback 1 */ x: number",
    "/** Size. */ x: number",
    null,
    { x: "bad" },
    { x: 1 },
  ],
  nestedVersion: [
    "meta: { version: 1 }; x: 1",
    "meta: { version: 1 }",
    null,
    { meta: { version: 1 }, x: 1 },
    { meta: { version: 2 } },
  ],
  optionalAdded: ["", "x?: string", null, {}, {}],
  optionalForRemoved: ["x?: number", "y?: string", "String(x)", { x: 1 }, { y: "1" }],
  undefinedAdded: ["", "x: string | undefined", null, {}, { x: undefined }],
  removed: ["x: string", "", null, { x: "" }, {}],
  aliasRename: ["x: string", "/** @alias x */ y: string", null, { x: "a" }, { y: "a" }],
  aliasLost: ["/** @alias old */ x: string", "x: string", null, { old: "a" }, { x: "a" }],
  nowRequired: ["x?: string", "x: string", '"z"', {}, { x: "z" }],
  requiredKeepsNull: ["x?: string | null", "x: string | null", '"z"', { x: null }, { x: null }],
  nullRemoved: ["x: number | null", "x: number", "5", { x: 0 }, { x: 0 }],
  literalRemoved: ['x: ("a" | "b")[]', 'x: "a"[]', '"a" as const', { x: ["b"] }, { x: ["a"] }],
  kindRemoved: ["x: string | number", "x: string", '"z"', { x: 1 }, { x: "z" }],
  looser: ["x: number & tags.Minimum<1>", "x: number & tags.Minimum<0>", null, { x: 1 }, { x: 1 }],
  tighter: [
    "/** @maxLength 9 */ x: string",
    "/** @maxLength 1 */ x: string",
    "x.slice(0, 1)",
    { x: "ab" },
    { x: "a" },
  ],
  listTighter: [
    "x: string[]",
    "x: string[] & tags.MaxItems<1>",
    "x.slice(0, 1)",
    { x: ["a", "b"] },
    { x: ["a"] },
  ],
  toEnum: ['x: "a" | null', "x: Letter | null", null, { x: "a" }, { x: "a" }],
  nested: [
    "x: { a: { b: 1; c: string } }",
    "x: { a: { b: 1 } }",
    null,
    { x: { a: { b: 1, c: "", extra: 1 } } },
    { x: { a: { b: 1, extra: 1 } } },
  ],
  nestedOptional: ["x?: { a: string }", "x?: { a: string; b: number }", "1", {}, {}],
  nestedNull: [
    "x: { a: string } | null",
    "x: { a: string; b: number } | null",
    "1",
    { x: { a: "" } },
    { x: { a: "", b: 1 } },
  ],
  record: [
    "x: Record<string, number>",
    "x: Record<string, string>",
    '"z"',
    { x: { k: 1 } },
    { x: { k: "z" } },
  ],
  map: [
    "x: Map<string, number>",
    "x: Map<string, string>",
    '"z"',
    { x: new Map([["k", 1]]) },
    { x: new Map([["k", "z"]]) },
  ],
  set: ["x: Set<number>", "x: Set<string>", '"z"', { x: new Set([1]) }, { x: new Set(["z"]) }],
  tuple: [
    "x: [a: number, b?: string]",
    "x: [a: string, b?: string]",
    '["z"] as [string]',
    { x: [1] },
    { x: ["z"] },
  ],
  memberChanged: [
    `x: ${A} | { kind: "b"; s: string } | null`,
    `x: ${A} | { kind: "b" } | null`,
    null,
    { x: { kind: "b", s: "" } },
    { x: { kind: "b" } },
  ],
  memberRemoved: [
    `x: ${A} | { kind: "b" }`,
    `x: ${A}`,
    '{ kind: "a" as const, n: 0 }',
    { x: { kind: "b" } },
    { x: { kind: "a", n: 0 } },
  ],
  moved: [
    "x: string; y: { a: 1 }",
    "y: { a: 1; x?: string }",
    "x",
    { x: "s", y: { a: 1 } },
    { y: { a: 1, x: "s" } },
  ],
  oddKeys: [
    '"a-b": 1; class: 2; todo: 3',
    `"it's": number[]`,
    "[1]",
    { "a-b": 1, class: 2, todo: 3 },
    { "it's": [1] },
  ],
  removedKinds: [
    "a: `id-${number}`; b: Uppercase<string>; c: { [key: number]: Date }; d: [1n, ...boolean[]]; e: string & tags.Format<'uuid'> | null; f?: unknown; g: Uint8Array",
    "",
    null,
    { a: "id-1", b: "A", c: {}, d: [1n], e: null, g: new Uint8Array() },
    {},
  ],
};

const source = (column) => `import { createMigrator, type tags, type Version } from "instar";
export enum Letter { A = "a", B = "b" }
${Object.entries(ROWS)
  .map(([name, row]) => `interface ${name} extends Version<"${name}", "1.0.0"> { ${row[column]} }`)
  .join("\n")}
export const migrator = createMigrator<${Object.keys(ROWS).join(" | ")}>({});`;

let report, migrator;
beforeAll(() => {
  const project = released({ "index.ts": source(0) });
  project.put("index.ts", source(1));
  report = project.bump();
  expect([report.manual, errorsOf(report)]).toEqual([undefined, []]);
  ({ migrator } = project.fill((note) => ROWS[/^\w+/.exec(note)][2]).release());
}, 120_000);

test.each(Object.entries(ROWS))("%s", (name, [, , fill, before, after]) => {
  const hasBlank = report.problems.some(({ message }) =>
    new RegExp(`todo. ${name}\\b`).test(message),
  );
  expect(hasBlank).toBe(fill !== null);
  expect(migrator[name].migrate(before, { from: "1.0.0" })).toStrictEqual(after);
});
