import path from "node:path";
import type ts from "typescript";
import {
  lockPathOf,
  planFile,
  toCompilerDiagnostic,
  type PlannedCall,
} from "../../transformer/project/compile.js";
import { locateConfig } from "../../transformer/project/config.js";
import type { ModelPlan, VersionPlan } from "../../transformer/ir/plan.js";
import { Failure, UsageError } from "./errors.js";
import { readConfig, referencesOf } from "./config.js";
import { formatDiagnostics } from "./diagnostics.js";
import { createProgram, ownFiles, type LoadOptions } from "./program.js";

export { formatDiagnostics };

export interface Project {
  /** The absolute path of its tsconfig.json. */
  readonly configPath: string;
  readonly program: ts.Program;
  /** The sources that belong to it, and not to a package or to another project. */
  readonly files: readonly ts.SourceFile[];
  /** In the order of their files' names. */
  readonly migrators: readonly PlannedCall[];
}

export interface FoundModel {
  readonly migrator: PlannedCall;
  readonly model: ModelPlan;
}

/** `project` is a tsconfig.json or its folder; by default, the nearest one up from here. */
export function findConfig(project?: string): string {
  const found = locateConfig(project, process.cwd());
  if (found) return found;
  throw new UsageError(
    `No tsconfig.json found at ${project ?? "or above this folder"}. Name one with -p.`,
  );
}

/**
 * Finds and plans every migrator of a project. Nothing is emitted or run. A tsconfig.json with no
 * migrator of its own stands for the one among its `references` that has some.
 */
export function loadProject(
  project?: string,
  createProgram?: LoadOptions["createProgram"],
): Project {
  const all = loadProjects(findConfig(project), { createProgram });
  const found = all.filter(({ migrators }) => migrators.length > 0);
  if (found.length <= 1) return found[0] ?? all[0];
  const configs = found.map(({ configPath }) => path.relative(".", configPath));
  throw new UsageError(`Several projects have migrators: ${configs.join(", ")}. Name one with -p.`);
}

/** A project and, if it has no migrator, those that it refers to. A shared file is the first's. */
export function loadProjects(root: string, options: LoadOptions = {}): [Project, ...Project[]] {
  const projects: Project[] = [];
  const configs = new Set([path.resolve(root)]);
  const taken = new Set<string>();
  for (const configPath of configs) {
    const config = readConfig(configPath, options.system);
    const program = options.createProgram?.(config) ?? createProgram(config, options);
    // Planning reads the lock file by itself, and a watcher must know that it counts.
    options.system?.readFile(lockPathOf(program)!);
    const files = ownFiles(program).filter(({ fileName }) => !taken.has(fileName));
    const migrators = files.flatMap((file) => planFile(program, file));
    projects.push({ configPath, program, files, migrators });
    for (const { fileName } of files) taken.add(fileName);
    if (migrators.length === 0) referencesOf(config).forEach((each) => configs.add(each));
  }
  return projects as [Project, ...Project[]];
}

export function diagnosticsOf({ program, migrators }: Project): ts.Diagnostic[] {
  return migrators.flatMap(({ plan }) =>
    plan.diagnostics.map((each) => toCompilerDiagnostic(program, each)),
  );
}

/** For commands that need whole plans. */
export function assertCompiles(project: Project): void {
  const diagnostics = diagnosticsOf(project);
  if (diagnostics.length > 0) throw new Failure(formatDiagnostics(diagnostics));
  if (project.migrators.length > 0) return;
  throw new UsageError(
    `No file of ${path.relative(".", project.configPath)} calls createMigrator.`,
  );
}

export function findModel({ migrators }: Project, name: string): FoundModel {
  const all = migrators.flatMap((migrator) =>
    migrator.plan.models.map((model) => ({ migrator, model })),
  );
  const found = all.filter(({ model }) => model.name === name);
  if (found.length === 1) return found[0]!;
  if (found.length === 0) {
    const names = [...new Set(all.map(({ model }) => model.name))].sort();
    throw new UsageError(`There is no model "${name}". The models are ${names.join(", ")}.`);
  }
  const files = found.map(({ migrator }) => path.relative(".", migrator.plan.definition.site.file));
  throw new UsageError(
    `Several migrators have the model "${name}": ${files.join(", ")}. ` +
      `Use -p with a tsconfig.json that includes one of them.`,
  );
}

export function findVersion({ name, versions }: ModelPlan, version: string): VersionPlan {
  const found = versions.find((each) => each.version === version);
  if (found) return found;
  const known = versions.map((each) => each.version).join(", ");
  throw new UsageError(`${name} has no version "${version}". Its versions are ${known}.`);
}
