import path from "node:path";
import ts from "typescript";
import { generatedPathOf } from "../generate/names.js";
import type { Edits } from "./edits.js";
import type { Route } from "./setups.js";
import { includedFolders, type Package } from "./package.js";
import { mainTemplate, modelsTemplate } from "./templates.js";

const MODEL_NAMES = ["models", "migrations", "instar-models"];

export function holdsMigrator(source = ""): boolean {
  return /\bcreate(Async)?Migrator\b/.test(source) && /["']instar["']/.test(source);
}

/** Writes a first model. A project with no code yet also gets a program, whose path is returned. */
export function writeStarter(
  edits: Edits,
  pkg: Package,
  config: ts.ParsedCommandLine,
  route: Route,
): string | undefined {
  const { options } = config;
  const folder = sourceFolder(pkg, config);
  const filesNamed = (name: string): string[] =>
    ts.sys.readDirectory(folder, undefined, undefined, [`${name}.*`], 1);
  // A config that lists its files does not take in the model that an earlier run wrote.
  if (MODEL_NAMES.flatMap(filesNamed).some((file) => holdsMigrator(ts.sys.readFile(file)))) {
    return undefined;
  }
  const isTaken = (name: string): boolean =>
    ts.sys.directoryExists(path.join(folder, name)) || filesNamed(name).length > 0;
  const name = MODEL_NAMES.find((each) => !isTaken(each));
  if (!name) return void edits.todo.push("Write a first model: the usual names for one are taken.");

  const { extension, specifierOf } = moduleStyle(pkg, options);
  const file = path.join(folder, name + extension);
  const generated = route === "generate" ? specifierOf(generatedPathOf(file)) : undefined;
  edits.create(file, modelsTemplate(generated, options));
  if (includedFolders(config).length === 0) {
    edits.todo.push(
      `Import ${path.relative(".", file)}, or list it in "files", then run this again.`,
    );
  }
  if (config.fileNames.length > 0 || route === "vite" || isTaken("main")) return undefined;
  const main = path.join(folder, `main${extension}`);
  edits.create(main, mainTemplate(specifierOf(file), options));
  return main;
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

/** How this project's files are named and imported. */
function moduleStyle(
  { manifest }: Package,
  options: ts.CompilerOptions,
): { extension: string; specifierOf: (sibling: string) => string } {
  const { module = ts.ModuleKind.None } = options;
  const isNode = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  const isEsm = manifest.type === "module";
  // There, `import` is an error in a CommonJS file. It is what `tsc --init` sets up.
  const extension = isNode && !isEsm && options.verbatimModuleSyntax ? ".mts" : ".ts";
  const keepsTs = options.allowImportingTsExtensions ?? options.rewriteRelativeImportExtensions;
  // jest and some bundlers do not take `.js` to mean `.ts`, so it is written only where it must be.
  const needsJs = extension === ".mts" || (isEsm && (isNode || !options.noEmit));
  const ending = keepsTs ? extension : needsJs ? extension.replace("ts", "js") : "";
  return { extension, specifierOf: (sibling) => `./${path.basename(sibling, extension)}${ending}` };
}
