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
