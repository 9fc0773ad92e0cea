import { beforeAll, describe, expect, test } from "vitest";
import { build } from "../../support/compile";
import { createProject, modelsOf, tools } from "../../support/tools-project";

const CIRCLE = '{ kind: "circle"; r: number }';
const SQUARE = '{ kind: "square"; side: number }';
const HELPERS = `type Rule<Test extends string> =
  tags.TagBase<{ target: "string"; kind: "minLength"; value: 1; validate: Test }>;`;

/** The fields before, the fields after, and what is reported. */
const WIDENED = [
  ["a: number", "/** @default 1 */ a: number", "a: gains @default 1"],
  ["v: 1", "/** @default 1 */ v: 1", "v: gains @default 1"],
  ["a: 1[]", "/** @dropInvalid */ a: 1[]", "a: gains @dropInvalid"],
  ["a: 1 | 2", "a: 1 | 2; /** @fallback 0 */ b: number", "b: a field with a default is added"],
  ['a: "x" | "y"', 'a: "x" | "y" | "z"', 'a: now also accepts "z"'],
  ['a: "x" | "y"', "a: string", 'a: "x" | "y" becomes string'],
  ['a: "x"[]', "a: (string & tags.MinLength<1>)[]", 'a[]: "x" becomes string & MinLength<1>'],
  ["a: string", "a: string | null", "a: now also accepts null"],
  ["a: string", "a: string | Date", "a: now also accepts Date"],
  ["a: string", "a?: string", "a: becomes optional"],
  ["a?: { b: 1 }", "a?: unknown", "a: { b } becomes unknown"],
  ["a: 1 | 2", "a: 1 | 2; b: unknown", "b: an optional field is added (unknown)"],
  ["a: 1 | 2", "a: 1 | 2; b?: string", "b: an optional field is added (string), which old data"],
  ["a: string & tags.MaxLength<5>", "a: string & tags.MaxLength<9>", "MaxLength<5> becomes"],
  ["a: number & tags.ExclusiveMinimum<0>", "a: number & tags.Minimum<0>", "Minimum<0>"],
  ["a: bigint & tags.Maximum<5n>", "a: bigint & tags.Maximum<6n>", "Maximum<6n>"],
  ["a: number & tags.MultipleOf<10>", "a: number & tags.MultipleOf<5>", "MultipleOf<5>"],
  ['a: number & tags.Type<"uint32">', 'a: number & tags.Type<"int64">', 'Type<"int64">'],
  ["a: 1[] & tags.UniqueItems", "a: 1[]", "a: no longer demands UniqueItems<true>"],
  ["a: [string]", "a: [string, number?]", "a[1]: an element is added (number | undefined)"],
  ["a: Map<string, Set<1>>", "a: Map<string, Set<1 | 2>>", "a[*][]: now also accepts 2"],
  ["a: Record<string, 1>", "a: Record<string, number>", "a[*]: 1 becomes number"],
  [`a: ${CIRCLE}`, `a: ${CIRCLE} | ${SQUARE}`, 'a: now also accepts the member with kind="square"'],
  [
    `a: ${CIRCLE} | ${SQUARE}`,
    `a: ${SQUARE} | { kind: "circle"; r?: number }`,
    'a(kind="circle").r: becomes optional',
  ],
];

const BROKEN = [
  ["/** @fallback 1 */ a: number", "a: number", "a: loses @fallback 1"],
  ["/** @default 1 */ a: number", "/** @default 2 */ a: number", "@default 1 becomes @default 2"],
  ['a: "x" | "y" | "z"', 'a: "x" | "y"', 'a: no longer accepts "z"'],
  ["a: string", "a: number", "a: string becomes number"],
  ["a?: string", "a: string", "a: becomes required"],
  ["a: 1 | 2; b?: string", "a: 1 | 2", "b: the field is removed (string)"],
  ["a: 1 | 2", "a: 1 | 2; b: string", "b: a required field is added (string)"],
  ["a: {}", "a: Record<string, 1>", "a[*]: an index signature for string is added (1), where"],
  ["a: Record<string, 1>", "a: {}", "a[*]: an index signature for string is removed (1)"],
  ["/** @alias b */ a: string", "a: string", 'a: loses the alias "b"'],
  ["/** @alias b */ a: string", "/** @alias c */ a: string", 'a: the alias "b" becomes "c"'],
  ["a: string", "/** @alias b */ a: string", 'a: gains the alias "b"'],
  ["a: Date", "a: string", "a: Date becomes string"],
  ["a: Date", "a: Date | string", "a: now also accepts string, so stored dates may stay text"],
  ["a?: { at: Date }", "a?: unknown", "a: { at } becomes unknown"],
  ["a: Uint8Array", "a: Int8Array", "a: Uint8Array becomes Int8Array"],
  ["a: string", "/** @minLength 1 */ a: string", "a: string becomes string & MinLength<1>"],
  ['a: ""[]', "a: (string & tags.MinLength<1>)[]", 'a[]: "" becomes string & MinLength<1>'],
  ["a: number & tags.Minimum<0>", "a: number & tags.ExclusiveMinimum<0>", "ExclusiveMinimum<0>"],
  ["a: number & tags.MultipleOf<1>", "a: number & tags.MultipleOf<0.1>", "MultipleOf<0.1>"],
  ['a: number & tags.Type<"int32">', 'a: number & tags.Type<"uint64">', 'Type<"uint64">'],
  ['a: string & tags.Pattern<"^a">', 'a: string & tags.Pattern<"^[ab]">', 'Pattern<"^[ab]">'],
  ["a: `a${string}`", "a: `b${string}`", "becomes string & `b${string}`"],
  ["a: Uppercase<string>", "a: Lowercase<string>", "Lowercase<string>"],
  ["a: string & Rule<\"$input > 'a'\">", "a: string & Rule<\"$input > 'b'\">", "$input > 'a'"],
  ["a: 1[]", "a: 1[] & tags.MaxItems<3>", "a: now demands MaxItems<3>"],
  ["a: 1[]", "a: [1, ...1[]]", "a: its least length of 0 becomes 1"],
  ["a: [1, 2]", "a: [1, ...1[], 2]", "a: its elements change places"],
  ["a: [...1[], 2]", "a: [...1[], 3]", "a[-1]: 2 becomes 3"],
  ['a: { "x.y": { z: 1 }[] }', 'a: { "x.y": { z: 2 }[] }', 'a["x.y"][].z: 1 becomes 2'],
  [`a: ${CIRCLE} | ${SQUARE}`, `a: ${CIRCLE}`, 'no longer accepts the member with kind="square"'],
  [
    "a: { x: string }",
    "a: { x: string } | { y: Date }",
    ["a: now also accepts { y }", "a: a changed member has no discriminant against the others"],
  ],
  [
    "a: { x: string } | { y: Date }",
    "a: { x: string; y?: string } | { y: Date }",
    ["an optional field is added", "a: a changed member has no discriminant against the others"],
  ],
  ["version: 1", "version: 1 | 2", "now also accepts 2, and this field tells the versions apart"],
];

const SAME = [
  ["/** @default 1.0 */ a: number", "a: number & tags.Default<1>"],
  ['a: import("instar").Opaque<RegExp>', 'a: import("instar").Opaque<DataView>'],
  ["a: 1 | 2; b: string", "b: string; a: 2 | 1"],
  [`a: ${CIRCLE} | ${SQUARE}`, `a: ${SQUARE} | { r: number; kind: "circle" } | ${CIRCLE}`],
  ["a: string[]", "/** Described. */ readonly a: ReadonlyArray<string>"],
  ["a?: string", "a: string | undefined"],
  ["a: any", "a: unknown"],
  ["a: string", 'a: string & tags.Example<"x"> & { nominal: true }'],
  [
    "/** @minLength 1\n@format email */ a: string",
    'a: string & tags.Format<"email"> & tags.MinLength<1>',
  ],
  [
    "/** @type uint\n@maximum 1e3 */ a: number",
    'a: number & tags.Maximum<1000> & tags.Type<"uint32">',
  ],
  ["/** @minimum -5 */ a: bigint", "a: bigint & tags.Minimum<-5n>"],
  ["/** @pattern ^\\d+$ */ a: string", 'a: string & tags.Pattern<"^\\\\d+$">'],
  ["/** @uniqueItems */ a: 1[]", "a: 1[] & tags.UniqueItems"],
];

describe("an edit to a locked version", () => {
  const cases = [...WIDENED, ...BROKEN, ...SAME];
  const sourceOf = (side) =>
    modelsOf(
      cases.map((each) => each[side]),
      HELPERS,
    );
  let project, before, refused;
  const changesIn = (row) =>
    refused.changed.filter(({ model }) => model === `M${cases.indexOf(row)}`);
  const messagesIn = (row) => changesIn(row).map(({ path, message }) => `${path}: ${message}`);

  beforeAll(() => {
    project = createProject(sourceOf(0));
    tools.lock(project.options);
    before = project.read();
    refused = tools.lock(project.write(sourceOf(1)).options);
  });

  describe.each([
    ["only accepts more", WIDENED, false],
    ["is breaking", BROKEN, true],
  ])("%s", (_, rows, breaking) => {
    test.each(rows.map((row) => [row[0], row[1], row]))("%s  ->  %s", (_, __, row) => {
      expect(messagesIn(row)).toEqual([row[2]].flat().map((text) => expect.stringContaining(text)));
      expect(changesIn(row).at(-1).breaking).toBe(breaking);
    });
  });

  test.each(SAME.map((row) => [...row, row]))("%s is the same as %s", (_, __, row) => {
    expect(messagesIn(row)).toEqual([]);
  });

  test("is written only by force, which changes the records of just the edited versions", () => {
    expect(refused).toMatchObject({ ok: false, written: false });
    expect(project.read()).toBe(before);

    expect(tools.lock({ ...project.options, force: true })).toMatchObject({
      ok: true,
      written: true,
    });
    const [old, next] = [before, project.read()].map((text) => JSON.parse(text).models);
    const isKept = (_, i) => JSON.stringify(old[`M${i}`]) === JSON.stringify(next[`M${i}`]);
    expect(cases.filter(isKept)).toEqual(SAME);
    expect(tools.check(project.options).problems).toEqual([]);
  });
});

test("whatever lock takes without force, the validators read old data as before", () => {
  const types = [
    ...["string", '"a"', '"a" | "bc"', "string & tags.MaxLength<1>", "string | null", "unknown"],
    ...["number", "1 | 2", "number & tags.Minimum<1>", "number & tags.ExclusiveMinimum<1>"],
    ...["Date", "Date | string", "Date | null", "object", "boolean", "true"],
    ...["string[]", "Date[]", "(string | number)[]", "[string]", "[string, number?]", "[]"],
    ...["[string, ...number[]]", "string[] | Date[]", "string[] & tags.MinItems<1>"],
    ...["{}", "{ a: string }", "{ a?: string }", "{ a: string; b?: number }", "{ a: Date }"],
    ...["{ a: string; b: unknown }", "{ /** @alias b */ a: string }", "{ a: Date } | { b: 1 }"],
    ...["Record<string, string>", "Record<string, unknown>", "Record<`b${string}`, number>"],
    ...["{ a: 1; b: Date }", "{ a: 1; b: Date } | { a: 2 }", "{ a: 1; b: Date } | { a: 1 | 2 }"],
  ];
  const leaves = ["", "a", "bc", "2020-01-02T03:04:05.006Z", 0, 1, 2, true, false, null];
  const values = leaves.flatMap((a) => [
    ...[a, [a], { a }, { b: a }],
    ...leaves.flatMap((b) => [[a, b], { a, b }]),
  ]);
  const { migrator } = build(modelsOf(types.map((type) => `x: { y: ${type} }[]`)));
  const results = types.map((_, i) =>
    [[], {}, ...values].map((y) => migrator[`M${i}`].validate({ x: [{ y }] }, "1.0.0").value),
  );

  const pairs = types.flatMap((_, from) => types.map((_, to) => ({ from, to })));
  const source = (side) =>
    modelsOf([pairs.map((pair, i) => `p${i}: { y: ${types[pair[side]]} }[]`).join(";")]);
  const project = createProject(source("from"));
  tools.lock(project.options);
  const { changed } = tools.lock(project.write(source("to")).options);
  const pairsWhere = (test) =>
    changed.filter(test).map(({ path }) => pairs[parseInt(path.slice(1))]);
  const refused = pairsWhere(({ breaking }) => breaking);
  const warned = pairsWhere(({ message }) => message.includes("must not hold"));

  const taken = pairs.filter((pair) => pair.from !== pair.to && !refused.includes(pair));
  expect(taken.length).toBeGreaterThan(50);
  for (const pair of taken) {
    const { from, to } = pair;
    // With a warning, the promise is only for data that lacks the new field's key.
    const key = types[from] === "{}" ? "a" : "b";
    const before = results[from].map((value) =>
      warned.includes(pair) && value && key in Object(value.x[0].y) ? undefined : value,
    );
    const again = before.map((value, i) => value && results[to][i]);
    expect(again, `${types[from]} -> ${types[to]}`).toEqual(before);
  }
});

test.each([
  ["with a version field", "v: 1", "v: 2", []],
  ["without one", "", "", [true]],
])("a child %s is raised", (_, first, second, breaking) => {
  const source = (books, steps) => `
    interface BookV1 extends Version<"Book", "1.0.0"> { ${first} }
    interface BookV2 extends Version<"Book", "2.0.0"> { ${second} }
    interface Shelf extends Version<"Shelf", "1.0.0"> { books: import("instar").Latest<${books}, "Book">[] }
    createMigrator<${books} | Shelf>({ ${steps} });`;
  const project = createProject(source("BookV1", ""));
  tools.lock(project.options);
  project.write(source("BookV1 | BookV2", `Book: { "1.0.0 -> 2.0.0": () => ({ ${second} }) }`));
  expect(tools.lock(project.options).changed.map((change) => change.breaking)).toEqual(breaking);
});

describe("the record", () => {
  const lockOf = (source) => {
    const project = createProject(source);
    tools.lock(project.options);
    return project;
  };

  test("does not depend on names, order, files, or how a recursive type is unrolled", () => {
    const first = lockOf(
      modelsOf(
        ["tree: Tree; from: Point; to: Point; level: Level; json: Json; expression: Expression"],
        `interface Tree { name: string; children: Tree[] }
        interface Point { x: number; y: number }
        enum Level { Low, High }
        type Json = string | Json[] | { [key: string]: Json };
        type Expression = { of: { of: Expression; n: 1 } } | { of: { of: Expression; n: 2 } } | null;`,
      ),
    );
    const renamed = {
      "a.ts": `export interface Odd { children: Array<Even>; name: string }
        export interface Even { name: string; children: readonly Odd[] }`,
      "index.ts": modelsOf(
        [
          `expression: Term; json: Value; level: 1 | 0;
          to: Pair<number>; from: { y: number; x: number }; tree: { name: string; children: Odd[] }`,
        ],
        `import type { Odd } from "./a";
        type Pair<T> = Record<"y" | "x", T>;
        interface Bag { [key: string]: Value }
        type Value = Bag | Value[] | string;
        interface A { of: { n: 2; of: Term } }
        interface B { of: { n: 1; of: Term } }
        type Term = null | A | B;`,
      ),
    };
    expect(lockOf(renamed).read()).toBe(first.read());
    expect(tools.check(first.write(renamed).options).problems).toEqual([]);
  });

  test("stays small, and so does the report, where a type is shared at every level", () => {
    const levels = Array.from(
      { length: 40 },
      (_, i) => `interface L${i + 1} { a: L${i}; b: L${i} }`,
    );
    const source = (leaf) =>
      modelsOf(["top: L40"], `interface L0 { n: ${leaf} } ${levels.join(" ")}`);
    const project = lockOf(source("string"));
    expect(project.read().split("\n").length).toBeLessThan(400);
    const { changed } = tools.lock(project.write(source("number")).options);
    expect(changed[0].path).toBe(`top${".a".repeat(40)}.n`);
    expect(changed.length).toBeLessThan(100);
    expect(changed.every(({ breaking }) => breaking)).toBe(true);
  });

  test("holds names and keys that mean something to JavaScript or to the format", () => {
    const source = (type) => `interface A extends Version<"__proto__", "1.0.0"> {
        __proto__: ${type}; constructor: 1[]; type: 1[]; tags: { type: 1 }; "": 1[]; 'a"\\n': 1[]; 2: 1[]
      }
      interface B extends Version<"type", "1.0.0"> { a: A }
      createMigrator<A | B>({});`;
    const project = lockOf(source("string"));
    expect(tools.lock(project.write(source("number")).options).changed).toMatchObject([
      { model: "__proto__", path: "__proto__", message: "string becomes number" },
    ]);
  });
});
