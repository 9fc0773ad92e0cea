import ts from "typescript";
import type {
  Callback,
  Expression,
  ObjectPart,
  Pattern,
  PureStep,
} from "../../../ir/expression.js";
import { Unfused, giveUp, tryToFuse } from "../../../ir/unfused.js";
import { isConstant } from "../../syntax/constants.js";
import { declarationOf, unwrap } from "../../syntax/nodes.js";
import type { FragmentReader } from "./fragments.js";
import { constantOf, helperOf, isFunction, type PlainFunction } from "./names.js";

/** The operators whose result may be known at compile time. */
const FOLDED = ["===", "!==", "&&", "||", "??"];

const EXIT: Expression = { kind: "exit" };

/** Reads a step's body for the optimiser, if all of it is pure. */
export function readPureStep(
  fragments: FragmentReader,
  node: ts.Node | undefined,
): PureStep | Unfused {
  if (!node || !isFunction(node)) return new Unfused("it is not written as a plain function");
  return tryToFuse(() => new BodyReader(fragments, { names: 0, maySkipCode: false }).step(node));
}

class BodyReader {
  private readonly checker: ts.TypeChecker;
  /** A name of its own for each variable, so that no scope needs tracking. */
  private readonly variables = new Map<ts.Node | undefined, string>();
  /** A step's context and models. */
  private laterParameters: readonly ts.Node[] = [];

  constructor(
    private readonly fragments: FragmentReader,
    /** Shared with the readers of the step's callbacks and helpers. */
    private readonly tally: { names: number; maySkipCode: boolean },
  ) {
    this.checker = fragments.checker;
  }

  step(node: PlainFunction): PureStep {
    const [first, ...later] = node.parameters;
    this.laterParameters = later;
    if (later.some(({ name }) => !ts.isIdentifier(name))) giveUp("it uses the context or models");
    if (!node.parameters.every(isPlain)) giveUp("its parameters have defaults or a rest");
    const [parameter, body] = [first && this.pattern(first), this.body(node)];
    return { parameter, body, maySkipCode: this.tally.maySkipCode };
  }

  /** A default, or a right operand. A constant, a variable or a field holds no spread to skip. */
  private skippable(node: ts.Expression): Expression {
    const value = this.expression(node);
    this.tally.maySkipCode ||= !/^(?:literal|variable|member)$/.test(value.kind);
    return value;
  }

  private conditional(test: Expression, yes: Expression, no: Expression): Expression {
    this.tally.maySkipCode = true;
    return { kind: "conditional", test, yes, no };
  }

  private body({ body }: PlainFunction): Expression {
    return ts.isBlock(body!) ? this.block(body.statements) : this.expression(body!);
  }

  /** Statements as one expression: each branch runs on to the end of the function. */
  private block([first, ...rest]: readonly ts.Statement[], size = { left: 256 }): Expression {
    const then = (...statements: ts.Statement[]): Expression =>
      this.block([...statements, ...rest], size);
    if (size.left-- < 0) giveUp("it has too many branches");
    if (!first || ts.isThrowStatement(first)) return EXIT;
    if (ts.isBlock(first)) return then(...first.statements);
    if (ts.isReturnStatement(first))
      return first.expression ? this.expression(first.expression) : EXIT;
    if (ts.isIfStatement(first)) {
      const test = this.expression(first.expression);
      const yes = then(first.thenStatement);
      return this.conditional(test, yes, first.elseStatement ? then(first.elseStatement) : then());
    }
    if (ts.isSwitchStatement(first)) return this.switch(first, then);
    const declarations = ts.isVariableStatement(first) ? first.declarationList.declarations : [];
    if (declarations.length === 0 || !declarations.every(isConstant)) {
      giveUp(
        "it has a statement other than const, if, switch, throw and return; move that into a helper",
      );
    }
    const bound = declarations.map((each) => ({
      value: this.expression(each.initializer!),
      pattern: this.pattern(each),
    }));
    return bound.reduceRight((body, each): Expression => ({ kind: "let", ...each, body }), then());
  }

  private switch(
    { expression, caseBlock: { clauses } }: ts.SwitchStatement,
    then: (...statements: ts.Statement[]) => Expression,
  ): Expression {
    const value = this.expression(expression);
    const name = `switch ${this.tally.names++}`;
    // A variable or a field may be read for each case. All else is evaluated once.
    const isPlace = value.kind === "variable" || value.kind === "member";
    const left: Expression = isPlace ? value : { kind: "variable", name };
    const from = (index: number): Expression =>
      index < 0 ? then() : then(...clauses.slice(index).flatMap((each) => each.statements));
    const body = clauses.reduceRight(
      (no, clause, index): Expression => {
        if (ts.isDefaultClause(clause)) return no;
        const right = this.expression(clause.expression);
        const test: Expression = { kind: "binary", operator: "===", left, right };
        return this.conditional(test, from(index), no);
      },
      from(clauses.findIndex(ts.isDefaultClause)),
    );
    return isPlace ? body : { kind: "let", pattern: { kind: "name", name }, value, body };
  }

  private pattern(
    declaration: ts.ParameterDeclaration | ts.VariableDeclaration | ts.BindingElement,
  ): Pattern {
    const { name } = declaration;
    if (ts.isIdentifier(name)) {
      this.variables.set(declaration, `${name.text} ${this.tally.names++}`);
      return { kind: "name", name: this.variables.get(declaration)! };
    }
    const isObject = ts.isObjectBindingPattern(name);
    const parts = name.elements.flatMap((element, index) => {
      if (ts.isOmittedExpression(element)) return [];
      const fallback = element.initializer && this.skippable(element.initializer);
      const key = isObject ? (keyOf(element.propertyName ?? element.name) ?? giveUp()) : index;
      return {
        key: element.dotDotDotToken ? undefined : key,
        fallback,
        pattern: this.pattern(element),
      };
    });
    return { kind: isObject ? "object" : "array", parts };
  }

  private expression(wrapped: ts.Expression): Expression {
    const node = unwrap(wrapped);
    const read = (inner: ts.Expression): Expression => this.expression(inner);
    const known = this.place(node);
    if (known) return known;
    const constant = constantOf(this.checker, node);
    if (constant) return { kind: "literal", ...constant };

    if (ts.isObjectLiteralExpression(node) && node.properties.every(isPlainPart)) {
      return { kind: "object", parts: node.properties.map((part) => this.part(part)) };
    }
    if (
      ts.isArrayLiteralExpression(node) &&
      !node.elements.some((each) => ts.isSpreadElement(each) || ts.isOmittedExpression(each))
    ) {
      return { kind: "array", elements: node.elements.map(read) };
    }
    if (ts.isConditionalExpression(node))
      return this.conditional(read(node.condition), read(node.whenTrue), read(node.whenFalse));
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken) {
      return { kind: "not", operand: read(node.operand) };
    }
    const operator =
      ts.isBinaryExpression(node) &&
      FOLDED.find((each) => each === ts.tokenToString(node.operatorToken.kind));
    if (operator)
      return { kind: "binary", operator, left: read(node.left), right: this.skippable(node.right) };

    const call: Expression = {
      kind: "code",
      ...this.fragments.read(node, (inner) => this.place(inner)),
    };
    if (!ts.isCallExpression(node)) return call;
    const opened = tryToFuse(() => this.callback(node, call) ?? this.inline(node, call));
    return opened && !(opened instanceof Unfused) ? opened : call;
  }

  private callback(node: ts.CallExpression, call: Expression): Callback | undefined {
    const callee = node.expression;
    const [given, other] = node.arguments.map(unwrap);
    if (!ts.isPropertyAccessExpression(callee) || ts.isOptionalChain(node) || !given || other)
      return undefined;
    const method = callee.name.text;
    const written = isFunction(given) ? given : helperOf(this.checker, given);
    if ((method !== "filter" && method !== "map") || !written || written.parameters.length > 1)
      return undefined;
    const list = this.expression(callee.expression);
    if (!/^(?:variable|member|callback)$/.test(list.kind)) return undefined;
    // A reader of its own knows none of the step's variables, and gives up if it meets one.
    const step = new BodyReader(this.fragments, this.tally).step(written);
    this.tally.maySkipCode ||= method === "filter";
    return { kind: "callback", method, list, step, call };
  }

  /** A variable, or a field of one: `order.address.street`. */
  private place(wrapped: ts.Expression): Expression | undefined {
    const node = unwrap(wrapped);
    if (ts.isIdentifier(node)) {
      const declaration = declarationOf(this.checker, node);
      if (this.laterParameters.includes(declaration!)) giveUp("it uses the context or models");
      const name = this.variables.get(declaration);
      return name === undefined ? undefined : { kind: "variable", name };
    }
    if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node))
      return undefined;
    // In `a?.b.c`, a missing `a` skips the later link too, which an access on its own cannot do.
    const isContinued =
      ts.isOptionalChain(node) &&
      ts.isOptionalChain(node.parent) &&
      node.parent.expression === node;
    if (isContinued || ts.isOptionalChain(node.expression)) return undefined;
    const key = ts.isPropertyAccessExpression(node)
      ? node.name.text
      : constantOf(this.checker, node.argumentExpression)?.value;
    if (typeof key !== "string" && typeof key !== "number") return undefined;
    const of = this.place(node.expression);
    return of && { kind: "member", of, key, chain: node.questionDotToken !== undefined };
  }

  private part(part: ts.ObjectLiteralElementLike): ObjectPart {
    if (ts.isSpreadAssignment(part))
      return { key: undefined, value: this.expression(part.expression) };
    const value = ts.isPropertyAssignment(part) ? part.initializer : (part.name as ts.Identifier);
    return { key: keyOf(part.name), value: this.expression(value) };
  }

  /** The body of a helper that returns an object, so that its spreads dissolve as the step's do. */
  private inline(call: ts.CallExpression, copied: Expression): Expression | undefined {
    const helper = helperOf(this.checker, call.expression);
    const type = helper && this.checker.getTypeAtLocation(call);
    const isObject =
      type && type.flags & ts.TypeFlags.StructuredType && !this.checker.isArrayLikeType(type);
    if (!isObject || call.arguments.length !== helper.parameters.length) return undefined;
    if (!helper.parameters.every(isPlain) || call.arguments.some(ts.isSpreadElement))
      return undefined;
    const inner = new BodyReader(this.fragments, this.tally);
    const bound = helper.parameters.map((parameter, i) => ({
      value: this.expression(call.arguments[i]!),
      pattern: inner.pattern(parameter),
    }));
    const body = bound.reduceRight(
      (body, each): Expression => ({ kind: "let", ...each, body }),
      inner.body(helper),
    );
    return { kind: "inlined", body, call: copied };
  }
}

function isPlain({ initializer, dotDotDotToken, name }: ts.ParameterDeclaration): boolean {
  return !initializer && !dotDotDotToken && name.getText() !== "this";
}

function isPlainPart(part: ts.ObjectLiteralElementLike): boolean {
  if (ts.isSpreadAssignment(part)) return true;
  return (
    (ts.isPropertyAssignment(part) || ts.isShorthandPropertyAssignment(part)) &&
    keyOf(part.name) !== undefined
  );
}

function keyOf(name: ts.PropertyName | ts.BindingName): string | undefined {
  return ts.isIdentifier(name) || ts.isStringLiteral(name) ? name.text : undefined;
}
