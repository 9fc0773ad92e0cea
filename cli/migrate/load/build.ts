import ts from "typescript";
import type { VersionPlan } from "../../../transformer/ir/plan.js";
import { Failure, UsageError } from "../../shared/errors.js";
import {
  assertCompiles,
  findModel,
  findVersion,
  formatDiagnostics,
  loadProject,
  warningsOf,
  type FoundModel,
} from "../../shared/project.js";
import { assertContextFits, readContext, type ContextSource } from "./context.js";
import { emitModules, isGenerated } from "./emit.js";
import { exportedKeys } from "./exports.js";
import { holdsJsonForms, mixesBigintsAndNumbers } from "./json-forms.js";
import { readKeysOf, stepsBetween } from "./read-keys.js";
import { addedFields, aliasesIn, nestingOf, textKeysIn } from "./shapes.js";
import type { Build, BuildRequest } from "./types.js";

/** Whatever the project's own build does, we want plain JavaScript for each file, in memory. */
const OVERRIDES: ts.CompilerOptions = {
  noEmit: false,
  noEmitOnError: false,
  noEmitHelpers: false,
  importHelpers: false,
  emitDeclarationOnly: false,
  declaration: false,
  declarationMap: false,
  isolatedDeclarations: false,
  composite: false,
  incremental: false,
  sourceMap: false,
  inlineSourceMap: false,
  rewriteRelativeImportExtensions: false,
  suppressOutputPathCheck: true,
  noCheck: false,
  noUnusedLocals: false,
  noUnusedParameters: false,
};

/** Files whose JSDoc is not parsed: it has no tags for models, and costs much time and memory. */
const PLATFORM_TYPES = /\/(typescript\/lib|@types\/node)\//;

/** "File is not under rootDir", which matters only to output on disk. */
const OUTSIDE_ROOT_DIR = 6059;

export function build(request: BuildRequest): Build {
  const context = request.context === undefined ? undefined : readContext(request.context);
  const project = loadProject(request.project, (config) => createProgram(config, context));
  const { program } = project;
  if (!project.migrators.some(({ plan }) => plan.models.some((m) => m.name === request.model))) {
    // The model may be missing because its migrator is broken.
    if (project.migrators.length === 0) assertInstalled(program);
    assertCompiles(project);
  }
  const found = findModel(project, request.model);
  const { migrator, model } = found;
  const file = migrator.node.getSourceFile();

  const roots = context ? [file.fileName, context.file] : [file.fileName];
  const sources = importedBy(program, roots);
  assertNoErrors([...sources].flatMap((source) => typeErrorsOf(program, source)));
  const migrators = project.migrators.filter(({ node }) => sources.has(node.getSourceFile()));
  assertCompiles({ ...project, migrators });

  const from = request.from === undefined ? undefined : findVersion(model, request.from);
  const to = request.to === undefined ? model.versions.at(-1)! : findVersion(model, request.to);
  if (!from) assertDetectable(program, found);
  else if (request.runsSteps) assertRoute(found, from.version, to.version);
  const keys = exportedKeys(program, migrator.node, model.name);
  if (request.runsSteps) assertContextFits(program, migrator.node, context);

  const perVersion = <Value>(compute: (version: VersionPlan) => Value): Map<string, Value> =>
    new Map(model.versions.map((each) => [each.version, compute(each)]));
  return {
    model: model.name,
    from: from?.version,
    to: to.version,
    modules: emitModules(program, roots),
    entry: { file: file.fileName, keys },
    contextFile: context?.file,
    mayHaveEffects: migrator.plan.definition.async || context !== undefined,
    hasJsonForms: holdsJsonForms(migrator.plan.models, model),
    numbersMayBeBigints: !mixesBigintsAndNumbers(to.shape),
    aliases: perVersion(({ shape }) => aliasesIn(shape)),
    textKeys: perVersion(({ shape }) => textKeysIn(shape)),
    readKeys: perVersion(({ version }) => readKeysOf(migrator.plan, model, version, to.version)),
    addedFields: from ? addedFields(from.shape, to.shape) : [],
    nesting: nestingOf((from ? [from] : model.versions).map(({ shape }) => shape)),
    warnings: formatDiagnostics(warningsOf({ program, migrators })),
  };
}

function createProgram(config: ts.ParsedCommandLine, context?: ContextSource): ts.Program {
  const options = { ...config.options, ...OVERRIDES };
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => (file === context?.file ? context.text : ts.sys.readFile(file));
  host.getSourceFile = (file, settings) => {
    const text = host.readFile(file);
    const given = typeof settings === "object" ? settings : { languageVersion: settings };
    const lean = { ...given, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
    return text === undefined
      ? undefined
      : ts.createSourceFile(file, text, PLATFORM_TYPES.test(file) ? lean : given);
  };
  // With no references, other projects' files are compiled from source, and need no build.
  const rootNames = context ? [...config.fileNames, context.file] : config.fileNames;
  return ts.createProgram({ rootNames, options, host });
}

/** The user's files that `roots` import, at any distance, and the roots themselves. */
function importedBy(program: ts.Program, roots: string[]): Set<ts.SourceFile> {
  const checker = program.getTypeChecker();
  const files = new Set(roots.map((root) => program.getSourceFile(root)!));
  for (const importer of files) {
    const visit = (node: ts.Node): void => {
      if (!ts.isStringLiteralLike(node)) return ts.forEachChild(node, visit);
      const file = checker.getSymbolAtLocation(node)?.valueDeclaration;
      if (!file || !ts.isSourceFile(file) || program.isSourceFileFromExternalLibrary(file)) return;
      if (!file.isDeclarationFile && !isGenerated(node.text, importer.fileName)) files.add(file);
    };
    visit(importer);
  }
  return files;
}

function typeErrorsOf(program: ts.Program, file: ts.SourceFile): ts.Diagnostic[] {
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].filter(
    ({ category, code, messageText, start = 0, length = 0 }) =>
      category === ts.DiagnosticCategory.Error &&
      code !== OUTSIDE_ROOT_DIR &&
      // A stale generated file is no obstacle, since it is not used.
      !ts.flattenDiagnosticMessageText(messageText, "").includes("run instar generate") &&
      !isGenerated(file.text.slice(start + 1, start + length - 1), file.fileName),
  );
}

function assertNoErrors(errors: ts.Diagnostic[]): void {
  if (errors.length === 0) return;
  throw new Failure(
    `${formatDiagnostics(errors)}\nThe migrator does not compile; nothing was run.`,
  );
}

/** If `instar` does not resolve, no migrator is found. Reports the type errors that explain it. */
function assertInstalled(program: ts.Program): void {
  const errors = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && /["']instar["']/.test(file.text))
    .flatMap((file) => typeErrorsOf(program, file));
  assertNoErrors(errors);
}

function assertDetectable(program: ts.Program, { migrator, model }: FoundModel): void {
  if (model.versions.length === 1 || model.versionFields.length > 0) return;
  const checker = program.getTypeChecker();
  const [, options] = migrator.node.arguments;
  if (options && checker.getTypeAtLocation(options).getNonNullableType().getProperty("detect")) {
    return;
  }
  const versions = model.versions.map(({ version }) => version).join(", ");
  throw new UsageError(
    `${model.name} has no version field, so say which version the data is with --from: ${versions}.`,
  );
}

function assertRoute({ model }: FoundModel, from: string, to: string): void {
  if (stepsBetween(model, from, to)) return;
  throw new UsageError(`No steps lead from ${model.name} ${from} to ${to}. Add a downgrade.`);
}
