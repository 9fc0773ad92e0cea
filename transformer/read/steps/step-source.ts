import ts from "typescript";
import { resolveAlias } from "../syntax/nodes.js";
import { writesTo } from "./writes.js";

/** Looks through what only the checker sees. */
export function unwrap(node: ts.Expression): ts.Expression {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node);
  return isWrapper ? unwrap(node.expression) : node;
}

/** What a name or an expression is sure to be at run time: a literal, a function, or itself. */
export function definitionOf(checker: ts.TypeChecker, expression: ts.Expression): ts.Node {
  const seen = new Set<ts.Node>();
  for (let node = unwrap(expression); ;) {
    const declaration = declarationOf(checker, node);
    if (!declaration || seen.has(declaration)) return node;
    if (ts.isFunctionDeclaration(declaration)) return declaration;
    const isConstant =
      ts.isVariableDeclaration(declaration) &&
      (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped) === +ts.NodeFlags.Const;
    if (!isConstant || !declaration.initializer) return node;
    const isTable = ts.isObjectLiteralExpression(unwrap(declaration.initializer));
    if (isTable && [declaration, node].some((each) => isChanged(checker, declaration, each))) {
      return node;
    }
    seen.add(declaration);
    node = unwrap(declaration.initializer);
  }
}

const changed = new WeakMap<ts.Node, WeakMap<ts.SourceFile, boolean>>();

/** Whether the file of `node` assigns to a part of a constant. Each step of a table asks. */
function isChanged(checker: ts.TypeChecker, table: ts.VariableDeclaration, node: ts.Node): boolean {
  const file = node.getSourceFile();
  const known = changed.get(table) ?? new WeakMap<ts.SourceFile, boolean>();
  changed.set(table, known);
  if (!known.has(file)) known.set(file, writesTo(checker, table, file).length > 0);
  return known.get(file)!;
}

export function declarationOf(checker: ts.TypeChecker, node: ts.Node): ts.Node | undefined {
  const owner = ts.isPropertyAccessExpression(node) && checker.getSymbolAtLocation(node.expression);
  const isExport = owner && resolveAlias(checker, owner).flags & ts.SymbolFlags.ValueModule;
  if (!ts.isIdentifier(node) && !isExport) return undefined;
  const symbol = ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
  return symbol && resolveAlias(checker, symbol).valueDeclaration;
}

/**
 * The function that the steps argument holds under these keys. It follows values and not types,
 * since two steps of one type may do different things.
 */
export function findStepSource(
  checker: ts.TypeChecker,
  argument: ts.Expression,
  keys: readonly string[],
): ts.Node | undefined {
  let node: ts.Node | undefined = definitionOf(checker, argument);
  for (const key of keys) node &&= propertyOf(checker, node, key);
  return node;
}

function propertyOf(checker: ts.TypeChecker, object: ts.Node, key: string): ts.Node | undefined {
  if (!ts.isObjectLiteralExpression(object)) return undefined;
  for (const part of [...object.properties].reverse()) {
    if (ts.isSpreadAssignment(part)) {
      const spread = definitionOf(checker, part.expression);
      if (!ts.isObjectLiteralExpression(spread)) return undefined;
      if (checker.getTypeAtLocation(spread).getProperty(key))
        return propertyOf(checker, spread, key);
    } else if (ts.isComputedPropertyName(part.name)) return undefined;
    else if (part.name.text === key) {
      if (ts.isPropertyAssignment(part)) return definitionOf(checker, part.initializer);
      return ts.isShorthandPropertyAssignment(part) ? definitionOf(checker, part.name) : part;
    }
  }
  return undefined;
}
