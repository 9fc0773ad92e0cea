import ts from "typescript";
import type { Diagnostic } from "../ir/diagnostics.js";
import { codeBehind } from "./syntax/code-behind.js";
import { isInstarFile, siteOf } from "./syntax/nodes.js";

/** The calls of `todo` in a migrator's argument. Bundlers do not type-check, so they need this error. */
export function findTodos(program: ts.Program, argument: ts.Expression): Diagnostic[] {
  const mayHaveAny = program
    .getSourceFiles()
    .some((file) => !file.isDeclarationFile && file.text.includes("todo"));
  if (!mayHaveAny) return [];
  const checker = program.getTypeChecker();
  const found: Diagnostic[] = [];

  function visit(node: ts.Node): void {
    ts.forEachChild(node, visit);
    if (!ts.isCallExpression(node)) return;
    const symbol = checker.getTypeAtLocation(node.expression).getSymbol();
    const file = symbol?.valueDeclaration?.getSourceFile();
    if (symbol?.name !== "todo" || !file?.isDeclarationFile || !isInstarFile(file.fileName)) return;
    const [text] = node.arguments;
    const decision = text && ts.isStringLiteralLike(text) ? ` ${text.text}` : "";
    found.push({ code: "todo_left", site: siteOf(node), message: `Replace this todo.${decision}` });
  }

  codeBehind(checker, argument).forEach(visit);
  return found;
}
