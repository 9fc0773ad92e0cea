import path from "node:path";
import type ts from "typescript";
import { planFile, type PlannedCall } from "./compile.js";
import { parseConfig, referencesOf, type Config } from "./config.js";
import { createProgram, ownFiles } from "./program.js";

export interface Project {
  /** The absolute path of its tsconfig.json. */
  readonly configPath: string;
  readonly program: ts.Program;
  /** The sources that belong to it, and not to a package or to another project. */
  readonly files: readonly ts.SourceFile[];
  /** In the order of their files' names. */
  readonly migrators: readonly PlannedCall[];
}

export interface LoadOptions {
  /** For a caller that needs other settings or more files, or that reuses programs. */
  readonly createProgram?: (config: Config) => ts.Program;
}

/**
 * Plans the migrators of a project and, if it has none, of those that it refers to. A file that two
 * projects share belongs to the first.
 */
export function loadProjects(root: string, options: LoadOptions = {}): [Project, ...Project[]] {
  const projects: Project[] = [];
  const configs = new Set([path.resolve(root)]);
  const taken = new Set<string>();
  for (const configPath of configs) {
    const config = parseConfig(configPath);
    const program = (options.createProgram ?? createProgram)(config);
    const files = ownFiles(program).filter(({ fileName }) => !taken.has(fileName));
    const migrators = files.flatMap((file) => planFile(program, file));
    projects.push({ configPath, program, files, migrators });
    for (const { fileName } of files) taken.add(fileName);
    if (migrators.length === 0) referencesOf(config).forEach((each) => configs.add(each));
  }
  return projects as [Project, ...Project[]];
}
