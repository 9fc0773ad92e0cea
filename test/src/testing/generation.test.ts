import { checkMigrations } from "instar/testing";
import { describe, expect, test } from "vitest";
import { build } from "../../support/compile";
import { doc } from "../../support/models";
import { change, check } from "./support";

const range = (length) => Array.from({ length }, (_, i) => i);

const extra = `
  type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
  interface Chain { next?: Chain }
  interface Bush { ${range(20).map((i) => `b${i}?: Bush`)} }
  type Expr = { op: "leaf" } ${range(12)
    .map((i) => `| { op: ${i}; a: Expr; b: Expr; c: Expr[] }`)
    .join("")};
  interface Endless { next: Endless }
  type Odd = tags.TagBase<{ target: "number"; kind: "odd"; value: undefined; validate: "$input % 2 === 1" }>;
  type Secret = string & tags.Pattern<"^(?=.*!)key-[0-9]{9}.$">;`;

/** One model per type, all compiled at once. Gives the values of `x` that a type's step meets. */
function generator(types) {
  const models = types.map(
    (type, i) => `
      interface A${i} extends Version<"M${i}", "1.0.0"> { x: ${type} }
      interface B${i} extends Version<"M${i}", "2.0.0"> {}`,
  );
  const { migrator, seen } = build(`${extra} ${models.join("")}
    export const seen: unknown[] = [];
    export const migrator = createMigrator<${types.map((_, i) => `A${i} | B${i}`).join("|")}>({
      ${types.map((_, i) => `M${i}: { "1.0.0 -> 2.0.0": ({ x }) => (seen.push(x), {}) }`)}
    });`);
  return (type, options) => {
    const model = migrator[`M${types.indexOf(type)}`];
    expect(checkMigrations({ model }, { seed: 1, ...options }).failures).toEqual([]);
    const values = seen.splice(0);
    expect(values.filter((x) => !model.is({ x }, "1.0.0"))).toEqual([]);
    return values;
  };
}

describe("data is valid and varied", () => {
  const formats = `byte password regex uuid email hostname idn-email idn-hostname iri iri-reference
    ipv4 ipv6 uri uri-reference uri-template url date-time date time duration json-pointer
    relative-json-pointer`.split(/\s+/);
  const types = [
    ...formats.map((format) => `string & tags.Format<"${format}">`),
    ...["int32", "uint32", "int64", "uint64", "float"].map((t) => `number & tags.Type<"${t}">`),
    'string & tags.Format<"email"> & tags.MinLength<40> & tags.MaxLength<44>',
    'string & tags.Pattern<"^[a-f0-9]+$"> & tags.MinLength<64> & tags.MaxLength<64>',
    'string & tags.Pattern<"^[A-Z]{2}-\\\\d{4}$">',
    'string & tags.Pattern<"^(?!a)\\\\w+$">',
    'string & tags.Pattern<"^[^ -~]+$">',
    "`v${number}.${string}`",
    "Uppercase<string> & tags.MinLength<20>",
    "Capitalize<string>",
    "number & tags.ExclusiveMinimum<0> & tags.ExclusiveMaximum<0.001>",
    "number & tags.Minimum<1e20>",
    "number & tags.Maximum<-5000> & tags.MultipleOf<7>",
    "number & tags.MultipleOf<0.25>",
    "number & Odd",
    'bigint & tags.Type<"uint64">',
    "bigint & tags.ExclusiveMinimum<10n> & tags.MultipleOf<3n>",
    "{ /** @minimum 3 */ a: number;\n /** @minItems 2 */ b: string[] }",
    "string[] & tags.MinItems<12> & tags.UniqueItems",
    "{ id: number }[] & tags.MinItems<2> & tags.MaxItems<3> & tags.UniqueItems",
    "[string, number?, ...Date[]]",
    "[1, ...string[], boolean]",
    "Record<number, string>",
    "{ id: 1; [key: `x-${string}`]: Date; [key: string]: unknown }",
    "Map<{ id: number }, Set<string>>",
    "{ /** @alias snake_case */ camelCase: string; none?: never; toString: 1; __proto__: 2 }",
    "BigInt64Array | Float32Array | ArrayBuffer",
    "object",
    "Json",
    "Bush",
    "Expr",
  ];
  const generate = generator(types);

  test.each(types)("%s", (type) => {
    const values = generate(type, { runs: 50 });
    const text = (value) =>
      JSON.stringify(value, (_, x) => {
        if (typeof x === "bigint") return `${x}`;
        return x instanceof Map || x instanceof Set ? [...x] : x;
      });
    expect(new Set(values.map(text)).size).toBeGreaterThan(15);
    expect(Math.max(...values.map((value) => text(value).length))).toBeLessThan(100_000);
  });
});

describe("edge values need no luck", () => {
  const many = range(300);
  const cases = [
    ["string", ["", " ", "é😀"]],
    ["number", [0, -1, 0.5, Number.MAX_SAFE_INTEGER]],
    ["number & tags.Minimum<3> & tags.ExclusiveMaximum<90>", [3, 89]],
    ["string & tags.MinLength<2> & tags.MaxLength<9>", ["aa", "aaaaaaaaa"]],
    ["boolean | null", [true, false, null]],
    [many.join(" | "), many],
    ["{ a?: 1; b?: 2 | null }", [{}, { a: 1 }, { b: 2 }, { b: null }, { a: 1, b: 2 }]],
    ["(1 | 2)[] & tags.MaxItems<3>", [[], [1], [2], [1, 1, 1]]],
    ["[1, (2 | 3)?]", [[1], [1, 2], [1, 3]]],
    [
      "[1, ...2[], 3 | 4]",
      [
        [1, 3],
        [1, 4],
        [1, 2, 3],
      ],
    ],
    ["Record<string, 1>", [{}, { "": 1 }]],
    ["Map<1, 2 | 3>", [new Map(), new Map([[1, 2]]), new Map([[1, 3]])]],
    ["Set<null>", [new Set(), new Set([null])]],
    ["Date", [new Date(0), new Date(-1)]],
    ["Chain", [{}, { next: {} }]],
    ["1[][][][][][][]", [[[[[[[[1]]]]]]]]],
    ["Expr", range(12).map((op) => ({ op, a: { op: "leaf" }, b: { op: "leaf" }, c: [] }))],
  ];
  const generate = generator(cases.map(([type]) => type));

  test.each(cases)("%#", (type, edges) => {
    const values = generate(type, { runs: 0 });
    for (const edge of edges) expect(values).toContainEqual(edge);
  });
});

describe("what cannot be generated is a failure", () => {
  const gaps = (fields) =>
    check(doc(fields, { extra })).failures.map(({ code, path, message }) => {
      expect(code).toBe("cannot_generate");
      return [path, /generate (.*) at \$/.exec(message)[1].split(" ")[0]];
    });

  test.each([
    ["x: number & tags.Minimum<2> & tags.Maximum<1>", [[["x"], "number"]]],
    ["x: bigint & tags.Minimum<2n> & tags.Maximum<1n>", [[["x"], "bigint"]]],
    ["x: string & tags.MinLength<2> & tags.MaxLength<1>", [[["x"], "string"]]],
    ["x: boolean[] & tags.MinItems<3> & tags.UniqueItems", [[["x"], "Array<boolean>"]]],
    ["x?: { y: (Secret | null)[] }", [[["x", "y", 0], "string"]]],
    ["x?: Endless", [[["x"], "Endless"]]],
    ["x: never", [[[], "Doc"]]],
    ["x?: never; y: never[]", []],
  ])("%s", (fields, expected) => expect(gaps(fields)).toEqual(expected));

  const { migrator } = build(change("Secret", "number", "() => ({ x: NaN })", { extra }));

  test("its steps count no inputs", () => {
    const result = checkMigrations(migrator);
    expect(result.steps).toEqual([{ model: "Doc", from: "1.0.0", to: "2.0.0", inputs: 0 }]);
    expect(result.assertAllPassed).toThrow(
      'Doc 1.0.0: cannot generate string & Pattern<"^(?=.*!)key-[0-9]{9}.$"> at $.x. ' +
        'If that type has a valid value, pass one in "samples".',
    );
  });

  test("a sample fills the gap", () => {
    const { failures } = checkMigrations(migrator, { samples: [7, "no", "key-123456789!"] });
    expect(failures).toMatchObject([{ code: "invalid_output", input: { x: "key-123456789!" } }]);
  });
});
