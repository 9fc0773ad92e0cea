import path from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import {
  OPTIONS,
  cli,
  createFolder,
  evaluate,
  instar,
  note,
  write,
} from "../../support/setup-project";

const { loadProject } = cli("shared/project");

const references = (...paths) => paths.map((path) => ({ path }));
const compilerOptions = { ...OPTIONS, composite: true, outDir: "dist" };

describe("project references", () => {
  test("a solution stands for its one project with migrators, though another shares the file", () => {
    const folder = createFolder({
      "tsconfig.json": {
        files: [],
        references: references(
          "./tsconfig.node.json",
          "./tsconfig.app.json",
          "./tsconfig.test.json",
        ),
      },
      "tsconfig.node.json": { compilerOptions, include: ["vite.config.ts"] },
      "tsconfig.app.json": { compilerOptions, include: ["src"] },
      "tsconfig.test.json": { compilerOptions, include: ["src", "test"] },
      "vite.config.ts": "export {};",
      "src/models.ts": note(),
    });
    const { configPath, program, migrators } = loadProject();
    expect(configPath).toBe(path.join(folder, "tsconfig.app.json"));
    expect(migrators).toHaveLength(1);
    expect(program.getSourceFiles()).toContain(migrators[0].node.getSourceFile());
  });

  test("generate serves them all from source, and other commands ask which", async () => {
    createFolder({
      "tsconfig.json": { files: [], references: references("app", "lib") },
      "lib/tsconfig.json": { compilerOptions },
      "lib/models.ts": `${note()} export type Size = 1 | 2;`,
      "app/tsconfig.json": { compilerOptions, references: references("../lib") },
      "app/models.ts": `import type { Size } from "../lib/models.js"; ${note("models", "size: Size")}`,
    });
    expect((await instar("generate")).stderr).toBe(
      "Wrote app/models.instar.ts\nWrote lib/models.instar.ts\n",
    );
    const { Note } = evaluate("app/models.ts").migrator;
    expect([2, 3].map((size) => Note.is({ size }, "1.0.0"))).toEqual([true, false]);
    expect(loadProject("app").migrators).toHaveLength(1);
    expect(() => loadProject()).toThrow(
      "Several projects have migrators: app/tsconfig.json, lib/tsconfig.json. Name one with -p.",
    );
  });

  test("a cycle ends, and a missing project is named", () => {
    createFolder({
      "tsconfig.json": { files: [], references: references("a") },
      "a/tsconfig.json": { files: [], references: references("..") },
    });
    expect(loadProject().migrators).toEqual([]);
    write({ "a/tsconfig.json": { files: [], references: references("../gone") } });
    expect(() => loadProject()).toThrow(/Cannot read file '.*gone\/tsconfig.json'/);
  });
});

describe("settings that our compiler lacks", () => {
  const files = {
    "base.json": { compilerOptions: { target: "es2099", deduplicatePackages: true } },
    "tsconfig.json": {
      extends: "./base.json",
      compilerOptions: { lib: ["es2099"], module: "node99" },
    },
  };

  test("are errors if the project's compiler is no newer", () => {
    createFolder(files);
    expect(() => loadProject()).toThrow("Unknown compiler option 'deduplicatePackages'");
  });

  test("are read as the newest that we know if it is, along with its defaults", () => {
    createFolder({ ...files, "node_modules/typescript/package.json": { version: "7.1.0" } });
    expect(loadProject().program.getCompilerOptions()).toMatchObject({
      target: ts.ScriptTarget.ESNext,
      module: ts.ModuleKind.NodeNext,
      lib: ["lib.esnext.d.ts"],
      strict: true,
    });
    write({ "base.json": { compilerOptions: { strict: "yes" } } });
    expect(() => loadProject()).toThrow("'strict' requires a value of type boolean");
  });
});
