/** Finds a call again in text that another tool has stripped of its types, or made CommonJS. */
import ts from "typescript";

export interface Place {
  /** The name that it is called by and, if that is an import's, the name that was exported. */
  readonly names: readonly string[];
  /** Its position among the file's calls of those names, and their number. */
  readonly index: number;
  readonly count: number;
}

export function placeOf(call: ts.CallExpression): Place {
  const file = call.getSourceFile();
  const name = nameOf(call.expression);
  const names = [name, ...exportedNamesOf(file, name)];
  const namesakes = callsOf(file, names);
  return { names, index: namesakes.indexOf(call), count: namesakes.length };
}

export function findCall(file: ts.SourceFile, place: Place): ts.CallExpression | undefined {
  const namesakes = callsOf(file, place.names);
  return namesakes.length === place.count ? namesakes[place.index] : undefined;
}

export function callsOf(file: ts.SourceFile, names: readonly string[]): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node) && names.includes(nameOf(node.expression))) calls.push(node);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return calls;
}

function exportedNamesOf(file: ts.SourceFile, local: string): string[] {
  return file.statements.filter(ts.isImportDeclaration).flatMap(({ importClause }) => {
    if (importClause?.name?.text === local) return ["default"];
    const bindings = importClause?.namedBindings;
    const elements = bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
    return elements.find(({ name }) => name.text === local)?.propertyName?.text ?? [];
  });
}

function nameOf(callee: ts.Expression): string {
  if (ts.isIdentifier(callee)) return callee.text;
  if (ts.isPropertyAccessExpression(callee)) return callee.name.text;
  // CommonJS output calls an import as `(0, module.name)()`.
  if (ts.isBinaryExpression(callee) && callee.operatorToken.kind === ts.SyntaxKind.CommaToken) {
    return nameOf(callee.right);
  }
  const isWrapper =
    ts.isParenthesizedExpression(callee) ||
    ts.isAssertionExpression(callee) ||
    ts.isSatisfiesExpression(callee) ||
    ts.isNonNullExpression(callee);
  return isWrapper ? nameOf(callee.expression) : "an expression";
}
