import { realpathSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { Refusal, refuse, toProblem } from "./problems.js";

export interface Config extends ts.ParsedCommandLine {
  readonly path: string;
}

/** Unknown options, which a newer compiler than ours may have, and an empty list of files. */
const HARMLESS = [5023, 5025, 18002, 18003];

/** What stands in for a value that our compiler does not know, such as `"target": "es2026"`. */
const NEWEST: Readonly<Record<string, (given: ts.CompilerOptions) => ts.CompilerOptions>> = {
  target: () => ({ target: ts.ScriptTarget.ESNext }),
  lib: ({ lib = [] }) => ({ lib: [...lib.filter(Boolean), "lib.esnext.d.ts"] }),
};

/**
 * The config that governs `file`, followed by all that it refers to. `onRead` hears of each file
 * that has a say in them.
 */
export function readConfigs(
  file: string,
  project: string | undefined,
  onRead: (file: string) => void,
): [Config, ...Config[]] {
  const paths = new Set([findConfig(file, project)]);
  const configs: Config[] = [];
  for (const each of paths) {
    const config = readConfig(each, onRead);
    configs.push(config);
    for (const reference of config.projectReferences ?? []) {
      paths.add(path.resolve(ts.resolveProjectReferencePath(reference)));
    }
  }
  return configs as [Config, ...Config[]];
}

function findConfig(file: string, project: string | undefined): string {
  const exists = (name: string): boolean => ts.sys.fileExists(name);
  const found =
    project === undefined
      ? ts.findConfigFile(path.dirname(file), exists)
      : [project, path.join(project, "tsconfig.json")].find(exists);
  // Bundlers name files by their real paths.
  if (found) return path.join(realpathSync(path.dirname(found)), path.basename(found));
  const place = project === undefined ? `above ${file}` : `at ${project}`;
  return refuse(`There is no tsconfig.json ${place}. Name one with instar({ project }).`);
}

function readConfig(file: string, onRead: (file: string) => void): Config {
  const parsed = ts.getParsedCommandLineOfConfigFile(file, undefined, {
    ...ts.sys,
    readFile(name) {
      onRead(name);
      return ts.sys.readFile(name);
    },
    onUnRecoverableConfigFileDiagnostic(diagnostic) {
      throw new Refusal([toProblem(diagnostic)]);
    },
  })!;
  const errors = ts
    .getConfigFileParsingDiagnostics(parsed)
    .filter((error) => !HARMLESS.includes(error.code) && !standIn(error, parsed.options));
  if (errors.length > 0) throw new Refusal(errors.map(toProblem));
  return { ...parsed, path: file };
}

function standIn(error: ts.Diagnostic, options: ts.CompilerOptions): boolean {
  const [, name = ""] = /^Argument for '--(\w+)' option/.exec(toProblem(error).message) ?? [];
  if (NEWEST[name]) Object.assign(options, NEWEST[name](options));
  return name in NEWEST;
}
