/** The names from outside a step that pure code may use. */
import ts from "typescript";
import type { Literal } from "../../../ir/shapes.js";
import { definitionOf, isConstant } from "../../syntax/constants.js";
import { declarationOf, unwrap } from "../../syntax/nodes.js";

const GLOBALS =
  /^(?:Array|BigInt|Boolean|(?:Range|Type)?Error|Infinity|Map|NaN|Number|RegExp|Set|String|(?:de|en)codeURI(?:Component)?|isFinite|isNaN|parseFloat|parseInt)$/;

/** Of these objects, only some members are free of effects and of the clock. */
const MEMBERS =
  /^(?:Math\.(?!random)\w+|Date\.(?:UTC|parse)|JSON\.(?:parse|stringify)|Object\.(?:entries|fromEntries|hasOwn|is|keys|values))$/;

const LOOKUPS = /^(?:get|has|includes|indexOf|test)$/;
const PATTERN_TAKERS = /^(?:match|replace|replaceAll|search|split)$/;

export function isStandard(program: ts.Program, node: ts.Node): boolean {
  const declarations = program.getTypeChecker().getSymbolAtLocation(node)?.declarations ?? [];
  return declarations.some((each) => program.isSourceFileDefaultLibrary(each.getSourceFile()));
}

/** Whether a global is used in a way that has no effect. */
export function isPureGlobal({ text, parent }: ts.Identifier): boolean {
  if (ts.isPropertyAccessExpression(parent) && MEMBERS.test(`${text}.${parent.name.text}`))
    return true;
  if (text !== "Date") return GLOBALS.test(text);
  // With no argument, `new Date()` reads the clock.
  return ts.isNewExpression(parent)
    ? Boolean(parent.arguments?.length)
    : ts.isBinaryExpression(parent);
}

export function constantOf(
  checker: ts.TypeChecker,
  node: ts.Expression,
): { value: Literal } | undefined {
  const member = ts.isPropertyAccessExpression(node) && declarationOf(checker, node);
  if (member && ts.isEnumMember(member) && !member.getSourceFile().isDeclarationFile) {
    const value = checker.getConstantValue(member);
    return value === undefined ? undefined : { value };
  }
  const source = definitionOf(checker, node);
  // Another package may change its constants without this one being built again.
  if (source.getSourceFile().isDeclarationFile) return undefined;
  if (ts.isStringLiteralLike(source)) return { value: source.text };
  if (ts.isNumericLiteral(source)) return { value: Number(source.text) };
  if (ts.isBigIntLiteral(source)) return { value: BigInt(source.text.slice(0, -1)) };
  if (source.kind === ts.SyntaxKind.NullKeyword) return { value: null };
  if (source.kind === ts.SyntaxKind.TrueKeyword) return { value: true };
  if (source.kind === ts.SyntaxKind.FalseKeyword) return { value: false };
  const isUndefined =
    ts.isIdentifier(source) && source.text === "undefined" && !declarationOf(checker, source);
  return isUndefined ? { value: undefined } : undefined;
}

export type PlainFunction =
  ts.ArrowFunction | ts.FunctionExpression | ts.FunctionDeclaration | ts.MethodDeclaration;

export function isFunction(node: ts.Node): node is PlainFunction {
  const isOne =
    ts.isArrowFunction(node) ||
    ts.isFunctionExpression(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isMethodDeclaration(node);
  return isOne && node.body !== undefined && !node.asteriskToken;
}

/** The function that a name stands for. One from another file is not copied: a test may mock it. */
export function helperOf(checker: ts.TypeChecker, name: ts.Expression): PlainFunction | undefined {
  const found = ts.isIdentifier(name) ? definitionOf(checker, name) : undefined;
  if (!found || !isFunction(found) || found.getSourceFile() !== name.getSourceFile())
    return undefined;
  return ts.getCombinedModifierFlags(found) & ts.ModifierFlags.Async ? undefined : found;
}

/** Whether one regular expression can serve every evaluation of this use: it keeps no state. */
export function isStatelessUse({ text }: ts.RegularExpressionLiteral, use: ts.Node): boolean {
  const flags = text.slice(text.lastIndexOf("/") + 1);
  if (!/[gy]/.test(flags)) return true;
  const { parent } = use;
  const method =
    ts.isCallExpression(parent) &&
    ts.isPropertyAccessExpression(parent.expression) &&
    parent.expression.name.text;
  return !flags.includes("y") && PATTERN_TAKERS.test(method || "");
}

const tables = new WeakMap<ts.Node, boolean>();

/** Whether a constant is a flat table of primitives, or a pattern, that code only looks things up in. */
export function isLookupTable(checker: ts.TypeChecker, constant: ts.VariableDeclaration): boolean {
  if (!tables.has(constant))
    tables.set(constant, isFlat(checker, constant) && isOnlyLookedUp(checker, constant));
  return tables.get(constant)!;
}

function isFlat(checker: ts.TypeChecker, constant: ts.VariableDeclaration): boolean {
  const isPrimitive = (node: ts.Expression): boolean =>
    constantOf(checker, unwrap(node)) !== undefined;
  const isList = (node: ts.Expression): boolean =>
    ts.isArrayLiteralExpression(node) && node.elements.every(isPrimitive);
  const value = isConstant(constant) ? unwrap(constant.initializer!) : undefined;
  if (!value) return false;
  if (ts.isNewExpression(value))
    return value.expression.getText() === "Set" && (value.arguments ?? []).every(isList);
  if (!ts.isObjectLiteralExpression(value))
    return isList(value) || ts.isRegularExpressionLiteral(value);
  return value.properties.every(
    (part) => ts.isPropertyAssignment(part) && isPrimitive(part.initializer),
  );
}

function isOnlyLookedUp(checker: ts.TypeChecker, constant: ts.VariableDeclaration): boolean {
  const value = unwrap(constant.initializer!);
  const isLookup = (name: ts.Node): boolean => {
    let use = name;
    while (ts.isParenthesizedExpression(use.parent) || ts.isAsExpression(use.parent))
      use = use.parent;
    const { parent } = use;
    if (ts.isTypeQueryNode(parent)) return true;
    if (ts.isRegularExpressionLiteral(value))
      return isStatelessUse(value, use) && !ts.isExportSpecifier(parent);
    if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind === ts.SyntaxKind.InKeyword;
    if (!ts.isPropertyAccessExpression(parent) && !ts.isElementAccessExpression(parent))
      return false;
    const isCalled = ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
    return isCalled
      ? ts.isPropertyAccessExpression(parent) && LOOKUPS.test(parent.name.text)
      : !isWritten(parent);
  };
  const isMisused = (node: ts.Node): boolean | undefined =>
    ts.isIdentifier(node) && node !== constant.name && node.text === constant.name.getText()
      ? !isLookup(node) &&
        (ts.isExportSpecifier(node.parent) || declarationOf(checker, node) === constant)
      : ts.forEachChild(node, isMisused);
  const isExported = ts.getCombinedModifierFlags(constant) & ts.ModifierFlags.Export;
  return !isExported && !isMisused(constant.getSourceFile());
}

/** Whether an expression is assigned to, counted up or down, or deleted. */
export function isWritten(node: ts.Node): boolean {
  const { parent } = node;
  const { SyntaxKind } = ts;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return (
      parent.left === node &&
      kind >= SyntaxKind.FirstAssignment &&
      kind <= SyntaxKind.LastAssignment
    );
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return (
      parent.operator === SyntaxKind.PlusPlusToken || parent.operator === SyntaxKind.MinusMinusToken
    );
  }
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent))
    return parent.initializer === node;
  const isPart = ts.isPropertyAssignment(parent)
    ? parent.initializer === node
    : ts.isShorthandPropertyAssignment(parent) ||
      ts.isSpreadElement(parent) ||
      ts.isSpreadAssignment(parent);
  const isWrapper =
    ts.isArrayLiteralExpression(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    (ts.isExpression(parent) && unwrap(parent) !== parent);
  return ts.isDeleteExpression(parent) || ((isPart || isWrapper) && isWritten(parent));
}
