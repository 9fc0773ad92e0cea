import ts from "typescript";
import { declarationOf } from "../../syntax/nodes.js";

const HARMLESS_CALLS =
  /^(?:Array\.(?:isArray|from)|Object\.(?:keys|entries|fromEntries|hasOwn|create|getPrototypeOf)|Array|Date|Map|Set|.*\.(?:map|forEach|reduce|push|set|add|getTime|hasOwnProperty|call))$/s;

/**
 * Whether a function is a deep copy: `<T>(value: T): T` that calls itself, and has no literal or
 * operator with which to make a value or a key of its own.
 */
export function isCloner(
  checker: ts.TypeChecker,
  declaration: ts.FunctionLikeDeclaration,
): boolean {
  const { typeParameters, parameters, type, body } = declaration;
  const name = typeParameters?.[0]?.name.text;
  if (
    parameters.length !== 1 ||
    parameters[0]!.type?.getText() !== name ||
    !type ||
    type.getText() !== name
  )
    return false;
  const self = ts.isVariableDeclaration(declaration.parent) ? declaration.parent : declaration;
  let isRecursive = false;

  function isHarmless(node: ts.Node): boolean {
    if (ts.isTypeNode(node)) return true;
    if (ts.isIdentifier(node)) {
      const found = declarationOf(checker, node);
      isRecursive ||= found === self;
      return (
        !found ||
        found.getSourceFile().isDeclarationFile ||
        ts.findAncestor(found, (each) => each === self) !== undefined
      );
    }
    if (ts.isLiteralExpression(node) || ts.isTemplateExpression(node))
      return /^["'](?:object|function)["']$/.test(node.getText());
    if (ts.isPropertyAssignment(node) && !ts.isComputedPropertyName(node.name)) return false;
    if (ts.isPropertyAccessExpression(node) && !ts.isCallExpression(node.parent))
      return /^(?:length|prototype|hasOwnProperty)$/.test(node.name.text);
    if (
      ts.isBinaryExpression(node) &&
      !/^(?:[!=]?==?|!=|&&|\|\||instanceof|,)$/.test(node.operatorToken.getText())
    )
      return false;
    if (ts.isPrefixUnaryExpression(node) && node.operator !== ts.SyntaxKind.ExclamationToken)
      return false;
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      const isKnown =
        HARMLESS_CALLS.test(node.expression.getText()) ||
        declarationOf(checker, node.expression) === self;
      if (!isKnown) return false;
    }
    return !ts.isDeleteExpression(node) && !ts.forEachChild(node, (child) => !isHarmless(child));
  }
  return isHarmless(body!) && isRecursive;
}
