/** What code does to a variable after it is declared. */
import ts from "typescript";
import { resolveAlias } from "../syntax/nodes.js";

const { SyntaxKind } = ts;
const ASSIGNMENTS = [
  SyntaxKind.EqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.AmpersandAmpersandEqualsToken,
];

interface Write {
  readonly value: ts.Expression;
  /** Whether it goes into the variable's value, and does not replace it. */
  readonly asElement: boolean;
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && ASSIGNMENTS.includes(node.operatorToken.kind);
}

/** Whether the checker takes the variable's type from later writes: `let a;` or `const b = []`. */
export function isEvolving(node: ts.Node): node is ts.VariableDeclaration {
  if (!ts.isVariableDeclaration(node) || node.type) return false;
  const { initializer } = node;
  if (!initializer) return ts.isVariableStatement(node.parent.parent);
  return /^(?:null|undefined|\[\s*\])$/.test(initializer.getText());
}

/** The assignments and pushes in `scope` that reach a variable, or a place inside it. */
export function writesTo(
  checker: ts.TypeChecker,
  variable: ts.VariableDeclaration,
  scope: ts.Node = ts.findAncestor(variable, ts.isFunctionLike) ?? variable.getSourceFile(),
): Write[] {
  const reaches = (place: ts.Expression): boolean => {
    if (ts.isPropertyAccessExpression(place) || ts.isElementAccessExpression(place)) {
      return reaches(place.expression);
    }
    const symbol = checker.getSymbolAtLocation(place);
    return symbol !== undefined && resolveAlias(checker, symbol).valueDeclaration === variable;
  };
  const writes: Write[] = [];
  const visit = (node: ts.Node): void => {
    if (isAssignment(node) && reaches(node.left)) {
      writes.push({ value: node.right, asElement: !ts.isIdentifier(node.left) });
    } else if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
      const { name, expression } = node.expression;
      if (["push", "unshift"].includes(name.text) && reaches(expression)) {
        writes.push(...node.arguments.map((value) => ({ value, asElement: true })));
      }
    }
    ts.forEachChild(node, visit);
  };
  visit(scope);
  return writes;
}
