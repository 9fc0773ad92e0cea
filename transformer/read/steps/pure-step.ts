import ts from "typescript";
import {
  giveUp,
  unlessUnfit,
  type Expression,
  type ObjectPart,
  type Pattern,
  type PureStep,
} from "../../ir/expression.js";
import type { Literal } from "../../ir/shapes.js";
import { definitionOf } from "../syntax/constants.js";
import { declarationOf, unwrap } from "../syntax/nodes.js";

const UNARY = ["!", "-", "+", "~"];
const BINARY = "+ - * / % ** < > <= >= === !== == != && || ?? & | ^ << >> >>>".split(" ");
const BUILTINS =
  /^(?:Math\.(?!random)\w+|Number(?:\.(?:is\w+|parse\w+))?|String|Boolean|BigInt|parseInt|parseFloat|new Date)$/;

/** Methods of strings, numbers, arrays and dates that change nothing and take no callback. */
const METHODS = new Set(
  (
    "at charAt concat endsWith getTime includes indexOf join lastIndexOf padEnd padStart repeat " +
    "replace replaceAll slice split startsWith substring toFixed toISOString toLowerCase " +
    "toUpperCase trim trimEnd trimStart"
  ).split(" "),
);

const EXIT: Expression = { kind: "exit" };

/** Reads a step's body for the optimiser, if all of it is plainly pure. */
export function readPureStep(program: ts.Program, node: ts.Node | undefined): PureStep | undefined {
  const isFunction =
    node &&
    (ts.isArrowFunction(node) ||
      ts.isFunctionExpression(node) ||
      ts.isFunctionDeclaration(node) ||
      ts.isMethodDeclaration(node));
  if (!isFunction || node.asteriskToken) return undefined;
  return unlessUnfit(() => new BodyReader(program).step(node));
}

class BodyReader {
  private readonly checker: ts.TypeChecker;
  /** A name of its own for each variable, so that no scope needs tracking. */
  private readonly variables = new Map<ts.Node | undefined, string>();

  constructor(private readonly program: ts.Program) {
    this.checker = program.getTypeChecker();
  }

  step({ parameters, body }: ts.FunctionLikeDeclaration): PureStep {
    const [first] = parameters;
    const isPlain = (each: ts.ParameterDeclaration): boolean =>
      !each.initializer && !each.dotDotDotToken && (each === first || ts.isIdentifier(each.name));
    if (!body || !parameters.every(isPlain) || first?.name.getText() === "this") giveUp();
    const parameter = first && this.pattern(first);
    return {
      parameter,
      body: ts.isBlock(body) ? this.block(body.statements) : this.expression(body),
    };
  }

  /** Statements as one expression: each branch runs on to the end of the function. */
  private block([first, ...rest]: readonly ts.Statement[], size = { left: 256 }): Expression {
    const then = (...statements: ts.Statement[]): Expression =>
      this.block([...statements, ...rest], size);
    if (size.left-- < 0) giveUp();
    if (!first || ts.isThrowStatement(first)) return EXIT;
    if (ts.isBlock(first)) return then(...first.statements);
    if (ts.isReturnStatement(first))
      return first.expression ? this.expression(first.expression) : EXIT;
    if (ts.isIfStatement(first)) {
      const test = this.expression(first.expression);
      const yes = then(first.thenStatement);
      return {
        kind: "conditional",
        test,
        yes,
        no: first.elseStatement ? then(first.elseStatement) : then(),
      };
    }
    if (ts.isSwitchStatement(first)) {
      const left = this.expression(first.expression);
      const { clauses } = first.caseBlock;
      const from = (index: number): Expression =>
        index < 0 ? then() : then(...clauses.slice(index).flatMap((each) => each.statements));
      return clauses.reduceRight(
        (no, clause, index): Expression => {
          if (ts.isDefaultClause(clause)) return no;
          const right = this.expression(clause.expression);
          const test: Expression = { kind: "binary", operator: "===", left, right };
          return { kind: "conditional", test, yes: from(index), no };
        },
        from(clauses.findIndex(ts.isDefaultClause)),
      );
    }
    const [declaration, another] = ts.isVariableStatement(first)
      ? first.declarationList.declarations
      : [];
    const isConst =
      declaration && (declaration.parent.flags & ts.NodeFlags.BlockScoped) === +ts.NodeFlags.Const;
    if (!isConst || !declaration.initializer || another) giveUp();
    const value = this.expression(declaration.initializer);
    return { kind: "let", value, pattern: this.pattern(declaration), body: then() };
  }

  private pattern(
    declaration: ts.ParameterDeclaration | ts.VariableDeclaration | ts.BindingElement,
  ): Pattern {
    const { name } = declaration;
    if (ts.isIdentifier(name)) {
      this.variables.set(declaration, `${name.text} ${declaration.pos}`);
      return { kind: "name", name: this.variables.get(declaration)! };
    }
    const isObject = ts.isObjectBindingPattern(name);
    const parts = name.elements.flatMap((element, index) => {
      if (ts.isOmittedExpression(element)) return [];
      const fallback = element.initializer && this.expression(element.initializer);
      const key = element.dotDotDotToken
        ? undefined
        : isObject
          ? keyOf(element.propertyName ?? element.name)
          : index;
      return { key, fallback, pattern: this.pattern(element) };
    });
    return { kind: isObject ? "object" : "array", parts };
  }

  private expression(wrapped: ts.Expression): Expression {
    const node = unwrap(wrapped);
    const read = (inner: ts.Expression): Expression => this.expression(inner);
    const variable = this.variables.get(declarationOf(this.checker, node));
    if (variable !== undefined) return { kind: "variable", name: variable };
    const constant = this.constant(node);
    if (constant) return { kind: "literal", ...constant };

    if (ts.isObjectLiteralExpression(node)) {
      return { kind: "object", parts: node.properties.map((part) => this.part(part)) };
    }
    if (ts.isArrayLiteralExpression(node))
      return { kind: "array", elements: node.elements.map(read) };
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      const key = ts.isPropertyAccessExpression(node)
        ? node.name.text
        : this.constant(node.argumentExpression)?.value;
      if (typeof key !== "string" && typeof key !== "number") giveUp();
      return { kind: "member", of: read(node.expression), key, chain: isOptional(node) };
    }
    if (ts.isConditionalExpression(node)) {
      return {
        kind: "conditional",
        test: read(node.condition),
        yes: read(node.whenTrue),
        no: read(node.whenFalse),
      };
    }
    if (ts.isTypeOfExpression(node))
      return { kind: "unary", operator: "typeof", operand: read(node.expression) };
    if (ts.isPrefixUnaryExpression(node)) {
      return {
        kind: "unary",
        operator: operatorOf(node.operator, UNARY),
        operand: read(node.operand),
      };
    }
    if (ts.isBinaryExpression(node)) {
      const operator = operatorOf(node.operatorToken.kind, BINARY);
      return { kind: "binary", operator, left: read(node.left), right: read(node.right) };
    }
    if (ts.isTemplateExpression(node)) {
      const text = ({ text }: ts.LiteralLikeNode): Expression => ({ kind: "literal", value: text });
      const spans = node.templateSpans.flatMap((span) => [
        read(span.expression),
        text(span.literal),
      ]);
      return { kind: "template", parts: [text(node.head), ...spans] };
    }
    return ts.isCallExpression(node) || ts.isNewExpression(node) ? this.call(node) : giveUp();
  }

  private part(part: ts.ObjectLiteralElementLike): ObjectPart {
    if (ts.isSpreadAssignment(part))
      return { key: undefined, value: this.expression(part.expression) };
    if (ts.isShorthandPropertyAssignment(part))
      return { key: part.name.text, value: this.expression(part.name) };
    if (!ts.isPropertyAssignment(part)) giveUp();
    return { key: keyOf(part.name), value: this.expression(part.initializer) };
  }

  private call(node: ts.CallExpression | ts.NewExpression): Expression {
    const { expression: callee } = node;
    const given = (node.arguments ?? giveUp()).map((each) => this.expression(each));
    const isMember = ts.isPropertyAccessExpression(callee);
    const root = isMember ? callee.expression : callee;
    const name = ts.isIdentifier(root) && `${root.text}${isMember ? `.${callee.name.text}` : ""}`;
    const builtin = ts.isNewExpression(node) ? `new ${name}` : name;
    // With no argument, `new Date()` reads the clock.
    if (builtin && BUILTINS.test(builtin) && this.isGlobal(root) && given.length > 0) {
      return { kind: "builtin", callee: builtin, arguments: given };
    }
    if (!ts.isCallExpression(node) || node.questionDotToken || !isMember) giveUp();
    if (!METHODS.has(callee.name.text) || !this.isGlobal(callee.name)) giveUp();
    const of = this.expression(root);
    return {
      kind: "method",
      of,
      name: callee.name.text,
      chain: isOptional(callee),
      arguments: given,
    };
  }

  private constant(node: ts.Expression): { value: Literal } | undefined {
    const member =
      ts.isPropertyAccessExpression(node) &&
      this.checker.getSymbolAtLocation(node)?.valueDeclaration;
    if (member && ts.isEnumMember(member) && !member.getSourceFile().isDeclarationFile) {
      const value = this.checker.getConstantValue(member);
      return value === undefined ? undefined : { value };
    }
    const source = definitionOf(this.checker, node);
    // Another package may change its constants without this one being built again.
    if (source.getSourceFile().isDeclarationFile) return undefined;
    if (ts.isStringLiteralLike(source)) return { value: source.text };
    if (ts.isNumericLiteral(source)) return { value: Number(source.text) };
    if (source.kind === ts.SyntaxKind.NullKeyword) return { value: null };
    if (source.kind === ts.SyntaxKind.TrueKeyword) return { value: true };
    if (source.kind === ts.SyntaxKind.FalseKeyword) return { value: false };
    const isUndefined =
      ts.isIdentifier(source) &&
      source.text === "undefined" &&
      !declarationOf(this.checker, source);
    return isUndefined ? { value: undefined } : undefined;
  }

  private isGlobal(node: ts.Node): boolean {
    const declarations = this.checker.getSymbolAtLocation(node)?.declarations ?? [];
    return declarations.some((each) =>
      this.program.isSourceFileDefaultLibrary(each.getSourceFile()),
    );
  }
}

/** In `a?.b.c`, a missing `a` skips the later link too, which an access on its own cannot do. */
function isOptional(node: ts.PropertyAccessExpression | ts.ElementAccessExpression): boolean {
  return node.questionDotToken !== undefined || (ts.isOptionalChain(node) && giveUp());
}

function keyOf(name: ts.PropertyName | ts.BindingName): string {
  return ts.isIdentifier(name) || ts.isStringLiteral(name) ? name.text : giveUp();
}

function operatorOf(kind: ts.SyntaxKind, allowed: readonly string[]): string {
  return allowed.find((operator) => operator === ts.tokenToString(kind)) ?? giveUp();
}
