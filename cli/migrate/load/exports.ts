import path from "node:path";
import ts from "typescript";
import { UsageError } from "../../shared/errors.js";

/** The keys that lead from the exports of the call's file to the methods of `model`. */
export function exportedKeys(
  program: ts.Program,
  call: ts.CallExpression,
  model: string,
): string[] {
  const checker = program.getTypeChecker();
  const file = call.getSourceFile();
  const module = checker.getSymbolAtLocation(file);
  const exportOf = (declaration: ts.Node | undefined): string | undefined =>
    (module ? checker.getExportsOfModule(module) : []).find((symbol) => {
      const isAlias = symbol.flags & ts.SymbolFlags.Alias;
      const { declarations } = isAlias ? checker.getAliasedSymbol(symbol) : symbol;
      return declarations?.some((each) => each === declaration);
    })?.name;

  let holder = call.parent;
  while (isWrapper(holder)) holder = holder.parent;
  if (ts.isExportAssignment(holder)) return holder.isExportEquals ? [model] : ["default", model];
  if (ts.isVariableDeclaration(holder) && ts.isObjectBindingPattern(holder.name)) {
    const name = exportOf(holder.name.elements.find((element) => binds(element, model)));
    if (name !== undefined) return [name];
  }
  const name = exportOf(holder);
  if (name !== undefined) return [name, model];

  const { line } = file.getLineAndCharacterOfPosition(call.getStart());
  throw new UsageError(
    `${path.relative(".", file.fileName)}:${line + 1}: the migrator of ${model} is not exported. ` +
      `Write "export const migrator = ${call.expression.getText()}<…>(…)" at the top of its file.`,
  );
}

function isWrapper(node: ts.Node): boolean {
  return (
    ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isSatisfiesExpression(node)
  );
}

function binds({ propertyName, name, dotDotDotToken }: ts.BindingElement, key: string): boolean {
  const written = propertyName ?? name;
  return !dotDotDotToken && "text" in written && written.text === key;
}
