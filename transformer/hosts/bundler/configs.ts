import { realpathSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { ConfigError, locateConfig, parseConfig, referencesOf } from "../../project/config.js";
import { Refusal, refuse, toProblem } from "./problems.js";

export interface Config extends ts.ParsedCommandLine {
  readonly path: string;
}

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
    for (const reference of referencesOf(config)) paths.add(reference);
  }
  return configs as [Config, ...Config[]];
}

function findConfig(file: string, project: string | undefined): string {
  const found = locateConfig(project, path.dirname(file));
  // Bundlers name files by their real paths.
  if (found) return path.join(realpathSync(path.dirname(found)), path.basename(found));
  const place = project === undefined ? `above ${file}` : `at ${project}`;
  return refuse(`There is no tsconfig.json ${place}. Name one with instar({ project }).`);
}

function readConfig(file: string, onRead: (file: string) => void): Config {
  const readFile = (name: string): string | undefined => {
    onRead(name);
    return ts.sys.readFile(name);
  };
  try {
    return { ...parseConfig(file, { ...ts.sys, readFile }), path: file };
  } catch (error) {
    throw error instanceof ConfigError ? new Refusal(error.diagnostics.map(toProblem)) : error;
  }
}
