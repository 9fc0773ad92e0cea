import ts from "typescript";
import { definitionOf } from "../syntax/constants.js";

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

export function mayUseThirdArgument(source: ts.Node | undefined): boolean {
  if (!source || !ts.isFunctionLike(source) || ts.isAccessor(source)) return true;
  const { parameters } = source;
  return (
    parameters.length > 2 ||
    parameters.some(({ dotDotDotToken }) => dotDotDotToken) ||
    source.getText().includes("arguments")
  );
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
