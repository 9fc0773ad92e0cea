import { execFileSync } from "node:child_process";
import ts from "typescript";
import { expect, test } from "vitest";
import { CLI, OPTIONS, cli, createFolder, instar, read, write } from "../../support/setup-project";

const source = (fields) => `
  import { createMigrator, type tags, type Version } from "instar";
  import { compiled } from "./models.instar.js";
  enum Size { Small = "s", Large = "l" }
  type Json = string | Json[] | { [key: string]: Json };
  interface A1 extends Version<"A", "1.0.0"> { street: string }
  interface A2 extends Version<"A", "2.0.0"> { street: string; zip: string }
  interface B extends Version<"B", "1.0.0"> { ${fields} }
  export const migrator = createMigrator<A1 | A2 | B>(
    { A: { "1.0.0 -> 2.0.0": (a) => ({ ...a, zip: "" }) } },
    { compiled },
  );`;

/** Each is a field's declaration, and one that generated code for it would get wrong. */
const CHANGES = [
  ["", "billing: A2"],
  ["a: A1", "a: A2"],
  ["a: string", "b: string"],
  ["a: string", "a: number"],
  ["a: string", "a: string | null"],
  ["a: string | undefined", "a?: string"],
  ["a: 1; b?: string", "a: 1"],
  ["a: 1 | 2", 'a: 1 | "2"'],
  ["a: Size", "a: Size.Small"],
  ["a: boolean", "a: true"],
  ["a: Date", "a: Uint8Array"],
  ["a: unknown", "a: object"],
  ["a: A1[]", "a: A2[]"],
  ["a: (string & tags.MinLength<1>)[] & tags.MinItems<1>", "a: Set<string>"],
  ["a: [string, number]", "a: [number, string]"],
  ["a: [string, number]", "a: [string, number?]"],
  ["a: Map<string, A1>", "a: Map<string, A2>"],
  ["a: Record<string, A1>", "a: Record<string, A2>"],
  ["a: { b: { c: { d: { e: { f: 1 } } } } }", "a: { b: { c: { d: { e: { f: 2 } } } } }"],
  ['a: { k: "x"; v: 1 } | { k: "y" }', 'a: { k: "x" } | { k: "y"; v: 1 }'],
  ["a: Json; next?: B", "a: Json[]; next?: B"],
];

const OPTION_SETS = [{}, { exactOptionalPropertyTypes: true }];

test.each(OPTION_SETS)(
  "tsc fails until a changed model is generated again, with %j",
  async (more) => {
    const compilerOptions = { ...OPTIONS, lib: ["es2022"], ...more };
    const folder = createFolder({ "tsconfig.json": { compilerOptions } });
    const names = CHANGES.map((_, index) => `${folder}/${index}/models.ts`);
    const writeAll = (side) =>
      write(Object.fromEntries(names.map((name, i) => [name, source(CHANGES[i][side])])));
    const errors = () => {
      const program = ts.createProgram(
        names,
        ts.convertCompilerOptionsFromJson(compilerOptions, ".").options,
      );
      return names.map((name) =>
        program
          .getSemanticDiagnostics(program.getSourceFile(name))
          .map(
            ({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n").split("\n")[0],
          ),
      );
    };
    writeAll(0);
    expect((await instar("generate")).status).toBe(0);
    expect(errors().flat()).toEqual([]);
    expect(read("20/models.instar.ts")).not.toMatch(/interface .*: any\b/);

    writeAll(1);
    for (const [index, found] of errors().entries()) {
      expect
        .soft(found, CHANGES[index][1])
        .toEqual([expect.stringContaining("run instar generate")]);
    }
    expect((await instar("generate")).status).toBe(0);
    expect(errors().flat()).toEqual([]);
    // What was generated over a stale file is what a fresh run gives.
    expect((await instar("generate")).stderr).toBe("Up to date.\n");
  },
);

/** The exceptions that docs/generate.md lists. */
const SEEN_ONLY_BY_CHECK = [
  ["a: string", "/** @alias b */ a: string"],
  ['a: ("x" | "y") & tags.Default<"x">', 'a: ("x" | "z") & tags.Default<"x">'],
  ["a: Record<string, A1>", "a: Record<`x${string}`, A1>"],
  ["a: 1n", "a: 2n"],
  ["a: Uint8Array", "a: ArrayBuffer"],
  ["a: {}", "a: object"],
  ["a: [...A1[], A2]", "a: [...A2[], A1]"],
  ["a: A1", 'a: A1 & { street: "x" }'],
];

test("check notices the changes that an outline does not hold", async () => {
  createFolder({ "tsconfig.json": { compilerOptions: { ...OPTIONS, lib: ["es2022"] } } });
  const writeAll = (side) =>
    SEEN_ONLY_BY_CHECK.forEach((row, i) => write({ [`${i}/models.ts`]: source(row[side]) }));
  writeAll(0);
  expect((await instar("generate")).status).toBe(0);
  writeAll(1);
  const { problems } = cli("tools").check();
  expect(problems.map(({ code }) => code)).toEqual(SEEN_ONLY_BY_CHECK.map(() => "stale"));
});

test("bump leaves the stale file to a note, and lists no type error for it", async () => {
  const config = { compilerOptions: { ...OPTIONS, lib: ["es2022"] } };
  createFolder({ "tsconfig.json": config, "models.ts": source("v: 1") });
  await instar("generate");
  expect(cli("tools").bump({ model: "B" })).toMatchObject({
    problems: [],
    notes: ["Run `instar generate`."],
  });
});

test("instar migrate compiles afresh, so a stale file does not stop it", async () => {
  const config = { compilerOptions: { ...OPTIONS, lib: ["es2022"] } };
  createFolder({ "tsconfig.json": config, "models.ts": source("a: string"), "b.json": '{"a":1}' });
  await instar("generate");
  write({ "models.ts": source("a: number") });
  const args = [CLI, "migrate", "b.json", "--model", "B"];
  expect(JSON.parse(execFileSync(process.execPath, args, { stdio: "pipe" }))).toEqual({ a: 1 });
});
