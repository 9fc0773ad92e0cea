import { describe, expect, test } from "vitest";
import { build, compile } from "../../support/compile";

const custom = (target, script) =>
  `tags.TagBase<{ target: "${target}"; kind: "own"; value: undefined; validate: ${JSON.stringify(script)} }>`;

describe("binds", () => {
  const CASES = [
    [
      `string & ${custom("string", '["eur"].some((value) => value === $input)')}`,
      ["eur"],
      ["junk"],
    ],
    [
      `number & ${custom("number", "(() => { const value: number = $input / 2; return value < 2; })()")}`,
      [2],
      [8],
    ],
    ['string & tags.Format<"byte">', ["", "YQ=="], ["!!\n", "YQ"]],
    ['string & tags.Format<"date">', ["2024-02-29"], ["2023-02-31", "2023-02-29"]],
    [
      'string & tags.Format<"date-time">',
      ["2016-12-31T23:59:60Z"],
      ["2023-04-31T00:00:00Z", "2023-04-01T00:00Z"],
    ],
    [
      'string & tags.Format<"url">',
      ["https://example.com?x=1", "https://example.com#x"],
      ["example"],
    ],
    ['bigint & tags.Type<"int64">', [-(2n ** 63n)], [2n ** 63n]],
    ['bigint & tags.Type<"uint64">', [2n ** 64n - 1n], [2n ** 64n, -1n]],
    ["bigint & tags.Maximum<9223372036854775807n>", [2n ** 63n - 1n], [2n ** 63n]],
    [
      "{ /** @maximum 9007199254740993 */ n: bigint }",
      [{ n: 9007199254740993n }],
      [{ n: 9007199254740994n }],
    ],
    ['number & tags.Type<"float">', [-2e38], [-4e38]],
    ["number & tags.MultipleOf<0.01>", [0.07, 19.99], [0.075]],
    ["Record<string & tags.MinLength<2>, number>", [{ ab: 1 }], [{ a: 1 }, { a: "" }]],
    ["Record<`x-${string}`, number>", [{ other: "" }], [{ "x-a": "" }]],
    ["Narrowed", [{ age: 0 }], [{ age: -1 }, { age: 0, user_role: "root" }]],
    ['string[] & { readonly __brand?: "Sorted" }', [["a"]], [[1]]],
    ["`A-${Lowercase<string>}-Z`", ["A-b-Z"], ["A-B-Z", "b"]],
    ['`on ${string & tags.Format<"date">}`', ["on 2020-01-01"], ["on x"]],
    ["{ /** @minLength 2 */ a: string | Date }", [{ a: new Date(0) }], [{ a: "a" }]],
    ["`${string & tags.MinLength<2>}:${Uppercase<string>}`", ["ab:C", "a:b:C"], ["a:B", "ab:c"]],
    [
      "`${number & tags.Minimum<1>}x${bigint & tags.Maximum<9007199254740993n>}`",
      ["1.5x9007199254740993"],
      ["0x1", "1x9007199254740994", "ax1"],
    ],
    ['`${string}@${string & tags.Format<"ipv4">}/${number}`', ["a@b@1.1.1.1/8"], ["a@b/8"]],
    [
      "Retagged",
      [{ n: 0, list: [1] }],
      [
        { n: -1, list: [1] },
        { n: 0, list: [] },
      ],
    ],
  ];
  const { Doc } = build(
    `
    interface Base { /** @alias user_role */ role?: string; /** @minimum 0 */ age: number | null }
    interface Middle extends Base { role?: "admin" | "guest" }
    interface Narrowed extends Middle { role?: "admin"; age: number }
    interface Tagged {
      n: (number & tags.Minimum<0>) | (string & tags.MinLength<9>);
      list: (number[] & tags.MinItems<1>) | null;
      mode: ("a" | "b" | "c") & tags.Default<"a">;
    }
    interface Between extends Tagged { n: number | string }
    interface Retagged extends Between { n: number; list: number[]; mode: "a" | "b" }
    interface Doc extends Version<"Doc", "1.0.0"> { ${CASES.map(([type], i) => `f${i}?: ${type};`).join("\n")} }
    export const { Doc } = createMigrator<Doc>({});`,
    { plugin: { strict: true } },
  );

  test.each(CASES.map((each, i) => [...each, `f${i}`]))("%s", (_, valid, invalid, key) => {
    const accepted = [...valid, ...invalid].filter((value) => Doc.safeMigrate({ [key]: value }).ok);
    expect(accepted).toEqual(valid);
  });

  test("a key that breaks its tag is named", () => {
    expect(Doc.safeMigrate({ f12: { a: 1 } }).error.message).toContain(
      "at $.f12.a: expected a key that is string & MinLength<2>",
    );
  });
});

describe("is reported", () => {
  const STRICT = [
    ['a: string & tags.Format<"ipv4" | "ipv6">', "checks nothing, since its argument is a union"],
    ['a: number & tags.Type<"int32" | "uint32">', "checks nothing, since its argument is a union"],
    ["/** @format email\n Where we write to. */ a: string", "@format takes the lines below it"],
    ["/** @format emial */ a: string", "@format emial is not a known format"],
    ["/** @type integer */ a: number", "@type integer is not a known type"],
    ['/** @minLength 2 */ a: "a" | "bb"', '"a" breaks MinLength<2>'],
    ["a: (1 | 30) & tags.Maximum<5>", "30 breaks Maximum<5>"],
    [`a: boolean & ${custom("boolean", "$input === true")}`, "false breaks Own"],
    ["/** @minLength 2 */ a: Date", "@minLength checks nothing on Date"],
    ["a: Name[]", "@minLength on the type Name checks nothing"],
    ['a: Person["nick"][]', "@minLength on the field nick checks nothing where its type is reused"],
    [
      "a: { [K in keyof Person as `old_${K}`]: Person[K] }",
      "@minLength on the field nick checks nothing",
    ],
    ["a: Record<number & tags.Minimum<0>, 1>", "a tag on a numeric key checks nothing"],
    ["/** @pattern */ a: string", "@pattern has no argument"],
    ["a: [/** @minimum 1 */ n: number]", "@minimum on an element of a tuple checks nothing"],
    [
      `a: import("instar").Opaque<RegExp> & ${custom("object", "$input.global")}`,
      "checks nothing on an opaque value",
    ],
  ];
  const ERRORS = [
    ["/** @fallback warm */ a: string", "@fallback warm is not JSON"],
    [
      '/** @fallback "" */ a: string & tags.MinLength<1>',
      'the fallback "" is not a valid string & MinLength<1>',
    ],
    ['/** @fallback {"b": 1} */ a: { c?: 1 }', 'the fallback {"b":1} is not a valid'],
    ["/** @dropInvalid */ a: [1, 2]", "@dropInvalid needs an array or a record"],
  ];
  const source = (cases) => `
    /** @minLength 1 */
    type Name = string;
    interface Person { /** @minLength 1 */ nick: string }
    ${cases.map(([field], i) => `interface T${i} {\n${field} }`).join("\n")}
    interface Doc extends Version<"Doc", "1.0.0"> { ${cases.map((_, i) => `f${i}: T${i};`).join(" ")} }
    createMigrator<Doc>({});`;
  const all = [...STRICT, ...ERRORS];
  const { diagnostics } = compile(source(all), { plugin: { strict: true } });

  test.each(all.map((each, i) => [...each, i]))("%s", (_, problem, index) => {
    const found = diagnostics.filter(({ message }) => message.includes(`T${index}, at a:`));
    expect(found.map(({ message }) => message)).toEqual([expect.stringContaining(problem)]);
  });

  test("only under strict, where the program built before", () => {
    const prose = ["/** @default the current time */ a: Date"];
    expect(compile(source([...STRICT, prose])).diagnostics).toEqual([]);
  });

  test("not where the field that reuses a type says it again, or keeps its key", () => {
    const cases = [['/** @minLength 2 */ a: Person["nick"]'], ["a: Partial<Person>"]];
    expect(compile(source(cases), { plugin: { strict: true } }).diagnostics).toEqual([]);
  });

  test("a tag that a narrowed field cannot inherit", () => {
    const { diagnostics } = compile(
      `interface Base {
        names: (string & tags.MinLength<1>)[] | null;
        kinds: (string & tags.MinLength<1>)[];
        ip: (string & tags.Format<"ipv4">) | (string & tags.Format<"ipv6">) | null;
        code: string & tags.MinLength<2>;
      }
      interface Doc extends Base, Version<"Doc", "1.0.0"> { names: string[]; kinds: "a"[]; ip: string; code: "a" }
      createMigrator<Doc>({});`,
      { plugin: { strict: true } },
    );
    expect(diagnostics.map(({ message }) => message.split(", at ")[1])).toEqual([
      "names: MinLength<1> of the field that this one narrows checks nothing here. Write it again.",
      'ip: Format<"ipv4"> of the field that this one narrows checks nothing here. Write it again.',
      'ip: Format<"ipv6"> of the field that this one narrows checks nothing here. Write it again.',
      'code: "a" breaks MinLength<2>, but is accepted as a literal. Remove one of them.',
    ]);
  });

  test("outside any field", () => {
    const { diagnostics } = compile(
      `type List = ((1 | 30) & tags.Maximum<5>)[] & Version<"List", "1.0.0">;
      createMigrator<List>({});`,
      { plugin: { strict: true } },
    );
    expect(diagnostics).toMatchObject([
      { at: "List", message: expect.stringContaining("30 breaks") },
    ]);
  });

  test("an empty bound", () => {
    const [{ message }] = compile(source([["/** @minimum */ a: number"]])).diagnostics;
    expect(message).toContain("@minimum needs a number");
  });
});
