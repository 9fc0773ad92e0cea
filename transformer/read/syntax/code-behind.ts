import ts from "typescript";
import { resolveAlias } from "./nodes.js";

/** An expression and the functions and constants that it names, however indirectly. */
export function codeBehind(checker: ts.TypeChecker, expression: ts.Node): ts.Node[] {
  const code = new Set<ts.Node>([expression]);
  const isIncluded = (node: ts.Node): boolean =>
    ts.findAncestor(node, (each) => code.has(each)) !== undefined;

  function visit(node: ts.Node): void {
    if (ts.isTypeNode(node)) return;
    if (!ts.isIdentifier(node)) return void ts.forEachChild(node, visit);
    const symbol = ts.isShorthandPropertyAssignment(node.parent)
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(node);
    for (const declaration of (symbol && resolveAlias(checker, symbol).declarations) ?? []) {
      const isCode =
        ts.isVariableDeclaration(declaration) ||
        ts.isFunctionDeclaration(declaration) ||
        ts.isMethodDeclaration(declaration) ||
        ts.isExportAssignment(declaration);
      // A step may name its own migrator, whose declaration holds the expression.
      const isOuter = ts.findAncestor(expression, (each) => each === declaration);
      if (
        isCode &&
        !isOuter &&
        !declaration.getSourceFile().isDeclarationFile &&
        !isIncluded(declaration)
      )
        code.add(declaration);
    }
  }

  code.forEach((each) => visit(each));
  return [...code];
}
