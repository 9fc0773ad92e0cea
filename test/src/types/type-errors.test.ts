// What plain tsc and the editor say. type-tests/ shows that each mistake is refused; this, how.
import { expect, test } from "vitest";
import { build, compile } from "../../support/compile";
import { manyModels } from "../../support/many-models.mjs";
import { ITEM, box } from "../../support/models";

const STEP = "Box 1.0.0 -> 2.0.0";
const items = (steps, then = "") => `${ITEM} createMigrator<ItemV1 | ItemV2>(${steps})${then};`;

test.each([
  [
    "a missing step",
    items("{ Item: {} }"),
    [`'"1.0.0 -> 2.0.0"' is missing`, 'RequiredSteps<"Item"'],
  ],
  ["a missing model", items("{}"), ["Property 'Item' is missing"]],
  [
    "an unknown key",
    items('{ Item: { ...Item, "1.0.0 -> 3.0.0": () => 1 } }'),
    [`'"1.0.0 -> 3.0.0"' does not exist`],
  ],
  ["an unknown model", items("{ Item, Iten: Item }"), ["'Iten' does not exist"]],
  [
    "a missing field",
    box({ before: "a: 1", after: "a: 1; b: 2" }),
    ["Property 'b' is missing", STEP],
  ],
  ["a wrong type", box({ before: "a: string", after: "a: number" }), ["property 'a'", STEP]],
  [
    "a field missing from a child that the step builds",
    box({ before: "", after: "x: $", step: '() => ({ x: { name: "" } })' }),
    ["Property 'currency' is missing", STEP],
  ],
  ["the wrong model", box({ before: "x: BoxV1", after: "x: $" }), ["x", '"Item"', STEP]],
  [
    "a field left behind",
    box({ before: "a: 1; b: 2", after: "a: 1" }),
    [`${STEP} leaves the field 'b' behind. Remove it with a rest pattern.`],
  ],
  [
    "an unknown from",
    items("{ Item }", '.Item.migrate(0, { from: "3.0.0" })'),
    [`'"3.0.0"' is not assignable to type '"1.0.0" | "2.0.0"'`],
  ],
  [
    "no from and no version field",
    items("{ Item }", ".Item.migrate(0, {})"),
    ["'from' is missing", "NoVersionFieldSoPassFrom"],
  ],
])("%s", (_, source, phrases) => {
  const { typeErrors } = compile(source);
  expect(typeErrors).toHaveLength(1);
  for (const phrase of phrases) expect(typeErrors[0].message).toContain(phrase);
});

const behind = (step) => box({ before: "a: 1; b: 2", after: "a: 1", step });
const RULE = `${STEP} must not leave the field 'b' behind`;

test.each([
  ["a missing step", items("{ Item: {} }"), `Property '"1.0.0 -> 2.0.0"' is missing`],
  ["a missing table of steps", items("{}"), 'MustHaveSteps<"Item 1.0.0 -> 2.0.0"'],
  ["a field left behind", behind("(old) => ({ ...old })"), RULE],
  ["a field left behind by a block", behind("(old) => { return old; }"), RULE],
  ["a missing field, where another must go", behind("() => ({})"), "Property 'a' is missing"],
])("the first line names %s", (_, source, phrase) => {
  expect(compile(source).typeErrors[0].message.split("\n")[0]).toContain(phrase);
});

test("a table in another file that satisfies StepsOf builds, runs and has declarations", () => {
  const { migrator } = build(
    {
      "cups.ts": `import type { StepsOf, Version } from "instar";
        export interface CupV1 extends Version<"Cup", "1.0.0"> { v: 1; big: boolean }
        export interface CupV2 extends Version<"Cup", "2.0.0"> { v: 2; size: "s" | "l" }
        export const Cup = {
          "1.0.0 -> 2.0.0": ({ big, ...cup }, _, _models) => ({ ...cup, size: big ? "l" : "s" }),
        } satisfies StepsOf<CupV1 | CupV2, "Cup">;`,
      "index.ts": `import { createMigrator } from "instar";
        import { Cup, type CupV1, type CupV2 } from "./cups";
        export const migrator = createMigrator<CupV1 | CupV2>({ Cup });`,
    },
    { compilerOptions: { declaration: true }, plugin: { strict: true } },
  );
  expect(migrator.Cup.migrate({ v: 1, big: true })).toEqual({ v: 2, size: "l" });
});

test("50 models of 10 versions check in under 500,000 instantiations", () => {
  const { typeErrors, diagnostics, instantiations } = compile({ "index.ts": manyModels(50, 10) });
  expect([...typeErrors, ...diagnostics]).toEqual([]);
  expect(instantiations).toBeLessThan(500_000);
});
