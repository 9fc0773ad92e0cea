/** Finds the program of one file, for hosts that are handed files and not a tsconfig.json. */
import path from "node:path";
import ts from "typescript";
import { locateConfig, parseConfig, referencesOf, type Config } from "./config.js";
import { Programs } from "./program.js";

export class NoProjectError extends Error {}

/** All builds in a process share them, as a client's and a server's do. */
const programs = new Programs();

/** `project` is a tsconfig.json or its folder. By default, the nearest one above the file. */
export function programOf(file: string, project: string | undefined): ts.Program {
  const configs = readConfigs(findConfig(file, project));
  const [nearest] = configs;
  const lists = ({ fileNames }: Config): boolean =>
    fileNames.some((name) => path.resolve(name) === file);
  const imports = (config: Config): boolean => !!programs.get(config).getSourceFile(file);
  // A tsconfig.json may hold only `references`, as Vite's template does.
  const isSolution = configs.length > 1 && nearest.fileNames.length === 0;
  const config = configs.find(lists) ?? (isSolution ? configs.find(imports) : nearest);
  if (!config) {
    throw new NoProjectError(
      `No project that ${nearest.path} refers to includes ${file}. ` +
        'Add it to the "include" of one, or name one with instar({ project }).',
    );
  }
  const program = programs.get(config);
  if (program.getSourceFile(file)) return program;
  // Tests are often left out of `include`.
  return programs.get({ ...config, fileNames: [...config.fileNames, file] }, "with another file");
}

function findConfig(file: string, project: string | undefined): string {
  const found = locateConfig(project, path.dirname(file));
  // Hosts name files by their real paths.
  if (found) return path.join(ts.sys.realpath!(path.dirname(found)), path.basename(found));
  const place = project === undefined ? `above ${file}` : `at ${project}`;
  throw new NoProjectError(
    `There is no tsconfig.json ${place}. Name one with instar({ project }).`,
  );
}

/** A config, followed by all that it refers to. */
function readConfigs(root: string): [Config, ...Config[]] {
  const paths = new Set([root]);
  const configs: Config[] = [];
  for (const each of paths) {
    const config = parseConfig(each);
    configs.push(config);
    for (const reference of referencesOf(config)) paths.add(reference);
  }
  return configs as [Config, ...Config[]];
}
