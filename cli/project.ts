import path from "node:path";
import ts from "typescript";
import { planFile, toCompilerDiagnostic, type PlannedCall } from "../transformer/compile.js";
import type { ModelPlan, VersionPlan } from "../transformer/plan/types.js";
import { Failure, UsageError } from "./errors.js";

export interface Project {
  /** The absolute path of its tsconfig.json. */
  readonly configPath: string;
  readonly program: ts.Program;
  /** In the order of their files' names. */
  readonly migrators: readonly PlannedCall[];
}

export interface FoundModel {
  readonly migrator: PlannedCall;
  readonly model: ModelPlan;
}

const FORMAT_HOST: ts.FormatDiagnosticsHost = {
  getCanonicalFileName: (name) => name,
  getCurrentDirectory: () => process.cwd(),
  getNewLine: () => "\n",
};

export function formatDiagnostics(diagnostics: readonly ts.Diagnostic[]): string {
  return ts.formatDiagnostics(diagnostics, FORMAT_HOST).trimEnd();
}

/** `project` is a tsconfig.json or its folder; by default, the nearest one up from here. */
export function findConfig(project?: string): string {
  const given = project === undefined ? undefined : path.resolve(project);
  const exists = (file: string): boolean => ts.sys.fileExists(file);
  const found = given
    ? [given, path.join(given, "tsconfig.json")].find(exists)
    : ts.findConfigFile(process.cwd(), exists);
  if (found) return found;
  throw new UsageError(
    `No tsconfig.json found at ${project ?? "or above this folder"}. Name one with -p.`,
  );
}

/** Finds and plans every migrator of a project. Nothing is emitted or run. */
export function loadProject(
  project?: string,
  createProgram?: (config: ts.ParsedCommandLine) => ts.Program,
): Project {
  const configPath = findConfig(project);
  const config = ts.getParsedCommandLineOfConfigFile(configPath, undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic(diagnostic) {
      throw new UsageError(formatDiagnostics([diagnostic]));
    },
  })!;
  const errors = ts.getConfigFileParsingDiagnostics(config);
  if (errors.length > 0) throw new UsageError(formatDiagnostics(errors));

  const program =
    createProgram?.(config) ??
    ts.createProgram({
      rootNames: config.fileNames,
      options: config.options,
      projectReferences: config.projectReferences,
    });
  const migrators = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file))
    .sort((a, b) => (a.fileName < b.fileName ? -1 : 1))
    .flatMap((file) => planFile(program, file));
  return { configPath, program, migrators };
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
