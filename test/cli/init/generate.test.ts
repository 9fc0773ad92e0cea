import ts from "typescript";
import { describe, expect, test } from "vitest";
import { OPTIONS, cli, evaluate, note, read } from "../../support/setup-project";
import { TS5, createProject, expectIdempotent, init, manifest, report } from "./project";

describe("generate", () => {
  test.each([
    ["commonjs", {}, "src/models.ts", "./models.instar"],
    [
      "module",
      { isolatedDeclarations: true, declaration: true },
      "src/models.ts",
      "./models.instar.js",
    ],
    ["commonjs", { verbatimModuleSyntax: true }, "src/models.mts", "./models.instar.mjs"],
    ["module", { rewriteRelativeImportExtensions: true }, "src/models.ts", "./models.instar.ts"],
  ])(
    "in a %s package with %j, the first model compiles and runs",
    async (type, options, file, from) => {
      const compilerOptions = { ...OPTIONS, lib: ["es2022"], ...options };
      createProject({ ...TS5, tsx: "4.0.0" }, { "tsconfig.json": { compilerOptions } }, { type });
      expect((await init("--setup", "generate")).stderr).toContain(
        "Run `npm start` to see a migration.",
      );
      expect(read(file)).toContain(`import { compiled } from "${from}";`);
      expect(manifest().scripts.start).toBe(
        `instar generate && tsx ${file.replace("models", "main")}`,
      );

      const { loadProject, formatDiagnostics } = cli("shared/project");
      expect(formatDiagnostics(ts.getPreEmitDiagnostics(loadProject().program))).toBe("");
      const address = evaluate(file).migrator.Address.migrate({ street: "" }, { from: "1.0.0" });
      expect(address).toEqual({ street: "", postalCode: "00000" });
    },
  );

  test.each([
    ["npm", {}],
    ["yarn", { "yarn.lock": "" }],
  ])("with %s, generates before each script that reads the sources", async (manager, lock) => {
    const scripts = {
      dev: "next dev",
      seed: "DEBUG=1 tsx seed.ts",
      test: "jest",
      pretest: "eslint",
      start: "next start",
      serve: "node dist/main.js",
      types: "tsc --noEmit",
    };
    const files = { "tsconfig.json": { compilerOptions: OPTIONS }, "models.ts": note(), ...lock };
    createProject({ ...TS5, next: "16.0.0" }, files, { scripts });
    expect((await report()).todo).toEqual([]);
    const generate = "instar generate";
    expect(manifest().scripts).toEqual({
      ...scripts,
      generate,
      test: `${generate} && jest`,
      ...(manager === "npm"
        ? { predev: generate, preseed: generate }
        : { dev: `${generate} && next dev`, seed: `${generate} && ${scripts.seed}` }),
    });
    await expectIdempotent();
  });

  test("passes the generated code to the migrators that there are", async () => {
    const head = (name) => `import { createMigrator, type Version } from 'instar' // ${name}\r\n`;
    const type = 'type Note = Version<"Note", "1.0.0"> & { text: string }\r\n';
    const several = `export const a = createMigrator<Note>({}, { unknownKeys: "strip" })
      const compiled = { unknownKeys: "reject" } as const
      export const b = createMigrator<Note>({}, compiled)
      export default createMigrator<Note>({}, undefined)`;
    const files = {
      "tsconfig.json": { compilerOptions: OPTIONS },
      "one.ts": `\uFEFF${head("é")}${type}export const a = createMigrator<Note>({},)`,
      "several.ts": head("") + type + several,
    };
    createProject({ typescript: "7.0.2", tsx: "4.0.0" }, files, {
      scripts: { build: "tsc", dev: "tsx one.ts" },
    });
    expect(await report()).toMatchObject({ setup: "generate", todo: [] });
    expect(read("one.ts")).toBe(
      `\uFEFF${head("é")}import { compiled } from './one.instar'\r\n${type}` +
        "export const a = createMigrator<Note>({}, { compiled },)",
    );
    expect(manifest().scripts.dev).toBe("tsx --import instar/register one.ts");
    const data = { text: "", more: 1 };
    const loaded = evaluate("several.ts");
    expect(evaluate("one.ts").a.Note.migrate(data)).toEqual(data);
    expect(loaded.a.Note.migrate(data)).toEqual({ text: "" });
    expect(loaded.b.Note.safeMigrate(data).ok).toBe(false);
    expect(loaded.default.Note.migrate(data)).toEqual(data);
    await expectIdempotent();
  });
});
