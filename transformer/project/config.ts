/**
 * Reads a tsconfig.json as the project's own compiler would. That may not be the one that we run:
 * TypeScript 7 has no compiler API that we can use, so its projects are read with 6.
 */
import path from "node:path";
import semver from "semver";
import ts from "typescript";
import { installedVersion } from "./packages.js";

const UNKNOWN_OPTION = [5023, 5025];
const UNKNOWN_VALUE = 6046;
const NO_INPUTS = [18002, 18003];

/** The replacement for a value that is newer than our compiler, by option. */
const NEWEST: Readonly<Record<string, (given: ts.CompilerOptions) => ts.CompilerOptions>> = {
  target: () => ({ target: ts.ScriptTarget.ESNext }),
  lib: ({ lib = [] }) => ({ lib: [...lib.filter(Boolean), "lib.esnext.d.ts"] }),
  module: () => ({ module: ts.ModuleKind.NodeNext }),
};

export interface Config extends ts.ParsedCommandLine {
  /** The absolute path of the tsconfig.json. */
  readonly path: string;
}

export class ConfigError extends Error {
  constructor(readonly diagnostics: readonly ts.Diagnostic[]) {
    super("The tsconfig.json has errors.");
  }
}

export function parseConfig(configPath: string, system: ts.System = ts.sys): Config {
  const config = ts.getParsedCommandLineOfConfigFile(configPath, undefined, {
    ...system,
    onUnRecoverableConfigFileDiagnostic(diagnostic) {
      throw new ConfigError([diagnostic]);
    },
  })!;
  const { options } = config;
  const theirs =
    semver.coerce(installedVersion("typescript", path.dirname(configPath), system)) ??
    semver.coerce(ts.version)!;
  const isNewer = semver.gtr(theirs, ts.versionMajorMinor);

  const errors = ts
    .getConfigFileParsingDiagnostics(config)
    .filter((error) => !NO_INPUTS.includes(error.code) && !(isNewer && substitute(error, options)));
  if (errors.length > 0) throw new ConfigError(errors);

  // The defaults that differ between compilers, and that bear on what a type means.
  options.strict ??= theirs.major >= 6;
  if (theirs.major < 6 && semver.major(ts.version) >= 6) options.types ??= ["*"];
  if (isNewer && options.target === undefined && !options.noLib) {
    options.lib ??= ["lib.esnext.full.d.ts"];
  }
  return { ...config, errors: [], path: path.resolve(configPath) };
}

/** Whether `error` only says that a setting is too new for us. If so, sets the nearest we know. */
function substitute({ code, messageText }: ts.Diagnostic, options: ts.CompilerOptions): boolean {
  if (code !== UNKNOWN_VALUE) return UNKNOWN_OPTION.includes(code);
  const [, name = ""] = /'--(\w+)'/.exec(ts.flattenDiagnosticMessageText(messageText, "")) ?? [];
  const newest = NEWEST[name];
  if (newest) Object.assign(options, newest(options));
  return newest !== undefined;
}

/** The absolute paths of the configs that one refers to. */
export function referencesOf({ projectReferences = [] }: ts.ParsedCommandLine): string[] {
  return projectReferences.map((reference) =>
    path.resolve(ts.resolveProjectReferencePath(reference)),
  );
}

/** `project` is a tsconfig.json or its folder. With none, the nearest one at or above `folder`. */
export function locateConfig(project: string | undefined, folder: string): string | undefined {
  const exists = (file: string): boolean => ts.sys.fileExists(file);
  if (project === undefined) return ts.findConfigFile(folder, exists);
  return [path.resolve(project), path.resolve(project, "tsconfig.json")].find(exists);
}
