import { describe, expect, test } from "vitest";
import { build } from "../../support/compile";

const { Span, Plan } = build(`
  interface SpanV1 extends Version<"Span", "1.0.0"> { v: 1; start: number; length: number }
  interface SpanV2 extends Version<"Span", "2.0.0"> { v: 2; start: number; end: number }
  interface PlanV1 extends Version<"Plan", "1.0.0"> { spans: SpanV2[]; /** @dropInvalid */ spare?: SpanV2[] }
  export const migrator = createMigrator<SpanV1 | SpanV2 | PlanV1>(
    { Span: { "1.0.0 -> 2.0.0": ({ start, length }) => ({ v: 2, start, end: start + length }) } },
    { checks: {
      Span: { "2.0.0": ({ start, end }) => start <= end || "it ends before it starts" },
      Plan: { "1.0.0": ({ spans }) => spans.every(({ end }) => end < 100) || "too late" },
    } },
  );`).migrator;

const backwards = { v: 2, start: 2, end: 1 };

test("a rule refuses a value at any depth, in its own words", () => {
  const { error } = Plan.safeMigrate({ spans: [backwards] });
  expect(error.message).toBe("Plan 1.0.0: invalid input at $.spans[0]: it ends before it starts.");
  expect(Span["~standard"].validate(backwards).issues).toEqual([
    { message: "it ends before it starts", path: [] },
  ]);
});

test("every method that validates applies it", () => {
  expect(Span.is(backwards, "2.0.0")).toBe(false);
  expect(Span.is({ ...backwards, end: 2 }, "2.0.0")).toBe(true);
  expect(Span.validate(backwards, "2.0.0").ok).toBe(false);
  expect(() => Span.serialize(backwards)).toThrow("it ends before it starts");
  expect(Span.safeMigrate({ v: 1, start: 2, length: -1 }).error.code).toBe("invalid_output");
});

test("it sees only values of its type, with older children brought up", () => {
  expect(Plan.safeMigrate({ spans: null }).error.issues).toHaveLength(1);
  expect(Plan.safeMigrate({ spans: [{ v: 1, start: 0, length: 1 }] }).ok).toBe(true);
  expect(Plan.safeMigrate({ spans: [{ v: 1, start: 0, length: 100 }] }).error.message).toContain(
    "invalid input at $: too late",
  );
});

test("a value that breaks it can be repaired", () => {
  expect(Plan.migrate({ spans: [], spare: [backwards] }).spare).toEqual([]);
});

describe.each([
  ["createMigrator", {}],
  ["createMigrator", { strict: true }],
  ["createAsyncMigrator", {}],
])("a version in the middle of a route, with %s %o", (create, plugin) => {
  const { Span, Trip, Tree, seen } = build(
    `
    interface SpanV1 extends Version<"Span", "1.0.0"> { v: 1; length: number }
    interface SpanV2 extends Version<"Span", "2.0.0"> { v: 2; start: number; end: number }
    interface SpanV3 extends Version<"Span", "3.0.0"> { v: 3; size: number }
    interface TripV1 extends Version<"Trip", "1.0.0"> { v: 1; legs: SpanV1[] }
    interface TripV2 extends Version<"Trip", "2.0.0"> { v: 2; legs: SpanV2[] }
    interface TripV3 extends Version<"Trip", "3.0.0"> { v: 3; ends: number[] }
    interface TripV4 extends Version<"Trip", "4.0.0"> { v: 4; spans: SpanV3[] }
    ${[1, 2, 3].map((n) => `interface TreeV${n} extends Version<"Tree", "${n}.0.0"> { v: ${n}; next?: TreeV${n} }`).join("\n")}
    export const seen: unknown[] = [];
    export const { Span, Trip, Tree } = ${create}<
      SpanV1 | SpanV2 | SpanV3 | TripV1 | TripV2 | TripV3 | TripV4 | TreeV1 | TreeV2 | TreeV3
    >(
      {
        Span: {
          "1.0.0 -> 2.0.0": ({ length }) => ({ v: 2, start: 0, end: length }),
          "2.0.0 -> 3.0.0": ({ start, end }) => ({ v: 3, size: Math.abs(end - start) }),
        },
        Trip: {
          "1.0.0 -> 2.0.0": (trip) => ({ ...trip, v: 2 }),
          "2.0.0 -> 3.0.0": ({ legs }) => ({ v: 3, ends: legs.map(({ end }) => end) }),
          "3.0.0 -> 4.0.0": () => ({ v: 4, spans: [] }),
        },
        Tree: {
          "1.0.0 -> 2.0.0": (tree) => ({ ...tree, v: 2 }),
          "2.0.0 -> 3.0.0": (tree) => ({ ...tree, v: 3 }),
        },
      },
      { checks: {
        Span: { "2.0.0": ({ start, end }) => start <= end || "backwards" },
        Tree: { "2.0.0": (tree) => seen.push(tree) > 0 || "" },
      } },
    );`,
    { plugin },
  );
  const span = (length) => ({ v: 1, length });

  test("is checked, and the step that made it is named", async () => {
    expect(await Span.migrate(span(2))).toEqual({ v: 3, size: 2 });
    expect((await Span.safeMigrate(span(-2))).error.message).toBe(
      "Span 1.0.0 -> 2.0.0: invalid output at $: backwards.",
    );
  });

  test("is checked inside a parent, even one whose next step takes it apart", async () => {
    const stored = [span(1), span(-1)];
    for (const [key, v] of [
      ["legs", 1],
      ["legs", 2],
      ["spans", 4],
    ]) {
      const { error } = await Trip.safeMigrate({ v, [key]: stored });
      expect(error).toMatchObject({ code: "invalid_output", path: [key, 1] });
    }
  });

  test("is checked once in a recursive model", async () => {
    await Tree.migrate(Array.from({ length: 30 }).reduce((next) => ({ v: 1, next }), undefined));
    expect(seen).toHaveLength(30);
  });
});
