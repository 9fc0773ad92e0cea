import { createRequire } from "node:module";
import * as esm from "instar";
import { expect, test } from "vitest";
import { build, compile } from "../../support/compile";
import { errorOf } from "../../support/data";
import { FROM_1, box, doc, migrated, old } from "../../support/models";

const MODELS = `
  import type { Version } from "instar";
  export interface ItemV1 extends Version<"Item", "1.0.0"> { name: string }
  export interface ItemV2 extends Version<"Item", "2.0.0"> { name: string; currency: string }
  export interface BoxV1 extends Version<"Box", "1.0.0"> { item: ItemV1 }
  export interface BoxV2 extends Version<"Box", "2.0.0"> { main: ItemV2 }
  export type Models = ItemV1 | ItemV2 | BoxV1 | BoxV2;`;
const STEPS = `
  import type { BoxV1, ItemV1 } from "./models.js";
  export const addCurrency = (item: ItemV1) => ({ ...item, name: item.name + "!", currency: "USD" });
  export function moveItem({ item, ...box }: BoxV1) { return { ...box, main: item }; }`;

test.each([
  ["a renamed import", 'import { createMigrator as make } from "instar";', "make"],
  ["a namespace import", 'import * as instar from "instar";', "instar.createMigrator"],
  ["a re-export", 'import { create } from "./barrel.js";', "create"],
  ["a variable", 'import * as barrel from "./barrel.js"; const { create: make } = barrel;', "make"],
])("the call is recognised under %s, with steps in another file", (_, header, callee) => {
  const files = {
    "models.ts": MODELS,
    "steps.ts": STEPS,
    "barrel.ts": 'export { createMigrator as create } from "instar";',
    "index.ts": `${header}
      import type { Models } from "./models.js";
      import { addCurrency, moveItem } from "./steps.js";
      export const migrator = ${callee}<Models>({
        Item: { "1.0.0 -> 2.0.0": addCurrency },
        Box: { "1.0.0 -> 2.0.0": moveItem },
      });`,
  };
  const { migrator } = build(files, { compilerOptions: { declaration: true } });
  expect(migrator.Box.migrate({ item: old("a") }, FROM_1)).toEqual({ main: migrated("a") });
});

test("another function of the same name is left alone", () => {
  const source =
    "const createMigrator = <T>(...all: T[]) => all; export const got = createMigrator<1>(1);";
  expect(build({ "index.ts": source }).got).toEqual([1]);
});

test("several migrators in a file, one of them in a function, after a directive", () => {
  const result = compile({
    "index.ts": `"use client";
      import { createMigrator, type Version } from "instar";
      export const a = createMigrator<{ a: 1 } & Version<"A", "1.0.0">>({});
      export const make = () => createMigrator<{ b: 1 }[] & Version<"B", "1.0.0">>({});`,
  });
  expect(result.read()).toMatch(/^"use strict";\n"use client";|^"use client";/);
  const { a, make } = result.load();
  expect([a.A.is({ a: 1 }, "1.0.0"), make().B.is([{ a: 1 }], "1.0.0")]).toEqual([true, false]);
});

test("generated code imports from instar alone, and is the same each time", () => {
  const source = box({ before: 'x: $[]; id: string & tags.Format<"uuid">' });
  const output = compile(source).read();
  const imports = [...output.matchAll(/require\("(.*?)"\)/g)].map(([, name]) => name);
  expect(imports.sort()).toEqual(["instar", "instar/runtime", "instar/runtime/tags"]);
  expect(compile(source).read()).toBe(output);
});

test("without the transformer, createMigrator throws at once and says how to set up", () => {
  const error = errorOf(() => esm.createMigrator({}));
  expect(error.code).toBe("not_compiled");
  expect(error.message).toMatch(/"transform": "instar\/transformer".*tspc/);
});

test("a step that the types did not show is not ignored", () => {
  const source = doc("a: 1").replace("({}, )", '({ Doc: { "0.1.0 -> 1.0.0": () => 1 } } as {})');
  expect(errorOf(compile(source).load).code).toBe("not_compiled");
});

test("MigrationError is one class to instanceof, across the ESM and CommonJS builds", () => {
  const cjs = createRequire(import.meta.url)("instar");
  class Special extends esm.MigrationError {}
  expect(cjs.MigrationError).not.toBe(esm.MigrationError);
  expect(new cjs.MigrationError("no_route", "")).toBeInstanceOf(esm.MigrationError);
  expect([new Error(), null].map((each) => each instanceof esm.MigrationError)).toEqual([
    false,
    false,
  ]);
  expect(new esm.MigrationError("no_route", "") instanceof Special).toBe(false);
});

test("generated code does not depend on what the checker met first", () => {
  const fields = `kind: "b" | "a" | 2 | 1; rest: Omit<{ y: 1; z: 2; x: 3 }, "z">;
    any: { k: "q"; x: $ } | { k: "p"; x: $[] } | [2] | [1]`;
  const generated = (extra) => compile(box({ before: fields, extra })).read();
  expect(generated('type Early = "x" | "y" | "a" | 1 | [1] | "p";')).toBe(generated(""));
});
