import path from "node:path";
import ts from "typescript";
import type { Site } from "../../ir/shapes.js";

export function siteOf(node: ts.Node): Site {
  return { file: node.getSourceFile().fileName, start: node.getStart(), length: node.getWidth() };
}

export function resolveAlias(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The expressions that a function returns, without those of the functions inside it. */
export function returnsOf(declaration: ts.Node): ts.Expression[] {
  const body = ts.isFunctionLike(declaration) && "body" in declaration && declaration.body;
  if (!body) return [];
  if (!ts.isBlock(body)) return [body];
  const found: ts.Expression[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isReturnStatement(node) && node.expression) found.push(node.expression);
    else if (!ts.isFunctionLike(node)) ts.forEachChild(node, visit);
  };
  visit(body);
  return found;
}

/** Looks through what only the checker sees. */
export function unwrap(node: ts.Expression): ts.Expression {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node);
  return isWrapper ? unwrap(node.expression) : node;
}

/** The parameters that take arguments: `this` only declares a type. */
export function parametersOf({ parameters }: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return parameters.filter(({ name }) => name.getText() !== "this");
}

/** Whether nothing uses the value of an expression. */
export function isDiscarded(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent) || ts.isAwaitExpression(parent))
    return isDiscarded(parent);
  if (ts.isBinaryExpression(parent)) {
    const isSequence = parent.operatorToken.kind === ts.SyntaxKind.CommaToken;
    return (
      (isSequence && parent.left === node) ||
      (parent.right === node && isDiscarded(parent) && !/=$/.test(parent.operatorToken.getText()))
    );
  }
  return ts.isExpressionStatement(parent) || ts.isVoidExpression(parent);
}

/** The symbol of the value that a name stands for, through imports. */
export function symbolOf(checker: ts.TypeChecker, node: ts.Node): ts.Symbol | undefined {
  const symbol = ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
  return symbol && resolveAlias(checker, symbol);
}

/** The declaration of a variable, a function, or a module's export such as `steps.addTotal`. */
export function declarationOf(checker: ts.TypeChecker, node: ts.Node): ts.Node | undefined {
  const owner = ts.isPropertyAccessExpression(node) && symbolOf(checker, node.expression);
  const isExport = owner && owner.flags & (ts.SymbolFlags.ValueModule | ts.SymbolFlags.Enum);
  return ts.isIdentifier(node) || isExport ? symbolOf(checker, node)?.valueDeclaration : undefined;
}

/** The name of the package that a file belongs to. */
export function packageOf(fileName: string): string | undefined {
  for (let folder = path.dirname(fileName); ; folder = path.dirname(folder)) {
    const manifest = ts.sys.readFile(path.join(folder, "package.json"));
    const name = manifest && (JSON.parse(manifest) as { name?: string }).name;
    if (name) return name;
    if (folder === path.dirname(folder)) return undefined;
  }
}

export function isInstarFile(fileName: string): boolean {
  return packageOf(fileName) === "instar";
}
