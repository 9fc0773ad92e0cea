import { expect, test } from "vitest";
import { build } from "../../support/compile";
import { doc } from "../../support/models";

const extra = `
  enum Color { Red = "red", Blue = "blue" }
  enum Level { Low, High }
  type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
  type Even = tags.TagBase<{ target: "number"; kind: "even"; value: undefined; validate: "$input % 2 === 0" }>;`;

test.each([
  ["string", [""], [1, null, undefined, new String("")]],
  ["number", [0, -1.5], [NaN, Infinity, "1", 1n]],
  ["boolean", [true, false], [0, "true"]],
  ["bigint", [1n], [1]],
  ["-1 | 2n | true | null", [-1, 2n, true, null], [1, 2, false, undefined]],
  ["Color | Level", ["red", 1], ["Red", 2]],
  ["unknown", [null, undefined, NaN], []],
  ["object", [{}, []], [null, "s"]],
  ["{}", [{}, { a: 1 }], [null, [], new Map()]],
  ["string | undefined", ["s", undefined], [null]],
  ['string & { __brand: "id" }', ["s"], [1]],
  ["`v${number}.${string}`", ["v1.x", "v1.\n"], ["xv1.x", "v1x", "vx.1"]],
  ["Uppercase<string>", ["AB"], ["Ab"]],
  ["Date", [new Date(0)], [new Date(NaN), 0]],
  ["Uint8Array", [new Uint8Array(1)], [[1], new Int8Array(1)]],
  ["Json", [{ a: [1, null, { b: "s" }] }], [{ a: [NaN] }, { a: undefined }, new Date(0)]],
  ["number[]", [[], [1]], [{ length: 0 }, new Array(1), [1, "2"]]],
  ["[1, 2?]", [[1], [1, 2]], [[], [1, 3], [1, 2, 3]]],
  [
    "[1, ...2[], 3]",
    [
      [1, 3],
      [1, 2, 2, 3],
    ],
    [[1], [1, 2], [1, 3, 3]],
  ],
  ["Record<string, number>", [{}, Object.create(null)], [[], new Map([["a", 1]]), { a: "1" }]],
  ["Set<string>", [new Set(["a"])], [["a"], new Set([1])]],
  ["Map<string, 1>", [new Map([["a", 1]])], [{ a: 1 }, new Map([[1, 1]]), new Map([["a", 2]])]],
  ["{ a?: 1; b?: never }", [{}, { a: 1 }, { a: undefined }], [[], new Date(0), { b: 1 }]],
  ["{ length: number }", [{ length: 1 }], [[], "s"]],
  ["{ toString?: string; constructor: 1 }", [{ constructor: 1 }], [{}]],
  ["{ a: 1 } | { b: 2 }", [{ a: 1 }, { a: 0, b: 2 }], [{ a: 2 }]],
  [
    '{ k: "a" | "b"; n: 1 } | { k: "c" } | 1[] | null',
    [{ k: "b", n: 1 }, { k: "c" }, [1], null],
    [{ k: "a" }, { k: "d" }, 1],
  ],
  ['string & tags.Format<"email">', ["a@example.com"], ["a"]],
  [
    'string & tags.Pattern<"^\\"value\\\\d$"> & tags.MaxLength<7>',
    ['"value1'],
    ["value1", '"value'],
  ],
  ['number & tags.Type<"uint32"> & tags.Maximum<5>', [0, 5], [-1, 1.5, 6, NaN]],
  ["number & tags.Minimum<0>", [0], [Infinity, NaN]],
  ["number & (tags.Maximum<1> | tags.Minimum<3>)", [1, 3], [2]],
  ["number & Even", [2], [1]],
  [
    "{ a: 1[] }[] & tags.MinItems<1> & tags.UniqueItems",
    [[{ a: [1] }, { a: [1, 1] }]],
    [[], [{ a: [1] }, { a: [1] }]],
  ],
  ["{ /** @minimum 1 */ a?: number }", [{}, { a: 1 }], [{ a: 0 }]],
  ["{\n/**\n * Text.\n * @type int\n */\na: number }", [{ a: 1 }], [{ a: 1.5 }]],
  ["{ /** @format uuid */ a: string }", [{ a: crypto.randomUUID() }], [{ a: "x" }]],
  ["{ /** @format ipv6 */ a: string }", [{ a: "::ffff:1.2.3.4" }], [{ a: "::ffff:d.d.d.d" }]],
  [
    "[null, 1e999]",
    [[null, Infinity]],
    [
      [null, null],
      [Infinity, Infinity],
    ],
  ],
  ["{ /** @maxItems 1 */ a: 1[]; b: 1[] }", [{ a: [1], b: [1, 1] }], [{ a: [1, 1], b: [] }]],
  ["{ /** @internal */ a: 1 }", [{ a: 1 }], [{}]],
])("%s", (type, valid, invalid) => {
  const { Doc } = build(doc(`x: ${type}`, { extra })).migrator;
  const { Doc: Strict } = build(
    doc(`x: ${type}`, { extra, options: '{ unknownKeys: "strip" }' }),
  ).migrator;
  for (const [values, verdict] of [
    [valid, true],
    [invalid, false],
  ]) {
    for (const x of values) {
      // `is` runs the generated check; with keys to strip, `validate` follows the layouts alone.
      const verdicts = [
        Doc.is({ x }, "1.0.0"),
        Doc.validate({ x }, "1.0.0").ok,
        Strict.validate({ x }, "1.0.0").ok,
      ];
      expect({ x, verdicts }).toEqual({ x, verdicts: [verdict, verdict, verdict] });
    }
  }
});

test("issues give each path, what was expected and the kind found, never the value", () => {
  const { Doc } = build(
    doc(`name: string & tags.MinLength<9>; rows: { n: number }[]; map: Map<string, 1>;
         pay: { type: "card"; pin: number } | { type: "cash" }; other: { type: "a" } | { type: "b" }`),
  ).migrator;
  const { error } = Doc.safeMigrate({
    name: "secret",
    rows: [{ n: 1 }, { n: NaN }, {}],
    map: new Map([["k", "secret"]]),
    pay: { type: "card", pin: "secret" },
    other: { type: "secret" },
  });
  expect(error.issues).toEqual([
    { path: ["name"], expected: "string & MinLength<9>", received: "a string" },
    { path: ["rows", 1, "n"], expected: "number", received: "NaN" },
    { path: ["rows", 2, "n"], expected: "number", received: "nothing" },
    { path: ["map", "k"], expected: "1", received: "a string" },
    { path: ["pay", "pin"], expected: "number", received: "a string" },
    { path: ["other", "type"], expected: '"a" | "b"', received: "a string" },
  ]);
  expect(error.message).toBe(
    "Doc 1.0.0: invalid input at $.name: expected string & MinLength<9>, got a string (and 5 more).",
  );
});

test("issues stop at a hundred", () => {
  const { Doc } = build(doc("rows: number[]")).migrator;
  expect(Doc.safeMigrate({ rows: Array(5000).fill("x") }).error.issues).toHaveLength(100);
});
