import ts from "typescript";
import type { Merge } from "../definition.js";
import { NEVER, fieldOf, membersOf, unionOf, type Shape } from "../shapes.js";
import { resolveAlias, returnsOf, siteOf } from "./syntax.js";
import type { TypeReader } from "./types.js";

const { SyntaxKind } = ts;
const CHOICES = [SyntaxKind.QuestionQuestionToken, SyntaxKind.BarBarToken];
const ASSIGNMENTS = [
  SyntaxKind.EqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.AmpersandAmpersandEqualsToken,
];

/**
 * In `user.price ?? { amount: 5 }` the checker keeps only `PriceV1`, so the return type cannot
 * show that a literal may be there. This lists each such place in a step, and in the unannotated
 * functions and variables that it uses.
 */
export function readMerges(
  reader: TypeReader,
  step: ts.Node | undefined,
  property: ts.Node | undefined,
): Merge[] {
  const { checker } = reader;
  const merges: Merge[] = [];
  const scanned = new Set<ts.Node>();
  const returned = new Set<ts.Node>();
  const shapeAt = (node: ts.Node): Shape => settled(checker.getTypeAtLocation(node));
  const settled = (type: ts.Type): Shape => reader.read(checker.getAwaitedType(type) ?? type);

  function add(node: ts.Node, result: Shape, operand = shapeAt(node)): void {
    if (operand === result) return;
    merges.push({ operand, result, site: siteOf(node), returned: returned.has(node) });
  }

  function visit(node: ts.Node): void {
    if (scanned.has(node) || ts.isTypeNode(node)) return;
    scanned.add(node);
    const operands = operandsOf(node);
    if (returned.has(node)) {
      for (const inner of ts.isParenthesizedExpression(node) ? [node.expression] : operands) {
        returned.add(inner);
      }
    }
    if (!isOnlyRead(node)) for (const operand of operands) add(operand, shapeAt(node));

    if (ts.isIdentifier(node)) follow(node);
    else if (ts.isFunctionLike(node)) mergeReturns(node);
    else if (ts.isArrayLiteralExpression(node)) mergeElements(node);
    else if (ts.isObjectLiteralExpression(node)) mergeSpreads(node);
    else if (ts.isCallExpression(node) || ts.isNewExpression(node)) mergeArguments(node);
    else if (ts.isBinaryExpression(node) && ASSIGNMENTS.includes(node.operatorToken.kind)) {
      add(node.right, shapeAt(node.left));
    } else if (ts.isBindingElement(node) && node.initializer) {
      add(node.initializer, shapeAt(node.name));
    }
    ts.forEachChild(node, visit);
  }

  /** An annotation states the version, so the search stops there. */
  function follow(name: ts.Identifier): void {
    const { parent } = name;
    const symbol = ts.isShorthandPropertyAssignment(parent)
      ? checker.getShorthandAssignmentValueSymbol(parent)
      : checker.getSymbolAtLocation(name);
    const declaration = symbol && resolveAlias(checker, symbol).valueDeclaration;
    if (!declaration || declaration.getSourceFile().isDeclarationFile) return;
    const isInferred =
      ts.isVariableDeclaration(declaration) ||
      ts.isFunctionDeclaration(declaration) ||
      ts.isMethodDeclaration(declaration)
        ? !declaration.type
        : ts.isPropertyAssignment(declaration) || ts.isExportAssignment(declaration);
    if (isInferred) visit(declaration);
  }

  function mergeReturns(node: ts.SignatureDeclaration): void {
    const expressions = returnsOf(node);
    if (node === step) for (const expression of expressions) returned.add(expression);
    if (node.type || expressions.length < 2) return;
    const result = settled(checker.getSignatureFromDeclaration(node)!.getReturnType());
    for (const expression of expressions) add(expression, result);
  }

  function mergeElements(node: ts.ArrayLiteralExpression): void {
    const list = shapeAt(node);
    if (list.kind !== "list" || !list.rest || node.elements.length < 2) return;
    const result = unionOf([...list.head, list.rest, ...list.tail]);
    for (const element of node.elements) add(element, result);
  }

  /** A later optional key merges with an earlier one, and a spread loses its index signature. */
  function mergeSpreads(node: ts.ObjectLiteralExpression): void {
    if (node.properties.length < 2 || !node.properties.some(ts.isSpreadAssignment)) return;
    const results = membersOf(shapeAt(node)).filter((member) => member.kind === "object");
    const resultAt = (key: string): Shape =>
      unionOf(results.map((result) => fieldOf(result, key)?.shape ?? NEVER));
    const overwritten = new Set<string>();

    for (const part of [...node.properties].reverse()) {
      if (!ts.isSpreadAssignment(part)) {
        const key = checker.getSymbolAtLocation(part.name)?.name ?? "";
        const isNamed = results.some((result) => fieldOf(result, key));
        const value = ts.isPropertyAssignment(part) ? part.initializer : part.name;
        // A computed key leaves no trace in the type.
        if (!overwritten.has(key)) add(value, isNamed ? resultAt(key) : indexOf(results));
        if (isNamed) overwritten.add(key);
        continue;
      }
      const members = membersOf(shapeAt(part.expression));
      for (const source of members.filter((member) => member.kind === "object")) {
        for (const { key, shape, optional } of source.fields) {
          if (!overwritten.has(key)) add(part, resultAt(key), shape);
          if (!optional && members.length === 1) overwritten.add(key);
        }
        for (const { value } of source.indexes) add(part, indexOf(results), value);
      }
    }
  }

  /** Only generic calls: `items.concat(literal)` takes its parameter's type from `items`. */
  function mergeArguments(node: ts.CallExpression | ts.NewExpression): void {
    const declaration = checker.getResolvedSignature(node)?.declaration;
    const owner = declaration?.parent as Partial<ts.InterfaceDeclaration> | undefined;
    if (node.typeArguments || !(declaration?.typeParameters ?? owner?.typeParameters)) return;
    for (const argument of node.arguments ?? []) {
      const parameter = checker.getContextualType(argument);
      if (!parameter) continue;
      const [callback] = parameter.getCallSignatures();
      if (callback) {
        // An annotation states the version of what the callback returns.
        const stated = ts.isFunctionLike(argument) && argument.type;
        if (stated) add(stated, settled(callback.getReturnType()));
        else for (const each of returnsOf(argument)) add(each, settled(callback.getReturnType()));
        continue;
      }
      add(argument, settled(parameter));
      // `concat` takes something that is only like an array.
      const given = checker.getTypeAtLocation(argument).getNumberIndexType();
      for (const option of parameter.isUnion() ? parameter.types : [parameter]) {
        const wanted = option.getNumberIndexType();
        if (given && wanted) add(argument, settled(wanted), settled(given));
      }
    }
  }

  if (step) visit(step);
  if (property) visit(property);
  return merges;
}

function indexOf(objects: readonly Extract<Shape, { kind: "object" }>[]): Shape {
  return unionOf(objects.flatMap(({ indexes }) => indexes.map(({ value }) => value)));
}

function operandsOf(node: ts.Node): ts.Expression[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  const isChoice = ts.isBinaryExpression(node) && CHOICES.includes(node.operatorToken.kind);
  return isChoice ? [node.left, node.right] : [];
}

/** In `(price ?? { amount: 0 }).amount` the merged value goes nowhere. */
function isOnlyRead(node: ts.Node): boolean {
  let outer = node;
  while (ts.isParenthesizedExpression(outer.parent)) outer = outer.parent;
  const { parent } = outer;
  if (ts.isAsExpression(parent)) return !ts.isConstTypeReference(parent.type);
  return ts.isPropertyAccessExpression(parent) && !ts.isCallExpression(parent.parent);
}
