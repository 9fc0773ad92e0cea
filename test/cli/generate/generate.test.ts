import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import path from "node:path";
import { format } from "prettier";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { ROOT } from "../../support/compile";
import { sample } from "../../support/docs";
import {
  OPTIONS,
  cli,
  createFolder,
  evaluate,
  instar,
  note,
  read,
  write,
} from "../../support/setup-project";

const MODELS = sample("docs/generate.md", "src/models.ts");
const SEVERAL = sample("docs/generate.md", "src/several.ts");
const EVERYTHING = read(path.join(ROOT, "test/fixtures/generated-format-1/models.ts"));
const ADA = { name: "Ada", address: { street: "1 Main St" } };

function createProject(files, options = {}) {
  const compilerOptions = { ...OPTIONS, ...options };
  return createFolder({ "tsconfig.json": { compilerOptions }, ...files });
}

function staleFiles() {
  return cli("tools")
    .check()
    .problems.filter(({ code }) => code === "stale")
    .map(({ file, message }) => `${path.relative(".", file)}: ${message}`);
}

describe("generate", () => {
  test("writes a file that does not exist yet, and then leaves it alone", async () => {
    createProject({ "models.ts": MODELS });
    expect(staleFiles()).toEqual(["models.instar.ts: it is missing. Run `instar generate`."]);
    expect(cli("tools").check().ok).toBe(false);
    expect(await instar("generate")).toEqual({
      status: 0,
      stdout: "",
      stderr: "Wrote models.instar.ts\n",
    });
    expect(evaluate("models.ts").migrator.User.migrate(ADA, { from: "1.0.0" })).toEqual({
      name: "Ada",
      home: { street: "1 Main St", postalCode: "00000" },
    });

    const { ino, mtimeMs } = statSync("models.instar.ts");
    expect((await instar("generate")).stderr).toBe("Up to date.\n");
    expect(statSync("models.instar.ts")).toMatchObject({ ino, mtimeMs });
  });

  test("replaces a stale file whole, by renaming", async () => {
    createProject({ "models.ts": note() });
    await instar("generate");
    const { ino } = statSync("models.instar.ts");
    write({ "models.ts": note("models", "text: number") });
    expect(staleFiles()).toEqual(["models.instar.ts: it is out of date. Run `instar generate`."]);

    const { stdout, stderr } = await instar("generate", "--json");
    expect(stderr).toBe("");
    expect(JSON.parse(stdout)).toEqual({
      written: [path.resolve("models.instar.ts")],
      unchanged: [],
      removed: [],
      hints: [],
      errors: [],
    });
    expect(statSync("models.instar.ts").ino).not.toBe(ino);
    expect(readdirSync(".")).toHaveLength(4);
    expect(evaluate("models.ts").migrator.Note.is({ text: 1 }, "1.0.0")).toBe(true);
  });

  test("gives the same text in another folder and with CRLF, which is not stale", async () => {
    const options = { lib: ["es2022"] };
    createProject({ "models.ts": EVERYTHING }, options);
    await instar("generate");
    const text = read("models.instar.ts");

    const crlf = (source) => source.replaceAll("\n", "\r\n");
    const files = { "a/models.ts": crlf(EVERYTHING), "a/models.instar.ts": `\uFEFF${crlf(text)}` };
    createProject(files, { ...options, newLine: "crlf" });
    expect(staleFiles()).toEqual([]);
    rmSync("a/models.instar.ts");
    await instar("generate");
    expect(read("a/models.instar.ts")).toBe(text);
    expect(await format(text, { parser: "typescript", singleQuote: true })).toBe(text);
  });

  test("names the file after each kind of source, and it compiles under strict settings", async () => {
    const strictest = {
      lib: ["es2022"],
      jsx: "preserve",
      declaration: true,
      isolatedDeclarations: true,
      isolatedModules: true,
      verbatimModuleSyntax: true,
      erasableSyntaxOnly: true,
      exactOptionalPropertyTypes: true,
      noUnusedLocals: true,
      noUnusedParameters: true,
      noImplicitReturns: true,
      noUncheckedIndexedAccess: true,
      noPropertyAccessFromIndexSignature: true,
    };
    const files = {
      "package.json": { type: "module" },
      "models.ts": EVERYTHING,
      "view.tsx": note("view"),
      "esm.mts": note("esm.instar.mjs"),
      "common.cts": note("common.instar.cjs"),
    };
    createProject(files, strictest);
    const { written } = JSON.parse((await instar("generate", "--json")).stdout);
    expect(written.map((file) => path.relative(".", file))).toEqual([
      "common.instar.cts",
      "esm.instar.mts",
      "models.instar.ts",
      "view.instar.ts",
    ]);

    const { options } = ts.convertCompilerOptionsFromJson({ ...OPTIONS, ...strictest }, ".");
    const program = ts.createProgram(written, options);
    expect(cli("shared/project").formatDiagnostics(ts.getPreEmitDiagnostics(program))).toBe("");
    program.emit(program.getSourceFile("common.instar.cts"));
    expect(read("common.instar.cjs")).toContain("exports.compiled =");
    expect(evaluate("common.cts").migrator.Note.is({ text: "" }, "1.0.0")).toBe(true);
  });

  test("says how to pass the code, which a project with a transformer need not do", async () => {
    createProject({ "models.ts": note().replace(/import { compiled.*|, { compiled }/g, "") });
    expect(staleFiles()).toEqual([]);
    expect(await instar("generate")).toMatchObject({
      status: 0,
      stderr:
        "Wrote models.instar.ts\nmodels.ts: the migrator on line 4 is not given its code. " +
        'Import { compiled } from "./models.instar.js" and pass { compiled }.\n',
    });
  });

  test("exits with 2 if there is no migrator", async () => {
    createProject({ "index.ts": "export {};" });
    expect(await instar("generate")).toMatchObject({
      status: 2,
      stderr: "No file of tsconfig.json calls createMigrator.\n",
    });
  });
});

describe("code that is out of date", () => {
  test("still runs the steps as they are now, and is refused if the steps are others", async () => {
    createProject({ "models.ts": MODELS });
    await instar("generate");
    const generated = read("models.instar.ts");
    const load = (source, code = generated) => {
      write({ "models.ts": source, "models.instar.ts": code });
      return evaluate("models.ts").migrator;
    };
    const edited = load(MODELS.replace("00000", "11111"));
    expect(edited.User.migrate(ADA, { from: "1.0.0" }).home.postalCode).toBe("11111");

    const refused = expect.objectContaining({ code: "not_compiled" });
    expect(() => load(MODELS.replace(/Address: .*/, ""))).toThrow(refused);
    expect(() => load(MODELS.replace("User: {", '$& "2.0.0 -> 1.0.0": () => 0,'))).toThrow(refused);
    expect(() => load(MODELS.replaceAll("createM", "createAsyncM"))).toThrow(refused);
    expect(() => load(MODELS, generated.replace(/format: \d+/, "format: 999"))).toThrow(refused);
  });
});

describe("several migrators in one file", () => {
  test("each has an entry under its name, wherever it stands", async () => {
    const more = `
      export const table = { "__proto__ */": createMigrator<TagV1>({}, { compiled: compiled["__proto__ */"] }) };
      export function make() { return createMigrator<NoteV1>({}, { compiled: compiled.make }); }
      export default createMigrator<TagV1>({}, { compiled: compiled.default });`;
    createProject({ "several.ts": SEVERAL + more });
    expect((await instar("generate")).stderr).toBe("Wrote several.instar.ts\n");
    const loaded = evaluate("several.ts");
    const all = [
      loaded.notes,
      loaded.tags,
      loaded.table["__proto__ */"],
      loaded.make(),
      loaded.default,
    ];
    expect(all.flatMap(Object.keys)).toEqual(["Note", "Tag", "Tag", "Note", "Tag"]);

    write({ "several.ts": SEVERAL.replace(/export const notes/, `${more}\n$&`) });
    expect(staleFiles()).toEqual([]);
  });

  test("two with one name are refused", async () => {
    const twins =
      "export const pair = [\ncreateMigrator<NoteV1>({}),\ncreateMigrator<NoteV1>({})];";
    createProject({ "models.ts": note() + twins });
    expect(await instar("generate")).toMatchObject({
      status: 1,
      stderr:
        "models.ts: the migrators on lines 6, 7 cannot be told apart. " +
        "Assign each to a variable with a name of its own.\n",
    });
  });

  test("another migrator's code is refused", async () => {
    createProject({
      "models.ts": note(),
      "copy.ts": note("models", "text: number"),
      "several.ts": SEVERAL.replace("compiled.tags", "compiled.notes"),
    });
    const errors = [
      "copy.ts: the migrator on line 4 is given the wrong code. " +
        'Import { compiled } from "./copy.instar.js" and pass { compiled }.',
      "several.ts: the migrator on line 9 is given the wrong code. " +
        'Import { compiled } from "./several.instar.js" and pass { compiled: compiled.tags }.',
    ];
    const { status, stdout } = await instar("generate", "--json");
    expect({ status, errors: JSON.parse(stdout).errors }).toEqual({ status: 1, errors });
    expect(staleFiles()).toEqual(errors);
  });
});

describe("errors", () => {
  test("one source's error spoils no other, and its old file stays", async () => {
    createProject({ "a.ts": note("a"), "b.ts": note("b"), "c.ts": note("c") });
    await instar("generate");
    const before = read("a.instar.ts");
    write({
      "a.ts": note("a", "run: () => void"),
      "b.ts": note("b", "text: : string"),
      "c.ts": note("c", "text: number"),
    });
    const { status, stderr } = await instar("generate");
    expect(status).toBe(1);
    expect(stderr).toMatch(/^Wrote c.instar.ts\na.ts\(3,\d+\): error TS91007: instar\(not_data\)/);
    expect(stderr).toContain("b.ts: syntax error on line 3: Type expected.");
    expect([read("a.instar.ts"), read("b.instar.ts")]).toEqual([before, before]);
  });

  test("what instar did not write is neither replaced nor removed", async () => {
    const mine = "export const compiled = undefined!;\n";
    createProject({
      "models.ts": note(),
      "models.instar.ts": mine,
      "other.instar.ts": mine,
      "blocked.ts": note("blocked"),
    });
    mkdirSync("blocked.instar.ts");
    const { status, stderr } = await instar("generate");
    expect(status).toBe(1);
    expect(stderr).toMatch(/^blocked.instar.ts: it could not be changed: E\w+/);
    expect(stderr).toContain(
      "models.instar.ts: instar did not write this file, and will not replace it. Move it away.",
    );
    expect([read("models.instar.ts"), read("other.instar.ts")]).toEqual([mine, mine]);
    expect(readdirSync(".")).toHaveLength(7);
  });

  test("two sources cannot share a file", async () => {
    createFolder({
      "tsconfig.json": { compilerOptions: OPTIONS, files: ["a.ts", "a.tsx"] },
      "a.ts": note("a"),
      "a.tsx": note("a"),
    });
    expect((await instar("generate")).stderr).toBe(
      "a.instar.ts: both a.ts and a.tsx need this file. Rename one of them.\n",
    );
  });
});

describe("orphans", () => {
  test("are removed once it is certain that nothing needs them", async () => {
    const names = ["broken", "deleted", "emptied", "excluded", "importing"];
    createProject(Object.fromEntries(names.map((name) => [`src/${name}.ts`, note(name)])));
    await instar("generate");
    rmSync("src/deleted.ts");
    write({
      "tsconfig.json": { compilerOptions: OPTIONS, exclude: ["src/excluded.ts"] },
      "src/broken.ts": `/* ${note("broken")}`,
      "src/emptied.ts": "export {};",
      "src/importing.ts": note("importing").replace('"instar"', '"instra"'),
    });

    expect(staleFiles()).toEqual([
      "src/broken.ts: syntax error on line 5: '*/' expected.",
      "src/deleted.instar.ts: its migrator is gone. Run `instar generate` to remove it.",
      "src/emptied.instar.ts: its migrator is gone. Run `instar generate` to remove it.",
      "src/importing.ts: it imports importing.instar.ts, but no call of createMigrator was found " +
        'in it. Remove the import, or check that "instar" can be resolved.',
    ]);
    expect((await instar("generate")).stderr).toContain("Removed src/deleted.instar.ts\n");
    expect(names.filter((name) => existsSync(`src/${name}.instar.ts`))).toEqual([
      "broken",
      "excluded",
      "importing",
    ]);
  });
});
