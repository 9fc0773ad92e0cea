import ts from "typescript";

/** Such as "use client", which must stay ahead of the imports that we add. */
export function isDirective(statement: ts.Statement): boolean {
  return ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression);
}
