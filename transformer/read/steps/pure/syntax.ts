/** The tokens of each kind of node that pure code may hold. A node among them is printed in turn. */
import ts from "typescript";
import type { Token } from "../../../ir/expression.js";
import { giveUp } from "../../../ir/unfused.js";
import { parametersOf } from "../../syntax/nodes.js";
import { isFunction } from "./names.js";

export type Piece = Token | ts.Node | false | undefined | readonly Piece[];

const list = (nodes: readonly Piece[]): Piece[] => nodes.map((node, i) => [i > 0 && ", ", node]);
const operator = (kind: ts.SyntaxKind): string => ts.tokenToString(kind)!;
const dots = (token: ts.Node | undefined): Piece => token && "...";
const initialised = (value: ts.Node | undefined): Piece => value && [" = ", value];

function key(name: ts.Node): Piece {
  if (ts.isComputedPropertyName(name)) return ["[", name.expression, "]"];
  const { text } = name as ts.Identifier;
  return text === "__proto__" ? giveUp() : { literal: text };
}

export function expressionPieces(node: ts.Node): Piece {
  if (ts.isParenthesizedExpression(node)) return ["(", node.expression, ")"];
  if (
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  )
    return ts.isLeftHandSideExpression(node.expression)
      ? node.expression
      : ["(", node.expression, ")"];
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    const name = ts.isElementAccessExpression(node)
      ? node.argumentExpression
      : { literal: node.name.text };
    return [node.expression, node.questionDotToken && "?.", "[", name, "]"];
  }
  if (ts.isCallExpression(node))
    return [node.expression, node.questionDotToken && "?.", "(", list(node.arguments), ")"];
  if (ts.isNewExpression(node))
    return ["new ", node.expression, "(", list(node.arguments ?? []), ")"];
  if (ts.isBinaryExpression(node))
    return [node.left, ` ${operator(node.operatorToken.kind)} `, node.right];
  if (ts.isPrefixUnaryExpression(node)) return [` ${operator(node.operator)} `, node.operand];
  if (ts.isPostfixUnaryExpression(node)) return [node.operand, operator(node.operator)];
  if (ts.isTypeOfExpression(node)) return ["typeof ", node.expression];
  if (ts.isDeleteExpression(node)) return ["delete ", node.expression];
  if (ts.isConditionalExpression(node))
    return [node.condition, " ? ", node.whenTrue, " : ", node.whenFalse];
  if (ts.isTemplateExpression(node)) {
    const spans = node.templateSpans.flatMap(({ expression, literal }) => [
      ["(", expression, ")"],
      { literal: literal.text },
    ]);
    return [{ literal: node.head.text }, ".concat(", list(spans), ")"];
  }
  if (ts.isArrayLiteralExpression(node) || ts.isArrayBindingPattern(node)) {
    return [
      "[",
      list(node.elements),
      node.elements.some(ts.isOmittedExpression) && node.elements.hasTrailingComma && ",",
      "]",
    ];
  }
  if (ts.isOmittedExpression(node)) return [];
  if (ts.isObjectLiteralExpression(node)) return ["{ ", list(node.properties), " }"];
  if (ts.isObjectBindingPattern(node)) return ["{ ", list(node.elements), " }"];
  if (ts.isPropertyAssignment(node)) return [key(node.name), ": ", node.initializer];
  if (ts.isShorthandPropertyAssignment(node))
    return [key(node.name), ": ", node.name, initialised(node.objectAssignmentInitializer)];
  if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node)) return ["...", node.expression];
  if (ts.isBindingElement(node)) {
    const isNamed = ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken;
    return [
      dots(node.dotDotDotToken),
      isNamed && [key(node.propertyName ?? node.name), ": "],
      node.name,
      initialised(node.initializer),
    ];
  }
  if (ts.isParameter(node))
    return [dots(node.dotDotDotToken), node.name, initialised(node.initializer)];
  if (!isFunction(node) || ts.isMethodDeclaration(node)) return undefined;
  if (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Async) return undefined;
  const body = node.body!;
  return ["((", list(parametersOf(node)), ") => ", ts.isBlock(body) ? body : ["(", body, ")"], ")"];
}

export function statementPieces(node: ts.Node): Piece {
  const hasStatements = ts.isBlock(node) || ts.isCaseOrDefaultClause(node);
  if (hasStatements && node.statements.some(ts.isFunctionDeclaration)) return undefined;
  if (ts.isBlock(node)) return ["{\n", node.statements, "}"];
  if (ts.isVariableStatement(node)) return [node.declarationList, ";\n"];
  if (ts.isVariableDeclarationList(node)) {
    const kind = node.flags & ts.NodeFlags.BlockScoped;
    if (kind !== +ts.NodeFlags.Let && kind !== +ts.NodeFlags.Const) return undefined;
    return [kind === +ts.NodeFlags.Let ? "let " : "const ", list(node.declarations)];
  }
  if (ts.isVariableDeclaration(node)) return [node.name, initialised(node.initializer)];
  if (ts.isExpressionStatement(node)) return ["(", node.expression, ");\n"];
  if (ts.isReturnStatement(node)) return ["return ", node.expression, ";\n"];
  if (ts.isThrowStatement(node)) return ["throw ", node.expression, ";\n"];
  if (ts.isBreakOrContinueStatement(node))
    return !node.label && (ts.isBreakStatement(node) ? "break;\n" : "continue;\n");
  if (ts.isIfStatement(node)) {
    return [
      "if (",
      node.expression,
      ") {",
      node.thenStatement,
      "}",
      node.elseStatement && [" else {", node.elseStatement, "}"],
    ];
  }
  if (ts.isSwitchStatement(node))
    return ["switch (", node.expression, ") {\n", node.caseBlock.clauses, "}"];
  if (ts.isCaseClause(node)) return ["case ", node.expression, ":\n", node.statements];
  if (ts.isDefaultClause(node)) return ["default:\n", node.statements];
  if (ts.isWhileStatement(node)) return ["while (", node.expression, ") ", node.statement];
  if (ts.isForStatement(node))
    return [
      "for (",
      node.initializer,
      "; ",
      node.condition,
      "; ",
      node.incrementor,
      ") ",
      node.statement,
    ];
  if (ts.isForInStatement(node))
    return ["for (", node.initializer, " in ", node.expression, ") ", node.statement];
  if (ts.isForOfStatement(node) && !node.awaitModifier)
    return ["for (", node.initializer, " of ", node.expression, ") ", node.statement];
  return undefined;
}
