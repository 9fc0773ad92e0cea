/** Follows names to the values that they are sure to have at run time. */
import ts from "typescript";
import { declarationOf, unwrap } from "./nodes.js";

/** Functions that are known to leave their arguments alone. */
const READERS = /(?:^|\.)(?:create(?:Async)?Migrator|freeze|keys|values|entries|log)$/;

export function isConstant(declaration: ts.VariableDeclaration): boolean {
  const flags = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped;
  return flags === +ts.NodeFlags.Const && declaration.initializer !== undefined;
}

/** What a name or an expression is sure to be at run time: a literal, a function, or itself. */
export function definitionOf(checker: ts.TypeChecker, expression: ts.Expression): ts.Node {
  const seen = new Set<ts.Node>();
  for (let node = unwrap(expression); ;) {
    const declaration = declarationOf(checker, node);
    if (!declaration || seen.has(declaration)) return node;
    if (ts.isFunctionDeclaration(declaration)) return declaration;
    const isKnown = ts.isVariableDeclaration(declaration) && isConstant(declaration);
    if (!isKnown || isChanged(checker, declaration, node)) return node;
    seen.add(declaration);
    node = unwrap(declaration.initializer!);
  }
}

const changed = new WeakMap<ts.Node, WeakMap<ts.SourceFile, boolean>>();

/** Whether the file that declares a constant object, or the file of `use`, may change it. */
export function isChanged(
  checker: ts.TypeChecker,
  constant: ts.VariableDeclaration,
  use: ts.Node,
): boolean {
  const value = unwrap(constant.initializer!);
  if (!ts.isObjectLiteralExpression(value) || !ts.isIdentifier(constant.name)) return false;
  const known = changed.get(constant) ?? new WeakMap<ts.SourceFile, boolean>();
  changed.set(constant, known);
  return [constant.getSourceFile(), use.getSourceFile()].some((file) => {
    if (!known.has(file)) known.set(file, isWrittenIn(checker, constant, file));
    return known.get(file)!;
  });
}

function isWrittenIn(checker: ts.TypeChecker, constant: ts.Node, file: ts.SourceFile): boolean {
  return writtenPlacesOf(checker, file).some((place) => {
    const seen = new Set<ts.Node>();
    // Through `table.User` and `const alias = table`, back to the variable.
    for (let node: ts.Node | undefined = place; node && !seen.has(node);) {
      seen.add(node);
      const inner: ts.Node = ts.isExpression(node) ? unwrap(node) : node;
      const declaration = declarationOf(checker, inner);
      if (declaration === constant) return true;
      if (declaration)
        node = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
      else node = isAccess(inner) ? inner.expression : undefined;
    }
    return false;
  });
}

const places = new WeakMap<ts.SourceFile, ts.Expression[]>();

/** The objects that a file assigns to, deletes from, or hands to a call whose result it ignores. */
function writtenPlacesOf(checker: ts.TypeChecker, file: ts.SourceFile): ts.Expression[] {
  if (places.has(file)) return places.get(file)!;
  const found: ts.Expression[] = [];
  const visit = (node: ts.Node): void => {
    const target = ts.isDeleteExpression(node) ? node.expression : assignedBy(node);
    if (target && isAccess(unwrap(target))) found.push(target);
    if (ts.isCallExpression(node) && !READERS.test(node.expression.getText(file))) {
      const [first] = node.arguments;
      const isPatch = /\b(?:assign|defineProperty|defineProperties|set)$/.test(
        node.expression.getText(file),
      );
      if (isPatch && first) found.push(first);
      else if (ts.isExpressionStatement(node.parent))
        found.push(...node.arguments.filter(holdsFunctions));
    }
    ts.forEachChild(node, visit);
  };
  const holdsFunctions = (argument: ts.Expression): boolean =>
    (ts.isIdentifier(argument) || isAccess(argument)) &&
    checker
      .getTypeAtLocation(argument)
      .getProperties()
      .some(({ name }) => name.includes(" -> "));
  visit(file);
  places.set(file, found);
  return found;
}

function assignedBy(node: ts.Node): ts.Expression | undefined {
  if (!ts.isBinaryExpression(node)) return undefined;
  const { kind } = node.operatorToken;
  const assigns = kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
  return assigns ? node.left : undefined;
}

function isAccess(node: ts.Node): node is ts.PropertyAccessExpression | ts.ElementAccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}
