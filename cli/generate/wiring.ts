/** How a source imports its generated code, read from syntax since that code may not exist yet. */
import path from "node:path";
import ts from "typescript";
import type { PlannedCall } from "../../transformer/project/compile.js";
import { generatedPathIn, generatedPathOf, nameOf } from "./names.js";

/** The generated files that `file` imports. */
export function generatedImportsOf(file: ts.SourceFile): string[] {
  if (!file.text.includes(".instar")) return [];
  return ts
    .preProcessFile(file.text)
    .importedFiles.flatMap(({ fileName }) => generatedPathIn(fileName, file.fileName) ?? []);
}

/** Whether the call's options are written out, or left out, with no `compiled` among them. */
export function lacksCompiled({ node }: PlannedCall): boolean {
  const options = node.arguments[1];
  if (!options) return true;
  if (!ts.isObjectLiteralExpression(options)) return false;
  return !options.properties.some((each) => ts.isSpreadAssignment(each) || isCompiled(each));
}

/**
 * Whether the call is plainly given another migrator's code, as after its file was copied. The
 * runtime cannot tell if the two have the same steps.
 */
export function takesWrongCode(call: PlannedCall, isAlone: boolean): boolean {
  const options = call.node.arguments[1];
  const property =
    options && ts.isObjectLiteralExpression(options) && options.properties.findLast(isCompiled);
  if (!property) return false;
  const value = ts.isPropertyAssignment(property) ? property.initializer : property.name!;
  const [local, ...keys] = accessPath(value) ?? [];

  const file = call.node.getSourceFile();
  const imported = local === undefined ? undefined : importOf(file, local);
  const from = imported && generatedPathIn(imported.specifier, file.fileName);
  if (!from) return false;
  const wanted = isAlone ? ["compiled"] : ["compiled", nameOf(call)];
  return (
    from !== generatedPathOf(file.fileName) || [...imported.keys, ...keys].join() !== wanted.join()
  );
}

/** What to write so that a call gets its own code. */
export function howToPass(call: PlannedCall, isAlone: boolean): string {
  const generated = path.basename(generatedPathOf(call.node.getSourceFile().fileName));
  const options = isAlone ? "{ compiled }" : `{ compiled: ${compiledFor(call, false)} }`;
  return `Import { compiled } from "./${generated.replace(/ts$/, "js")}" and pass ${options}.`;
}

/** The expression for a call's code, where the generated `compiled` is imported as `local`. */
export function compiledFor(call: PlannedCall, isAlone: boolean, local = "compiled"): string {
  if (isAlone) return local;
  const name = nameOf(call);
  return /^[a-z_$][\w$]*$/i.test(name) ? `${local}.${name}` : `${local}[${JSON.stringify(name)}]`;
}

function isCompiled({ name }: ts.ObjectLiteralElementLike): boolean {
  return name !== undefined && "text" in name && name.text === "compiled";
}

/** `a.b["c"]` gives `["a", "b", "c"]`. */
function accessPath(node: ts.Node): string[] | undefined {
  if (ts.isIdentifier(node)) return [node.text];
  if (ts.isPropertyAccessExpression(node))
    return accessPath(node.expression)?.concat(node.name.text);
  if (ts.isElementAccessExpression(node) && ts.isStringLiteralLike(node.argumentExpression)) {
    return accessPath(node.expression)?.concat(node.argumentExpression.text);
  }
  return undefined;
}

/** The module that a name is imported from, and the keys that lead from that module to it. */
function importOf(
  file: ts.SourceFile,
  local: string,
): { specifier: string; keys: string[] } | undefined {
  for (const { importClause, moduleSpecifier } of file.statements.filter(ts.isImportDeclaration)) {
    const bindings = importClause?.namedBindings;
    if (!bindings || !ts.isStringLiteral(moduleSpecifier)) continue;
    const specifier = moduleSpecifier.text;
    if (ts.isNamespaceImport(bindings)) {
      if (bindings.name.text === local) return { specifier, keys: [] };
      continue;
    }
    const found = bindings.elements.find(({ name }) => name.text === local);
    if (found) return { specifier, keys: [(found.propertyName ?? found.name).text] };
  }
  return undefined;
}
