import ts from "typescript";
import type { Merge } from "../../ir/definition.js";
import { NEVER, fieldOf, isContainer, membersOf, unionOf, type Shape } from "../../ir/shapes.js";
import { resolveAlias, returnsOf, siteOf } from "../syntax/nodes.js";
import type { TypeReader } from "../types/reader.js";
import { isAssignment, isEvolving, writesTo } from "./writes.js";

const { SyntaxKind } = ts;
const CHOICES = [SyntaxKind.QuestionQuestionToken, SyntaxKind.BarBarToken];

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

  function add(node: ts.Node, result: Shape, operand = shapeAt(node), passed = false): void {
    if (operand === result) return;
    merges.push({ operand, result, site: siteOf(node), returned: returned.has(node), passed });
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
    if (operands.length > 0 && !isStated(node) && !isOnlyRead(node)) {
      for (const operand of operands) add(operand, shapeAt(node));
    }

    if (ts.isIdentifier(node)) follow(node);
    else if (ts.isFunctionLike(node)) mergeReturns(node);
    else if (ts.isArrayLiteralExpression(node)) mergeElements(node);
    else if (ts.isObjectLiteralExpression(node)) mergeSpreads(node);
    else if (ts.isCallExpression(node) || ts.isNewExpression(node)) mergeCall(node);
    else if (ts.isYieldExpression(node)) mergeYield(node);
    else if (isAssignment(node)) {
      add(node.right, shapeAt(node.left));
    } else if (ts.isBindingElement(node) && node.initializer) {
      add(node.initializer, shapeAt(node.name));
    } else if (ts.isVariableDeclaration(node) && node.type && node.initializer) {
      add(node.initializer, shapeAt(node.type), shapeAt(node.initializer), true);
    } else if (ts.isParameter(node) && node.type && node.parent !== step) mergeParameter(node);
    ts.forEachChild(node, visit);
  }

  /** In `(price ?? { amount: 0 }).amount` the merged value goes nowhere. */
  function isOnlyRead(node: ts.Node): boolean {
    const user = userOf(node);
    const isRead = ts.isPropertyAccessExpression(user) && !ts.isCallExpression(user.parent);
    return isRead && !membersOf(shapeAt(user)).some(isContainer);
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
    if (isEvolving(declaration)) mergeWrites(name, declaration);
  }

  /** `let price;` and `const items = []` have, where they are read, the type of all put in them. */
  function mergeWrites(use: ts.Identifier, declaration: ts.VariableDeclaration): void {
    const held = shapeAt(use);
    const element = unionOf(
      membersOf(held).flatMap((each) => (each.kind === "list" && each.rest) || []),
    );
    for (const { value, asElement } of writesTo(checker, declaration)) {
      const result = asElement ? element : held;
      if (membersOf(result).some(isContainer)) add(value, result);
    }
  }

  /** As in `items.map((item: Amount) => item)`. */
  function mergeParameter(node: ts.ParameterDeclaration): void {
    const callback = node.parent;
    if (!ts.isExpression(callback)) return;
    const [signature] = checker.getContextualType(callback)?.getCallSignatures() ?? [];
    const given = signature?.parameters[callback.parameters.indexOf(node)];
    if (given) add(node, shapeAt(node.type!), settled(checker.getTypeOfSymbol(given)), true);
  }

  function mergeYield(node: ts.YieldExpression): void {
    const generator = ts.findAncestor(node, ts.isFunctionLike)!;
    if (!node.expression || generator.type) return;
    const made = checker.getSignatureFromDeclaration(generator)!.getReturnType();
    const [yielded] = checker.getTypeArguments(made as ts.TypeReference);
    const given = checker.getTypeAtLocation(node.expression);
    const operand = node.asteriskToken ? given.getNumberIndexType() : given;
    if (yielded && operand) add(node.expression, settled(yielded), settled(operand));
  }

  function mergeReturns(node: ts.SignatureDeclaration): void {
    const expressions = returnsOf(node);
    if (node === step) for (const expression of expressions) returned.add(expression);
    if (!node.type && expressions.length < 2) return;
    const result = settled(checker.getSignatureFromDeclaration(node)!.getReturnType());
    for (const each of expressions) add(each, result, shapeAt(each), Boolean(node.type));
  }

  function mergeElements(node: ts.ArrayLiteralExpression): void {
    const list = shapeAt(node);
    if (list.kind !== "list" || !list.rest || node.elements.length < 2 || isStated(node)) return;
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

  function mergeCall(node: ts.CallExpression | ts.NewExpression): void {
    const declaration = checker.getResolvedSignature(node)?.declaration;
    const isOwn = declaration && !declaration.getSourceFile().isDeclarationFile;
    if (isOwn && !declaration.type) visit(declaration);

    const owner = declaration?.parent as Partial<ts.InterfaceDeclaration> | undefined;
    if (!node.typeArguments && (declaration?.typeParameters ?? owner?.typeParameters)) {
      return mergeArguments(node);
    }
    for (const argument of node.arguments ?? []) {
      const parameter = checker.getContextualType(argument);
      if (parameter) add(argument, settled(parameter), shapeAt(argument), true);
    }
  }

  /** For generic calls: `items.concat(literal)` takes its parameter's type from `items`. */
  function mergeArguments(node: ts.CallExpression | ts.NewExpression): void {
    // `Object.assign` gives an intersection, in which an overwritten field keeps its brand.
    const isJoined = checker.getTypeAtLocation(node).isIntersection() && !isStated(node);
    for (const argument of node.arguments ?? []) {
      const part = isJoined && shapeAt(argument);
      if (part && part.kind === "object" && part.fields.length > 0) add(argument, shapeAt(node));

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

function userOf(node: ts.Node): ts.Node {
  return ts.isParenthesizedExpression(node.parent) ? userOf(node.parent) : node.parent;
}

/** Whether a cast or a variable's annotation gives the value its type. */
function isStated(node: ts.Node): boolean {
  const user = userOf(node);
  if (ts.isAsExpression(user)) return !ts.isConstTypeReference(user.type);
  return ts.isVariableDeclaration(user) && user.type !== undefined;
}
