import path from "node:path";
import ts from "typescript";
import {
  emitCall,
  planFile,
  pluginEntryOf,
  type PlannedCall,
  type PluginOptions,
} from "../project/compile.js";
import { diagnosticsOf, formatDiagnostics, warningsOf } from "../project/diagnostics.js";
import type { Import } from "../emit/code/output.js";
import { isDirective } from "./shared/directives.js";
import { expressionFor } from "./tspc/expression.js";
import { emitAgainNextTime } from "./tspc/incremental.js";
import { findUntrackedInput } from "./tspc/untracked.js";

const { factory } = ts;

/** Passes the generated code to each migrator as `options.compiled`. */
export function createTransformer(
  program: ts.Program,
  options: PluginOptions,
  report: (diagnostic: ts.Diagnostic) => void,
): ts.TransformerFactory<ts.SourceFile> {
  const check = (file: ts.SourceFile): PlannedCall[] => {
    const calls = planFile(program, file, { ...pluginEntryOf(program), ...options });
    for (const error of diagnosticsOf({ program, migrators: calls })) report(error);
    for (const warning of warningsOf({ program, migrators: calls }))
      printOnce(program, formatDiagnostics([warning]));
    return calls;
  };
  const settings = program.getCompilerOptions();
  if (isCheckOnly(settings)) {
    for (const file of program.getSourceFiles()) {
      if (!program.isSourceFileFromExternalLibrary(file)) check(file);
    }
  }

  return (context) => (file) => {
    // Another plugin may have run first, and the checker knows only the original nodes.
    const original = program.getSourceFile(file.fileName);
    const calls = original ? check(original) : [];
    if (calls.length > 0) emitAgainNextTime(program, original!, markFor(program, original!, calls));
    const compiled = new Map<ts.Node, ts.Expression>();
    const imports = new Map<string, Import>();
    for (const call of calls) {
      if (call.plan.diagnostics.length > 0) continue;
      const emitted = emitCall(program, call, options);
      compiled.set(call.node, expressionFor(emitted.expression, settings));
      for (const each of emitted.imports) imports.set(each.module, each);
    }
    if (compiled.size === 0) return file;

    const visit = (node: ts.Node): ts.Node => {
      const visited = ts.visitEachChild(node, visit, context);
      const expression = compiled.get(ts.getOriginalNode(node));
      return expression && ts.isCallExpression(visited) ? pass(visited, expression) : visited;
    };
    return addImports(ts.visitEachChild(file, visit, context), [...imports.values()]);
  };
}

/** A project may pass for up to date only if it compiles, and `-b` would notice every edit. */
function markFor(
  program: ts.Program,
  file: ts.SourceFile,
  calls: readonly PlannedCall[],
): "changed" | "pending" {
  if (calls.some(({ plan }) => plan.diagnostics.length > 0)) return "pending";
  const { tscBuild, composite, incremental } = program.getCompilerOptions();
  const untracked =
    (tscBuild || composite || incremental) && findUntrackedInput(program, file, calls);
  if (!untracked) return "changed";
  if (tscBuild) {
    const [name, input] = [file.fileName, untracked].map((each) => path.relative(".", each));
    printOnce(
      program,
      `${name}: instar: -b does not notice edits to ${input}, so this project is never up to ` +
        'date. In its tsconfig.json, add the project of that file to "references", or the file to "files".',
    );
  }
  return "pending";
}

const printed = new WeakMap<ts.Program, Set<string>>();

/** Warnings bypass the compiler, which fails the build on a diagnostic of any category. */
function printOnce(program: ts.Program, line: string): void {
  const lines = printed.get(program) ?? new Set();
  if (!lines.has(line)) process.stderr.write(`${line}\n`);
  printed.set(program, lines.add(line));
}

/** Transformers do not run then. An incremental check may skip the plugin, so it is left out. */
function isCheckOnly({ noEmit, incremental, composite, watch }: ts.CompilerOptions): boolean {
  return noEmit === true && !incremental && !composite && !watch;
}

function pass(call: ts.CallExpression, compiled: ts.Expression): ts.CallExpression {
  const [steps, given] = call.arguments;
  const options = factory.createObjectLiteralExpression([
    ...(given ? [factory.createSpreadAssignment(given)] : []),
    factory.createPropertyAssignment("compiled", compiled),
  ]);
  return factory.updateCallExpression(call, call.expression, call.typeArguments, [steps!, options]);
}

function addImports(file: ts.SourceFile, imports: readonly Import[]): ts.SourceFile {
  const declarations = imports.map(({ name, module }) =>
    factory.createImportDeclaration(
      undefined,
      factory.createImportClause(
        false,
        undefined,
        factory.createNamespaceImport(factory.createIdentifier(name)),
      ),
      factory.createStringLiteral(module),
    ),
  );
  const at = file.statements.findIndex((statement) => !isDirective(statement));
  const statements = file.statements.toSpliced(at, 0, ...declarations);
  return factory.updateSourceFile(
    file,
    ts.setTextRange(factory.createNodeArray(statements), file.statements),
  );
}
