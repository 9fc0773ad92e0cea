import { describe, expect, test } from "vitest";
import { bumped, released } from "./support";

test("a step that names Latest goes on meaning the version that it was written for", () => {
  const project = released({
    "index.ts": `import { createMigrator, type Latest, type Version } from "instar";
interface CupV1 extends Version<"Cup", "1.0.0"> { v: 1 }
interface CupV2 extends Version<"Cup", "2.0.0"> { v: 2; size: number }
type Models = CupV1 | CupV2;
export type Cup = Latest<Models, "Cup">;
const up = (): Cup => ({ v: 2, size: 1 });
export const lidOf = (cup: Cup) => cup;
export const migrator = createMigrator<Models>({
  Cup: { "1.0.0 -> 2.0.0": up, "2.0.0 -> 1.0.0": (_: Latest<Models, "Cup">) => ({ v: 1 }) },
});`,
  });
  bumped(project.edit("size: number", "size: number; lid: true").edit("=> cup;", "=> cup.lid;"));
  expect(project.release().migrator.Cup.migrate({ v: 1 })).toEqual({ v: 3, size: 1, lid: true });
});

describe("a check", () => {
  const SPAN =
    'interface SpanV1 extends Version<"Span", "1.0.0"> { v: 1; start: number; end: number }';
  const edited = (options, before = "") =>
    released(
      `${SPAN}\n${before}\nexport const migrator = createMigrator<SpanV1>({}, ${options});`,
    ).edit("end: number", "end: number; label?: string");
  const checks = (entry) => `{ checks: { Span: { ${entry} } } }`;

  test.each([
    '"1.0.0": (span: SpanV1) => span.start <= span.end || "backwards"',
    '"1.0.0"({ start, end }) { return start <= end || "backwards"; }',
  ])("is copied to the new version: %s", (entry) => {
    const project = edited(checks(entry));
    expect(bumped(project).notes).toEqual([]);
    const { Span } = project.release().migrator;
    for (const v of [1, 2])
      expect(() => Span.migrate({ v, start: 2, end: 1 })).toThrow("backwards");
    expect(Span.migrate({ v: 1, start: 1, end: 2 })).toEqual({ v: 2, start: 1, end: 2 });
  });

  test("is a blank if it calls a function that takes the released type", () => {
    const helper = 'const isForward = (span: SpanV1) => span.start <= span.end || "backwards";';
    expect(bumped(edited(checks('"1.0.0": isForward'), helper)).problems).toMatchObject([
      { code: "todo_left", message: expect.stringContaining("Span 1.0.0 has a check") },
    ]);
  });

  test("gets a note where no literal shows it", () => {
    const options = 'declare const options: import("instar").MigratorOptions<SpanV1>;';
    expect(bumped(edited("options", options)).notes).toContain(
      "If Span 1.0.0 has an entry in `checks`, give 1.1.0 one too.",
    );
  });
});
