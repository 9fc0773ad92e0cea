/** The commands' view of transformer/project: a project that cannot be loaded is wrong usage. */
import path from "node:path";
import type ts from "typescript";
import type { ModelPlan, ModelVersions, VersionPlan } from "../../transformer/ir/plan.js";
import type { PlannedCall } from "../../transformer/project/compile.js";
import { ConfigError, locateConfig, parseConfig } from "../../transformer/project/config.js";
import type { Config } from "../../transformer/project/config.js";
import {
  diagnosticsOf,
  formatDiagnostics,
  warningsOf,
} from "../../transformer/project/diagnostics.js";
import * as projects from "../../transformer/project/projects.js";
import type { LoadOptions, Project } from "../../transformer/project/projects.js";
import { Failure, UsageError } from "./errors.js";

export { diagnosticsOf, formatDiagnostics, warningsOf, type Project };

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

export function loadProjects(root: string, options?: LoadOptions): [Project, ...Project[]] {
  return withUsageErrors(() => projects.loadProjects(root, options));
}

export function readConfig(configPath: string, system?: ts.System): Config {
  return withUsageErrors(() => parseConfig(configPath, system));
}

function withUsageErrors<Result>(load: () => Result): Result {
  try {
    return load();
  } catch (error) {
    if (error instanceof ConfigError) throw new UsageError(formatDiagnostics(error.diagnostics));
    throw error;
  }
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

/** Every migrator's entry for a model. There is at least one. */
export function listingsOf({ migrators }: Project, name: string): FoundModel[] {
  const all = migrators.flatMap((migrator) =>
    migrator.plan.models.map((model) => ({ migrator, model })),
  );
  const found = all.filter(({ model }) => model.name === name);
  if (found.length > 0) return found;
  const names = [...new Set(all.map(({ model }) => model.name))].sort();
  throw new UsageError(`There is no model "${name}". The models are ${names.join(", ")}.`);
}

/** For commands that run a model's steps, and so need exactly one migrator. */
export function findModel(project: Project, name: string): FoundModel {
  const found = listingsOf(project, name);
  if (found.length === 1) return found[0]!;
  const files = found.map(({ migrator }) => path.relative(".", migrator.plan.definition.site.file));
  throw new UsageError(
    `Several migrators have the model "${name}": ${files.join(", ")}. ` +
      `Use -p with a tsconfig.json that includes one of them.`,
  );
}

export function findVersion({ name, versions }: ModelVersions, version: string): VersionPlan {
  const found = versions.find((each) => each.version === version);
  if (found) return found;
  const known = versions.map((each) => each.version).join(", ");
  throw new UsageError(`${name} has no version "${version}". Its versions are ${known}.`);
}
