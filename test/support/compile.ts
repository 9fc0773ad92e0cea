import { createRequire } from "node:module";
import path from "node:path";
import { compileFunction } from "node:vm";
import ts from "typescript";

export const ROOT = path.resolve(import.meta.dirname, "../..");

const FOLDER = path.join(ROOT, ".scratch/memory");
const require = createRequire(path.join(FOLDER, "index.js"));
const transformer = require("instar/transformer").default;

export const PRELUDE =
  "import { createAsyncMigrator, createMetrics, createMigrator, tags, " +
  'type Fields, type Migrator, type StepModels, type Version } from "instar";';

const DEFAULTS = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Node16,
  lib: ["lib.es2022.d.ts"],
  types: [],
  skipLibCheck: true,
};

const parsed = new Map();

/**
 * Runs the real compiler and the built transformer on files in memory. A string is `index.ts`,
 * with instar imported.
 */
export function compile(source, { compilerOptions = {}, plugin = {} } = {}) {
  const given = typeof source === "string" ? { "index.ts": `${PRELUDE} ${source}` } : source;
  const files = new Map(
    Object.entries(given).map(([name, text]) => [path.join(FOLDER, name), text]),
  );
  const options = { ...DEFAULTS, ...compilerOptions };
  const program = ts.createProgram([...files.keys()], options, createHost(files, options));

  const typeErrors = [...files.keys()].flatMap((name) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(name)),
  );
  const instantiations = program.getInstantiationCount();
  const diagnostics = [];
  const output = new Map();
  const warnings = captureStderr(() => {
    const extras = { ts, addDiagnostic: (d) => diagnostics.push(d) };
    program.emit(undefined, (name, text) => output.set(name, text), undefined, false, {
      before: [transformer(program, plugin, extras)],
    });
  });

  return {
    instantiations,
    typeErrors: typeErrors.map(summarise),
    diagnostics: diagnostics.map(summarise),
    warnings: warnings.map(parseWarning),
    read: (name = "index.js") => output.get(path.join(FOLDER, name)),
    load: (name = "index.js") => load(output, path.join(FOLDER, name), new Map()),
  };
}

/** The exports of a program that must compile with no warning. */
export function build(source, options) {
  const result = compile(source, options);
  const problems = [...result.typeErrors, ...result.diagnostics, ...result.warnings];
  if (problems.length > 0) {
    throw new Error(problems.map(({ at, message }) => `${at}: ${message}`).join("\n"));
  }
  return result.load();
}

function parseWarning(line) {
  const [, file, code, message] = /^(.*)\(\d+,\d+\): warning TS(\d+): (.*)$/m.exec(line);
  return { code: Number(code), message, file: path.basename(file), at: line.split(":")[0] };
}

function captureStderr(task) {
  const { write } = process.stderr;
  const lines = [];
  process.stderr.write = (line) => lines.push(line);
  try {
    task();
  } finally {
    process.stderr.write = write;
  }
  return lines;
}

function createHost(files, options) {
  const host = ts.createCompilerHost(options);
  return {
    ...host,
    fileExists: (name) => files.has(name) || host.fileExists(name),
    directoryExists: (name) => name.startsWith(FOLDER) || ts.sys.directoryExists(name),
    getSourceFile(name, language) {
      if (files.has(name)) return ts.createSourceFile(name, files.get(name), language);
      if (!parsed.has(name)) parsed.set(name, host.getSourceFile(name, language));
      return parsed.get(name);
    },
  };
}

function summarise({ code, messageText, file, start, length }) {
  return {
    code,
    message: ts.flattenDiagnosticMessageText(messageText, "\n"),
    file: file && path.basename(file.fileName),
    at: file?.text.slice(start, start + length),
  };
}

function load(output, file, loaded) {
  if (loaded.has(file)) return loaded.get(file);
  const exports = {};
  loaded.set(file, exports);
  const requireFrom = (name) =>
    name.startsWith(".")
      ? load(output, path.join(path.dirname(file), name.replace(/(\.js)?$/, ".js")), loaded)
      : require(name);
  compileFunction(output.get(file), ["exports", "require"], { filename: file })(
    exports,
    requireFrom,
  );
  return exports;
}
