import { expect, test } from "vitest";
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
