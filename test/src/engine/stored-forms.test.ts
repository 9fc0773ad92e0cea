import { describe, expect, test } from "vitest";
import { build, compile } from "../../support/compile";
import { errorOf, frozen } from "../../support/data";
import { FROM_1, box, doc, migrated, old } from "../../support/models";

const ISO = "2020-01-02T03:04:05.006Z";

describe("aliases", () => {
  const { Doc } = build(
    doc(`/** @alias all_rows */ rows: Record<string, Row[]>; /** @alias b */ a?: { n: number[] }`, {
      extra: `type Row =
        | { /** @alias row_type */ rowType: "at"; /** @alias at_time */ at: Date }
        | { /** @alias row_type */ rowType: "text"; at: string };`,
    }),
  ).migrator;
  const stored = frozen({
    z: 1,
    all_rows: {
      k: [
        { row_type: "at", at_time: ISO },
        { row_type: "text", at: ISO },
      ],
    },
  });
  const value = frozen({
    z: 1,
    rows: {
      k: [
        { rowType: "at", at: new Date(ISO) },
        { rowType: "text", at: ISO },
      ],
    },
  });

  test("either key is read, at any depth and on discriminants, and serialize writes the alias", () => {
    expect(Doc.migrate(stored)).toStrictEqual(value);
    expect(Doc.migrate(value)).toBe(value);
    expect(Doc.validate(stored, "1.0.0").value).toStrictEqual(value);
    expect(JSON.stringify(Doc.serialize(value))).toBe(JSON.stringify(stored));
  });

  test("is speaks of the value as it stands", () => {
    expect(
      [stored, value, { rows: {}, b: { n: [] } }].map((each) => Doc.is(each, "1.0.0")),
    ).toEqual([false, true, false]);
  });

  test("both keys must agree", () => {
    expect(Doc.migrate({ rows: {}, a: { n: [1] }, b: { n: [1] } })).toStrictEqual({
      rows: {},
      a: { n: [1] },
    });
    const { error } = Doc.safeMigrate({ rows: {}, a: { n: [1] }, b: { n: [2] } });
    expect(error).toMatchObject({ code: "invalid_input", path: ["b"] });
  });

  test("a path names the key as it is stored", () => {
    const { error } = Doc.safeMigrate({ all_rows: { k: [{ row_type: "at", at_time: 1 }] } });
    expect(error.path).toEqual(["all_rows", "k", 0, "at_time"]);
  });

  test("serialize refuses an invalid value", () => {
    expect(errorOf(() => Doc.serialize({ rows: { k: 1 } })).path).toEqual(["rows", "k"]);
  });

  test("steps see declared names, and each version has its own aliases", () => {
    const { Box } = build(
      box({
        before: "/** @alias the_item */ item: $",
        after: "/** @alias main_item */ main: $",
        step: "({ item }) => ({ main: item })",
      }),
    ).migrator;
    expect(Box.serialize(Box.migrate({ the_item: old("a") }, FROM_1))).toEqual({
      main_item: migrated("a"),
    });
    expect(Box.serialize({ item: old("a") }, "1.0.0")).toEqual({ the_item: old("a") });
  });
});

describe("dates", () => {
  const { Doc } = build(
    doc("at?: Date | null; either?: Date | string; set?: Set<Date>; n?: number"),
  ).migrator;

  test("the text that JSON.stringify wrote comes back as a date", () => {
    for (const at of [new Date(ISO), new Date(8.64e15), null]) {
      expect(Doc.migrate(JSON.parse(JSON.stringify({ at })))).toStrictEqual({ at });
    }
    expect(Doc.migrate({ either: ISO, set: new Set([ISO]) })).toStrictEqual({
      either: ISO,
      set: new Set([new Date(ISO)]),
    });
  });

  test.each([
    { at: "2020-01-02" },
    { at: "2020-02-30T00:00:00.000Z" },
    { at: "now" },
    { at: 0 },
    { n: "1" },
  ])("%j is not coerced", (data) => expect(Doc.safeMigrate(data).error.code).toBe("invalid_input"));

  test("other text is named as such", () => {
    expect(Doc.safeMigrate({ at: "2 January 2020" }).error.message).toContain(
      "expected Date | null, got a string that is not an RFC 3339 date and time",
    );
  });

  test("a step's result is not decoded", () => {
    const { Box } = build(
      box({ before: "at: Date", step: "(box) => ({ at: box.at.toJSON() as never as Date })" }),
    ).migrator;
    expect(Box.safeMigrate({ at: ISO }, FROM_1).error).toMatchObject({
      code: "invalid_output",
      path: ["at"],
    });
  });
});

describe("unknownKeys", () => {
  const boxWith = (mode) =>
    build(
      box({
        before: "x: $[]; free: Record<string, unknown>; u: { a: 1 } | { a: 1; b: 2 }",
        options: `{ unknownKeys: "${mode}" }`,
      }),
    ).migrator.Box;
  const data = (item, stray) => ({
    ...stray,
    x: [{ ...item("a"), ...stray }],
    free: { k: { any: 1 } },
    u: { a: 1, b: 2, ...stray },
  });
  const input = frozen(data(old, { stray: 1 }));

  test("keep", () =>
    expect(boxWith("keep").migrate(input, FROM_1)).toStrictEqual(data(migrated, { stray: 1 })));

  test("strip drops only what no fitting type declares", () => {
    expect(boxWith("strip").migrate(input, FROM_1)).toStrictEqual(data(migrated));
  });

  test("reject", () => {
    const Box = boxWith("reject");
    const { error } = Box.safeMigrate(input, FROM_1);
    expect(error.code).toBe("invalid_input");
    expect(error.issues.map(({ path }) => path.join("."))).toEqual([
      "stray",
      "x.0.stray",
      "u.stray",
    ]);
    expect([input, data(old)].map((each) => Box.is(each, "1.0.0"))).toEqual([false, true]);
    expect(Box.migrate(data(old), FROM_1)).toStrictEqual(data(migrated));
  });

  test("strip does not choose between two members that would keep different keys", () => {
    const { Doc } = build(
      doc("u: { a: 1 } | { b: 2 }", { options: '{ unknownKeys: "strip" }' }),
    ).migrator;
    expect(Doc.safeMigrate({ u: { a: 1, b: 2 } }).error).toMatchObject({
      code: "invalid_input",
      path: ["u"],
    });
  });

  test("another mode is refused", () => {
    expect(compile(doc("a: 1", { options: '{ unknownKeys: "drop" as never }' })).load).toThrow(
      "unknownKeys must be",
    );
  });
});

test("data that needs no decoding is read once and not copied", () => {
  const { Doc } = build(doc("/** @alias b */ a: string; at: Date")).migrator;
  let listed = 0;
  const data = new Proxy(
    { a: "s", at: new Date(0) },
    { ownKeys: (target) => (listed++, Reflect.ownKeys(target)) },
  );
  expect([Doc.migrate(data) === data, listed]).toEqual([true, 0]);
});

test.each([
  ["a date as text", "at: Date; item: $", { at: ISO, item: old("a") }, { at: new Date(ISO) }],
  ["an alias", "/** @alias the_item */ item: $", { the_item: old("a") }, {}],
])("%s does not pass for a smaller member of its union", (_, fields, stored, decoded) => {
  const { Box } = build(box({ before: `x: ({ id: 1; ${fields} } | { id: 1 })[]` })).migrator;
  expect(Box.migrate({ x: [{ id: 1, ...stored }, { id: 1 }] }, FROM_1)).toStrictEqual({
    x: [{ id: 1, ...decoded, item: migrated("a") }, { id: 1 }],
  });
});

test("an invalid date is named as such", () => {
  const { Doc } = build(doc("at: Date")).migrator;
  expect(Doc.safeMigrate({ at: new Date(NaN) }).error.message).toContain("got an invalid Date");
});
