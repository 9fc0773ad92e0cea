import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { lines, project } from "./project";

// One run migrates every case, each from a file of its own. `do` picks what the step does.
const MODELS = `
  import { createMigrator, type Version } from "instar";
  interface Common {
    do?: string; id?: number; other?: number; at?: Date; a?: unknown; b?: unknown;
    /** @alias street_name */ streetName?: string;
    inner?: { /** @alias zip_code */ zip: string };
  }
  interface V1 extends Version<"Doc", "1.0.0">, Common { v: 1; city?: string }
  interface V2 extends Version<"Doc", "2.0.0">, Common { v: 2; /** @alias city_name */ city?: string }
  interface PlainV1 extends Version<"Plain", "1.0.0"> { v: 1; a: number; b: number }
  interface PlainV2 extends Version<"Plain", "2.0.0"> { v: 2; a: number; b: number; c: number }

  class Secret { #value = 1; get value() { return this.#value; } }
  const actions: Record<string, (doc: Common) => Pick<Common, "id" | "other" | "a" | "b" | "streetName">> = {
    add: () => ({ b: { list: [1, 2], none: {} } }),
    move: ({ a }) => ({ a: undefined, b: a }),
    copy: ({ a }) => ({ a: undefined, b: { ...(a as object), added: true } }),
    nest: ({ a }) => ({ a: { nested: a } }),
    filter: ({ a }) => ({ a: (a as unknown[]).slice(1) }),
    street: () => ({ streetName: "new" }),
    swap: ({ id, other }) => ({ id: other, other: id }),
    stamp: () => ({ b: Math.random() > 2 ? "" : String(Math.random()) }),
    replace: () => ({ id: 1 }),
    plus: ({ id }) => ({ id: id! + 1 }),
    plusOther: ({ other }) => ({ other: other! + 1 }),
    parity: ({ id }) => ({ b: id! % 2 }),
    floor: ({ id }) => ({ id: Math.floor(id!) }),
    text: ({ id }) => ({ b: String(id) }),
    salted: ({ id }) => ({ b: id + "-" + Math.random() }),
    equal: ({ id, other }) => ({ b: id === other }),
    over: ({ id }) => ({ b: id! > 2.5 }),
    unsafe: ({ id }) => ({ b: id! > 2 ** 53 }),
    sort: ({ a }) => ({ a: [...(a as number[])].sort((x, y) => x - y) }),
    double: ({ id }) => ({ id: id! * 2 }),
    map: () => ({ b: new Map([[1, 2]]) }),
    set: () => ({ b: { deep: new Set([1]) } }),
    hole: () => ({ b: [1, undefined] }),
    nan: () => ({ b: NaN }),
    bigint: () => ({ b: 1n }),
    instance: () => ({ b: new Secret() }),
    half: ({ a }) => ({ a: (a as string).slice(0, 1) }),
  };
  export const migrator = createMigrator<V1 | V2 | PlainV1 | PlainV2>({
    Doc: { "1.0.0 -> 2.0.0": (doc) => ({ ...doc, v: 2, ...actions[doc.do ?? ""]?.(doc) }) },
    Plain: { "1.0.0 -> 2.0.0": ({ a, b }) => ({ v: 2, a, b, c: a + b }) },
  });`;

const BIG = "12345678901234567891";
const doc = (v, rest) => `{"v":${v},${rest}}`;
const deep = "[".repeat(5000) + "]".repeat(5000);

/** The members after `v`, before and after. With one text, they stay as they are. */
const KEPT = {
  "integer-like keys": ['"10":1,"2":2,"a":{"z":1,"9":2,"1":3}'],
  "spellings of numbers": ['"id":1.0,"other":1e3,"a":[-0,1.50,1E-2,0.10000000000000001]'],
  escapes: [String.raw`"a":"\u00e9\/\ud83d\ude00","\u0062":"\ud800"`],
  __proto__: ['"__proto__":{"x":1.0},"a":{"__proto__":null}'],
  dates: ['"at":"2020-01-02T03:04:05.000Z"'],
  aliases: ['"street_name":"x","inner":{"zip_code":"1"}'],
  "declared names of aliased fields": ['"streetName":"x","inner":{"zip":"1"}'],
  "a name and its alias": ['"streetName":"x","a":1,"street_name":"x"'],
  "a new aliased field": ['"do":"street"', '"do":"street","street_name":"new"'],
  "a field that gains an alias": ['"city":"x"', '"city_name":"x"'],
  "deep nesting": [`"a":${deep},"id":1.0`],
  "a 20-digit id": [`"id":${BIG},"extra":[-${BIG},9007199254740993]`],
  "long fractions and exponents": ['"id":0.12345678901234567890123,"other":1e400,"a":1e-400'],
  "ids that round to one double": [
    `"do":"swap","id":${BIG},"other":12345678901234567892`,
    `"do":"swap","id":12345678901234567892,"other":${BIG}`,
  ],
  "a moved id": [`"do":"move","a":[${BIG},1.0]`, `"do":"move","b":[${BIG},1.0]`],
  "a moved spelling": ['"do":"move","a":1.0', '"do":"move","b":1.0'],
  "a moved copy's key order": [
    '"do":"copy","a":{"9":1,"1":2.0}',
    '"do":"copy","b":{"9":1,"1":2.0,"added":true}',
  ],
  "a replaced long number": ['"do":"replace","id":1.00000000000000000001', '"do":"replace","id":1'],
  "arithmetic on a 17-digit double": [
    '"do":"double","id":0.10000000000000001',
    '"do":"double","id":0.2',
  ],
  "half a character from a step": ['"do":"half","a":"😀"', String.raw`"do":"half","a":"\ud83d"`],
};

const LAYOUTS = {
  "spaces after separators": [
    '{"v": 1, "do": "add"}',
    '{"v": 2, "do": "add", "b": {"list": [1, 2], "none": {}}}',
  ],
  "tabs and CRLF": [
    '{\r\n\t"v": 1,\r\n\t"a": [1,  2],\r\n\t"do": "add"\r\n}\r\n\r\n',
    '{\r\n\t"v": 2,\r\n\t"a": [1,  2],\r\n\t"do": "add",\r\n\t"b": {\r\n\t\t"list": [\r\n\t\t\t1,\r\n\t\t\t2\r\n\t\t],\r\n\t\t"none": {}\r\n\t}\r\n}\r\n\r\n',
  ],
  "carriage returns alone": [
    '{\r "v": 1,\r "do": "nest",\r "a": 1\r}',
    '{\r "v": 2,\r "do": "nest",\r "a": {\r  "nested": 1\r }\r}',
  ],
  "a value that moves deeper": [
    '[\n {\n  "v": 1,\n  "do": "nest",\n  "a": [\n   1.0\n  ]\n }\n]',
    '[\n {\n  "v": 2,\n  "do": "nest",\n  "a": {\n   "nested": [\n    1.0\n   ]\n  }\n }\n]',
  ],
  "elements that shift": [
    '{ "v" : 1, "do" : "filter", "a" : [ {"x":1}, { "y": 2.0 } ] }',
    '{ "v" : 2, "do" : "filter", "a" : [ { "y": 2.0 } ] }',
  ],
};

const inexact = (path) => `The number at ${path} has more digits than a double holds`;
const REFUSED = {
  "id + 1": [`"do":"plus","id":${BIG}`, inexact("$.id")],
  "id + 1 where JavaScript prints the id back": [
    '"do":"plus","id":12345678901234567000',
    inexact("$.id"),
  ],
  "the one of two that is changed": [
    `"do":"plusOther","id":${BIG},"other":${BIG}1`,
    inexact("$.other"),
  ],
  "id % 2": [`"do":"parity","id":${BIG}`, inexact("$.id")],
  "Math.floor(id)": [`"do":"floor","id":${BIG}.5`, inexact("$.id")],
  "String(id)": [`"do":"text","id":${BIG}`, inexact("$.id")],
  "an id inside a random text": [`"do":"salted","id":${BIG}`, inexact("$.id")],
  "comparing ids": [`"do":"equal","id":${BIG},"other":12345678901234567892`, inexact("$.id")],
  "comparing a long fraction": ['"do":"over","id":2.50000000000000000001', inexact("$.id")],
  "a threshold that rounding hides": ['"do":"unsafe","id":9007199254740993', inexact("$.id")],
  "sorting ids": [`"do":"sort","a":[12345678901234567892,${BIG}]`, "has more digits than a double"],
  "a duplicate key": [String.raw`"a":{"k":1,"\u006b":1}`, "The key at $.a.k is a duplicate."],
  "a Map": ['"do":"map"', "The result has a Map at $.b, which JSON cannot hold."],
  "a Set": ['"do":"set"', "a Set at $.b.deep"],
  "undefined in an array": ['"do":"hole"', "undefined at $.b[1]"],
  NaN: ['"do":"nan"', "NaN at $.b"],
  "a bigint": ['"do":"bigint"', "a bigint at $.b"],
  "an instance": ['"do":"instance"', "an instance of a class at $.b"],
  "endless nesting": [`"a":${"[".repeat(200_000)}${"]".repeat(200_000)}`, "nests over 10000 deep"],
};

const RANDOM = fc
  .sample(fc.tuple(fc.jsonValue({ stringUnit: "binary" }), fc.constantFrom(0, 2, "\t")), {
    seed: 4,
    numRuns: 300,
  })
  .map(
    ([a, space]) =>
      (v, rest) =>
        JSON.stringify({ v, ...rest(a) }, null, space),
  );
const randomFile = (v, rest) => lines(...RANDOM.map((write) => write(v, rest)));

const cases = {
  ...Object.fromEntries(
    Object.entries({ ...KEPT, ...REFUSED }).map(([name, [before]]) => [name, doc(1, before)]),
  ),
  ...Object.fromEntries(Object.entries(LAYOUTS).map(([name, [before]]) => [name, before])),
  stamped: doc(1, `"do":"stamp","id":${BIG}`),
  random: randomFile(1, (a) => ({ do: "nest", a })),
};
const fileOf = (name) => `data/${Object.keys(cases).indexOf(name)}.json`;
const { run, read } = project({
  "models.ts": MODELS,
  ...Object.fromEntries(Object.entries(cases).map(([name, text]) => [fileOf(name), text])),
});

describe("a folder of awkward records", () => {
  let problemsOf;
  beforeAll(async () => {
    const { stdout, stderr } = await run(
      "migrate data --model Doc --in-place --json --format json",
    );
    expect(stderr).toBe("");
    const { problems } = JSON.parse(stdout);
    problemsOf = (name) => problems.filter(({ file }) => file === fileOf(name));
  });

  test.each(Object.entries(KEPT))("keeps %s", (name, [before, after = before]) => {
    expect(problemsOf(name)).toEqual([]);
    expect(read(fileOf(name))).toBe(doc(2, after));
  });

  test.each(Object.entries(LAYOUTS))("lays out %s", (name, [, after]) => {
    expect(read(fileOf(name))).toBe(after);
  });

  test.each(Object.entries(REFUSED))("refuses %s", (name, [before, message]) => {
    expect(problemsOf(name)).toMatchObject([{ message: expect.stringContaining(message) }]);
    expect(read(fileOf(name))).toBe(doc(1, before));
  });

  test("carries an id through a step that gives another result each time", () => {
    expect(read(fileOf("stamped"))).toMatch(`{"v":2,"do":"stamp","id":${BIG},"b":"0.`);
  });

  test("writes any value as JSON.stringify would, where that wrote the source", () => {
    expect(problemsOf("random")).toEqual([]);
    expect(read(fileOf("random"))).toBe(randomFile(2, (nested) => ({ do: "nest", a: { nested } })));
  });
});

test("keys keep their order when the step lists them in its own", async () => {
  const input = lines('{"b":2,"a":1,"v":1}', '{"b": 2, "a": 1, "v": 1}', '{"v":1,"a":1,"b":2}');
  expect((await run("migrate - --model Plain", { input })).stdout).toBe(
    lines(
      '{"b":2,"a":1,"v":2,"c":3}',
      '{"b": 2, "a": 1, "v": 2, "c": 3}',
      '{"v":2,"a":1,"b":2,"c":3}',
    ),
  );
});
