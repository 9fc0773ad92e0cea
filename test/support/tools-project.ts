import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { afterAll, vi } from "vitest";

export const ROOT = path.resolve(import.meta.dirname, "../..");

const require = createRequire(import.meta.url);
const { Command } = require("commander");
const { addBumpCommand } = require("../../dist/cjs/cli/bump/command.js");
const { addDiffCommand } = require("../../dist/cjs/cli/diff/command.js");
const { addInfoCommand } = require("../../dist/cjs/cli/info/command.js");
const { addSchemaCommand } = require("../../dist/cjs/cli/schema/command.js");
const { addLockCommands } = require("../../dist/cjs/cli/lock/command.js");

export const tools = require("instar/tools");
export const ts = require("typescript");
const transformer = require("instar/transformer").default;

const IMPORTS = 'import { createAsyncMigrator, createMigrator, tags, type Version } from "instar";';

export const COMPILER_OPTIONS = {
  strict: true,
  target: "ES2022",
  module: "Node16",
  // The smallest library that has all the types in these tests: parsing it is most of their time.
  lib: ["ES2015"],
  types: [],
  skipLibCheck: true,
};

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

/** A project on disk. A string is `index.ts`. Each `.ts` file has instar imported. */
export function createProject(source) {
  mkdirSync(path.join(ROOT, ".scratch"), { recursive: true });
  const folder = mkdtempSync(path.join(ROOT, ".scratch/tools-"));
  folders.push(folder);
  const project = {
    /** For the functions of `instar/tools`. */
    options: { project: folder },
    path: (name) => path.join(folder, name),
    read: (name = "instar.lock.json") => readFileSync(project.path(name), "utf8"),
    write(files) {
      const named = typeof files === "string" ? { "index.ts": files } : files;
      for (const [name, text] of Object.entries(named)) {
        writeFileSync(project.path(name), name.endsWith(".ts") ? withImports(text) : text);
      }
      return project;
    },
    /** Runs a command that gives a report. It stays in this process, where the compiler is loaded. */
    run: (...args) => runIn(folder, args),
    spawn(...args) {
      const main = path.join(ROOT, "dist/cjs/cli/main.js");
      const { status, stdout, stderr } = spawnSync(process.execPath, [main, ...args], {
        cwd: folder,
        encoding: "utf8",
      });
      return { status, stdout, stderr };
    },
  };
  const config = JSON.stringify({ compilerOptions: COMPILER_OPTIONS });
  return project.write({ "tsconfig.json": config }).write(source);
}

async function runIn(folder, args) {
  const program = new Command().exitOverride();
  addLockCommands(program);
  addBumpCommand(program);
  addDiffCommand(program);
  addInfoCommand(program);
  addSchemaCommand(program);
  const output = { stdout: "", stderr: "" };
  const spies = Object.keys(output).map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((text) => (output[name] += text)),
  );
  const cwd = process.cwd();
  process.chdir(folder);
  try {
    await program.parseAsync(args, { from: "user" });
    return { status: process.exitCode ?? 0, ...output };
  } finally {
    process.exitCode = undefined;
    process.chdir(cwd);
    for (const spy of spies) spy.mockRestore();
  }
}

export function programOf(project, config = "tsconfig.json") {
  const parsed = ts.getParsedCommandLineOfConfigFile(project.path(config), {}, ts.sys);
  return ts.createProgram(parsed.fileNames, parsed.options);
}

/** What the transformer reports as it builds a program. */
export function buildErrorsOf(program) {
  const found = [];
  const before = [transformer(program, {}, { ts, addDiagnostic: (each) => found.push(each) })];
  program.emit(undefined, () => {}, undefined, false, { before });
  return found;
}

function withImports(text) {
  return text.includes('from "instar"') ? text : `${IMPORTS} ${text}`;
}

/** One migrator with a model of one version for each entry, named `M0`, `M1` and so on. */
export function modelsOf(bodies, extra = "") {
  const types = bodies.map(
    (body, i) => `interface M${i} extends Version<"M${i}", "1.0.0"> { ${body} }`,
  );
  return `${extra}\n${types.join("\n")}
    export const migrator = createMigrator<${bodies.map((_, i) => `M${i}`).join(" | ")}>({});`;
}
