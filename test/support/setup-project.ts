import { Command } from "commander";
import { buildSync } from "esbuild";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import path from "node:path";
import { compileFunction } from "node:vm";
import { onTestFinished, vi } from "vitest";
import { ROOT } from "./compile";

const require = createRequire(path.join(ROOT, "package.json"));

export const CLI = path.join(ROOT, "dist/cjs/cli/main.js");

/** A module of the built CLI. */
export const cli = (name) => require(`./dist/cjs/cli/${name}.js`);

/** A small library keeps each load short. */
export const OPTIONS = {
  strict: true,
  target: "es2022",
  module: "node16",
  lib: ["es5"],
  types: [],
  skipLibCheck: true,
};

/** A source whose one migrator takes its code from `./NAME.instar.js`. */
export function note(name = "models", fields = "text: string") {
  return `import { createMigrator, type Version } from "instar";
import { compiled } from "./${name.includes(".") ? name : `${name}.instar.js`}";
export interface NoteV1 extends Version<"Note", "1.0.0"> { ${fields} }
export const migrator = createMigrator<NoteV1>({}, { compiled });
`;
}

/** The exports of a source, built with no transformer. */
export function evaluate(file) {
  const options = { bundle: true, write: false, format: "cjs", packages: "external" };
  const [{ text }] = buildSync({
    entryPoints: [path.resolve(file)],
    logLevel: "error",
    ...options,
  }).outputFiles;
  const module = { exports: {} };
  compileFunction(text, ["module", "require"])(module, require);
  return module.exports;
}

/**
 * A folder with instar installed, which is the working folder until the test ends. Objects are
 * written as JSON, and `null` leaves a file out.
 */
export function createFolder(files) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), "instar-")));
  fs.mkdirSync(path.join(folder, "node_modules"));
  fs.symlinkSync(ROOT, path.join(folder, "node_modules/instar"), "junction");
  const before = process.cwd();
  process.chdir(folder);
  onTestFinished(() => {
    process.chdir(before);
    fs.rmSync(folder, { recursive: true, force: true });
  });
  write(files);
  return folder;
}

export function write(files) {
  for (const [name, content] of Object.entries(files)) {
    if (content === null) continue;
    fs.mkdirSync(path.dirname(name), { recursive: true });
    const isText = typeof content === "string" || Buffer.isBuffer(content);
    fs.writeFileSync(name, isText ? content : `${JSON.stringify(content, null, 2)}\n`);
  }
}

export const read = (name) => fs.readFileSync(name, "utf8");

/** Every file of the working folder outside `node_modules`, with its text. */
export function snapshot(folder = ".") {
  return Object.assign(
    {},
    ...fs.readdirSync(folder, { withFileTypes: true }).map((entry) => {
      const name = path.posix.join(folder, entry.name);
      if (entry.name === "node_modules") return {};
      return entry.isDirectory() ? snapshot(name) : { [name]: read(name) };
    }),
  );
}

/** Runs a command in this process, which saves loading the compiler each time. */
export async function instar(...args) {
  const program = new Command().exitOverride();
  cli("generate/command").addGenerateCommand(program);
  cli("init/command").addInitCommand(program);
  const result = { status: 0, stdout: "", stderr: "" };
  const spies = ["stdout", "stderr"].map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((text) => Boolean((result[name] += text))),
  );
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof cli("shared/errors").Failure)) throw error;
    result.status = error.exitCode;
    result.stderr += `${error.message}\n`;
  } finally {
    spies.forEach((spy) => spy.mockRestore());
  }
  return result;
}
