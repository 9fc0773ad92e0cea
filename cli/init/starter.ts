import path from "node:path";
import ts from "typescript";
import { generatedPathOf } from "../generate/names.js";
import type { Edits } from "./files/edits.js";
import type { Setup } from "./setups.js";
import { includedFolders, type Package } from "./files/package.js";
import { isPlaceholder, scriptsOf } from "./files/scripts.js";
import { extensionFor, specifierOf } from "./module-style.js";
import { mainTemplate, modelsTemplate, testTemplate } from "./templates.js";

const MODEL_NAMES = ["models", "migrations", "instar-models"];

const RUNS_A_PROGRAM: readonly Setup[] = ["tspc", "bun", "node", "generate"];

export function holdsMigrator(source = ""): boolean {
  return /\bcreate(Async)?Migrator\b/.test(source) && /["']instar["']/.test(source);
}

/** The files of a new project that scripts run, by the script's name. */
export interface Programs {
  readonly start: string;
  readonly test?: string;
}

/** Writes a first model. A project with no code yet also gets a program, and a test if it has none. */
export function writeStarter(
  edits: Edits,
  pkg: Package,
  config: ts.ParsedCommandLine,
  setup: Setup,
): Programs | undefined {
  const { options } = config;
  const folder = sourceFolder(pkg, config);
  const filesNamed = (name: string): string[] =>
    ts.sys.readDirectory(folder, undefined, undefined, [`${name}.*`], 1);
  // A config that lists its files does not include the model that an earlier run wrote.
  if (MODEL_NAMES.flatMap(filesNamed).some((file) => holdsMigrator(ts.sys.readFile(file)))) {
    return undefined;
  }
  const isTaken = (name: string): boolean =>
    ts.sys.directoryExists(path.join(folder, name)) || filesNamed(name).length > 0;
  const name = MODEL_NAMES.find((each) => !isTaken(each));
  if (!name) return void edits.todo.push("Write a first model: the usual names for one are taken.");

  const extension = extensionFor(pkg, options);
  const file = path.join(folder, name + extension);
  const generated =
    setup === "generate" ? specifierOf(generatedPathOf(file), pkg, options) : undefined;
  edits.create(file, modelsTemplate(generated, options));
  if (includedFolders(config).length === 0) {
    edits.todo.push(
      `Import ${path.relative(".", file)}, or list it in "files", then run this again.`,
    );
  }
  if (config.fileNames.length > 0 || !RUNS_A_PROGRAM.includes(setup) || isTaken("main"))
    return undefined;
  const main = path.join(folder, `main${extension}`);
  edits.create(main, mainTemplate(specifierOf(file, pkg, options), options));
  if (hasTests(edits, pkg) || isTaken("check-migrations")) return { start: main };
  // Not `*.test.ts`: a test runner added later would take that for one of its own.
  const test = path.join(folder, `check-migrations${extension}`);
  edits.create(test, testTemplate(specifierOf(file, pkg, options)));
  return { start: main, test };
}

function hasTests(edits: Edits, pkg: Package): boolean {
  const { test } = scriptsOf(edits, pkg);
  return (
    (test !== undefined && !isPlaceholder(test)) ||
    ["jest", "vitest"].some((name) => pkg.packages.has(name))
  );
}

function sourceFolder({ configPath }: Package, config: ts.ParsedCommandLine): string {
  const home = path.dirname(configPath);
  const src = path.join(home, "src");
  const included = includedFolders(config);
  const [first] = config.fileNames;
  if (included.includes(src)) return src;
  if (!included.includes(home))
    return included[0] ?? (first ? path.dirname(path.resolve(first)) : src);
  if (config.options.rootDir && path.resolve(config.options.rootDir) !== home) {
    return path.resolve(config.options.rootDir);
  }
  return !first || ts.sys.directoryExists(src) ? src : home;
}
