import ts from "typescript";
import { isInstarFile } from "./syntax/nodes.js";

export interface MigratorCall {
  readonly node: ts.CallExpression;
  readonly async: boolean;
}

const FACTORIES = ["createMigrator", "createAsyncMigrator"];

/** Finds calls by the function that they resolve to, whatever it is called where it is used. */
export function findMigratorCalls(program: ts.Program, file: ts.SourceFile): MigratorCall[] {
  const calls: MigratorCall[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node) && mayBeFactory(node)) {
      const type = program.getTypeChecker().getTypeAtLocation(node.expression);
      const name = type.getSymbol()?.name ?? "";
      const declaration = type.getSymbol()?.valueDeclaration;
      if (
        FACTORIES.includes(name) &&
        declaration &&
        isInstarFile(declaration.getSourceFile().fileName)
      ) {
        calls.push({ node, async: name === "createAsyncMigrator" });
      }
    }
    ts.forEachChild(node, visit);
  };
  if (!file.isDeclarationFile) visit(file);
  return calls;
}

/** A cheap filter before asking the checker: a call of ours has type arguments, or our name. */
function mayBeFactory({ expression, typeArguments }: ts.CallExpression): boolean {
  const name = ts.isPropertyAccessExpression(expression) ? expression.name : expression;
  return typeArguments !== undefined || (ts.isIdentifier(name) && FACTORIES.includes(name.text));
}
