import ts from "typescript";
import { isNullish } from "../../../ir/shapes.js";
import { literalOf } from "../../types/literals.js";
import { declarationOf, isDiscarded, symbolOf } from "../../syntax/nodes.js";
import { elementsOf } from "./build.js";
import { evaluateCall } from "./calls.js";
import { claim } from "./claims.js";
import { closure } from "./functions.js";
import { awaited } from "./promises.js";
import { globalNamed } from "./globals.js";
import { primitive, readField, readKeyed, remove } from "./heap.js";
import { arrayLiteral, objectLiteral } from "./literals.js";
import { Unfollowable, type Machine } from "./machine.js";
import { narrow } from "./narrowing.js";
import { evaluateBinary, evaluateUnary } from "./operators.js";
import { computedAt } from "./typed.js";
import { frameOf, readVariable } from "./variables.js";
import { EMPTY, NOTHING, join, withoutNullish, type Value } from "./values.js";

const { SyntaxKind } = ts;

export function evaluate(m: Machine, node: ts.Expression): Value {
  if (ts.isIdentifier(node)) return narrowed(m, node, named(m, node));
  if (ts.isStringLiteralLike(node)) return m.literal(node.text);
  if (ts.isNumericLiteral(node)) return m.literal(Number(node.text));
  if (node.kind === SyntaxKind.NullKeyword) return m.literal(null);
  if (node.kind === SyntaxKind.TrueKeyword) return m.literal(true);
  if (node.kind === SyntaxKind.FalseKeyword) return m.literal(false);
  if (ts.isParenthesizedExpression(node)) return m.evaluate(node.expression);
  if (ts.isAwaitExpression(node)) return awaited(m, m.evaluate(node.expression), node);
  if (ts.isObjectLiteralExpression(node)) return objectLiteral(m, node);
  if (ts.isArrayLiteralExpression(node)) return arrayLiteral(m, node);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return closure(m, node, m.frame);
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    return narrowed(m, node, access(m, node));
  }
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return evaluateCall(m, node);
  if (ts.isBinaryExpression(node)) return evaluateBinary(m, node);
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
    return evaluateUnary(m, node);
  }
  if (ts.isConditionalExpression(node)) {
    const test = m.evaluate(node.condition);
    const results = [node.whenTrue, node.whenFalse].map((each) =>
      m.branch(() => m.evaluate(each), test),
    );
    return join(...results, { ...EMPTY, readFrom: test.readFrom });
  }
  if (ts.isNonNullExpression(node)) return withoutNullish(m.evaluate(node.expression));
  if (ts.isAssertionExpression(node) || ts.isSatisfiesExpression(node)) return cast(m, node);
  if (ts.isTemplateExpression(node)) {
    const parts = node.templateSpans.map(({ expression }) => m.evaluate(expression));
    return primitive(m, "string", join(...parts));
  }
  return evaluateRare(m, node);
}

function evaluateRare(m: Machine, node: ts.Expression): Value {
  if (ts.isExpressionWithTypeArguments(node)) return m.evaluate(node.expression);
  if (ts.isVoidExpression(node)) return (m.evaluate(node.expression), NOTHING);
  if (ts.isTypeOfExpression(node)) return (m.evaluate(node.expression), primitive(m, "string"));
  if (ts.isLiteralExpression(node) || ts.isMetaProperty(node)) return computedAt(m, node);
  if (ts.isTaggedTemplateExpression(node)) return evaluateCall(m, node);
  if (ts.isDeleteExpression(node)) {
    const target = node.expression;
    if (!ts.isPropertyAccessExpression(target) && !ts.isElementAccessExpression(target)) {
      throw new Unfollowable(node);
    }
    remove(m, m.evaluate(target.expression), keyAt(m, target), node);
    return primitive(m, "boolean");
  }
  if (ts.isYieldExpression(node)) {
    // What `next(value)` sends in is not tracked.
    if (!isDiscarded(node)) throw new Unfollowable(node);
    const value = node.expression ? m.evaluate(node.expression) : NOTHING;
    m.store(m.frame.yielded, node.asteriskToken ? elementsOf(m, value, node) : value, false);
    return NOTHING;
  }
  if (node.kind !== SyntaxKind.ThisKeyword) throw new Unfollowable(node);
  let { frame } = m;
  while (frame.outer && ts.isArrowFunction(frame.declaration!)) frame = frame.outer;
  return frame.receiver.objects.length > 0 ? frame.receiver : computedAt(m, node);
}

/** A variable, a function, or a module's export. */
function named(m: Machine, node: ts.Identifier | ts.PropertyAccessExpression): Value {
  const declaration = declarationOf(m.checker, node);
  if (!declaration && node.getText() === "arguments") throw new Unfollowable(node);
  if (!declaration) return node.getText() === "undefined" ? NOTHING : computedAt(m, node);
  if (declaration.getSourceFile().isDeclarationFile) {
    return globalNamed(m, node, declaration) ?? readVariable(m, declaration, node);
  }
  if (!ts.isFunctionDeclaration(declaration) && !ts.isFunctionExpression(declaration)) {
    return readVariable(m, declaration, node);
  }
  const overloads = symbolOf(m.checker, node)!.declarations as ts.FunctionDeclaration[];
  const implementation = overloads.find(({ body }) => body);
  if (!implementation) return computedAt(m, node);
  return closure(m, implementation, frameOf(m, implementation) ?? m.module);
}

type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

function keyAt(m: Machine, node: Access): Value {
  return ts.isPropertyAccessExpression(node)
    ? m.literal(node.name.text)
    : m.evaluate(node.argumentExpression);
}

function access(m: Machine, node: Access): Value {
  if (ts.isPropertyAccessExpression(node) && declarationOf(m.checker, node)) {
    const constant = literalOf(m.checker, m.checker.getTypeAtLocation(node));
    return constant ? computedAt(m, node) : named(m, node);
  }
  const holder = m.evaluate(node.expression);
  const value = ts.isPropertyAccessExpression(node)
    ? readField(m, holder, node.name.text, node)
    : readKeyed(m, holder, keyAt(m, node), node);
  return ts.isOptionalChain(node) && holder.leaves.some(isNullish) ? join(value, NOTHING) : value;
}

function narrowed(m: Machine, node: ts.Identifier | Access, value: Value): Value {
  if (value.objects.length + value.leaves.length < 2 && value.objects[0]?.kind !== "unknown")
    return value;
  const symbol = symbolOf(
    m.checker,
    ts.isElementAccessExpression(node) ? node.argumentExpression : node,
  );
  if (
    !symbol ||
    (ts.isElementAccessExpression(node) && !(symbol.flags & ts.SymbolFlags.Property))
  ) {
    return value;
  }
  return narrow(m, value, m.checker.getTypeOfSymbol(symbol), m.checker.getTypeAtLocation(node));
}

function cast(m: Machine, node: ts.AssertionExpression | ts.SatisfiesExpression): Value {
  const value = m.evaluate(node.expression);
  if (ts.isConstTypeReference(node.type)) return value;
  const type = m.checker.getTypeFromTypeNode(node.type);
  const isNarrowing =
    !ts.isSatisfiesExpression(node) && value.objects.length + value.leaves.length > 1;
  const kept = isNarrowing
    ? narrow(m, value, m.checker.getTypeAtLocation(node.expression), type)
    : value;
  return claim(m, kept, type, node);
}
