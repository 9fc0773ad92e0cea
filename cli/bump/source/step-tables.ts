import ts from "typescript";
import { resolveAlias } from "../../../transformer/read/syntax/nodes.js";
import type { FileEdits } from "./edits.js";
import { endOfLine, indentOf, reindent } from "./style.js";

/** The object literal that an expression stands for, through constants, imports and `satisfies`. */
export function literalOf(
  checker: ts.TypeChecker,
  node: ts.Node | undefined,
  seen = new Set<ts.Node>(),
): ts.ObjectLiteralExpression | undefined {
  if (!node || seen.has(node)) return undefined;
  seen.add(node);
  if (ts.isObjectLiteralExpression(node)) return node;
  const next = (inner: ts.Node | undefined): ts.ObjectLiteralExpression | undefined =>
    literalOf(checker, inner, seen);
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isExportAssignment(node);
  if (isWrapper) return next(node.expression);
  if (ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node))
    return next(node.initializer);
  const symbol = ts.isShorthandPropertyAssignment(node)
    ? checker.getShorthandAssignmentValueSymbol(node)
    : checker.getSymbolAtLocation(node);
  return next(symbol && resolveAlias(checker, symbol).valueDeclaration);
}

/** Adds properties at the end of a literal. `texts` are not indented. */
export function addProperties(
  edits: FileEdits,
  literal: ts.ObjectLiteralExpression,
  texts: readonly string[],
): void {
  const { file, style } = edits;
  const last = literal.properties.at(-1);
  const outer = indentOf(literal);
  const isMultiline =
    last !== undefined &&
    /[\r\n]/.test(file.text.slice(literal.getStart(), literal.properties[0]!.getStart()));
  const indent = isMultiline ? indentOf(literal.properties[0]!) : outer + style.indent;
  const added = texts.map((text) => `\n${indent}${reindent(text, "", indent)}`).join(",");

  if (isMultiline) {
    const { hasTrailingComma, end } = literal.properties;
    if (!hasTrailingComma) edits.insert(last.end, ",");
    return edits.insert(endOfLine(file, end), added + (hasTrailingComma ? "," : ""));
  }
  // A literal on one line is broken into several.
  const gapBefore = (position: number): number => file.text.slice(0, position).trimEnd().length;
  const close = literal.end - 1;
  for (const property of literal.properties) {
    edits.replaceRange(gapBefore(property.getStart()), property.getStart(), `\n${indent}`);
  }
  if (last && !literal.properties.hasTrailingComma) edits.insert(last.end, ",");
  edits.replaceRange(gapBefore(close), close, `${added},\n${outer}`);
}
