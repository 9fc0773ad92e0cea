/** Copies pure code: callbacks, helpers, and all else that is not worked out at compile time. */
import ts from "typescript";
import type { Expression, Fragment, Token } from "../../../ir/expression.js";
import { Unfused, giveUp, tryToFuse } from "../../../ir/unfused.js";
import { isConstant } from "../../syntax/constants.js";
import { declarationOf, unwrap } from "../../syntax/nodes.js";
import {
  constantOf,
  helperOf,
  isLookupTable,
  isPureGlobal,
  isStandard,
  isStatelessUse,
  isWritten,
} from "./names.js";
import { expressionPieces, statementPieces, type Piece } from "./syntax.js";

const MUTATORS =
  /^(?:add|clear|copyWithin|delete|fill|pop|push|reverse|set\w*|shift|sort|splice|unshift)$/;

const PRIMITIVE =
  ts.TypeFlags.StringLike |
  ts.TypeFlags.NumberLike |
  ts.TypeFlags.BooleanLike |
  ts.TypeFlags.BigIntLike;

/** Gives the expression for a part of the step's own data, such as `order.items`. */
export type Holes = (node: ts.Expression) => Expression | undefined;

/** Reads the fragments of one migrator, whose steps share their helpers. */
export class FragmentReader {
  readonly checker: ts.TypeChecker;
  private readonly shared = new Map<ts.Node, Fragment | Unfused>();
  private readonly locals = new Map<ts.Node, string>();
  private readonly open = new Set<ts.Node>();

  constructor(private readonly program: ts.Program) {
    this.checker = program.getTypeChecker();
  }

  read(root: ts.Node, holes: Holes = () => undefined): Fragment {
    const fragment = { tokens: [] as Token[], mayWrite: false, mayMerge: false };
    const add = (piece: Piece): void => {
      if (!piece) return;
      if (Array.isArray(piece)) return piece.forEach(add);
      if (typeof piece === "string" || !("kind" in piece)) {
        const shared = typeof piece !== "string" && "shared" in piece ? piece.shared : undefined;
        fragment.mayWrite ||= shared?.mayWrite ?? false;
        fragment.mayMerge ||= shared?.mayMerge ?? false;
        return void fragment.tokens.push(piece as Token);
      }
      fragment.mayWrite ||= changesAnObject(piece);
      fragment.mayMerge ||= ts.isSpreadAssignment(piece) || fragment.mayWrite;
      add(this.piecesOf(piece, root, holes));
    };
    add(root);
    return fragment;
  }

  private piecesOf(node: ts.Node, root: ts.Node, holes: Holes): Piece {
    const { checker } = this;
    const declared = ts.isIdentifier(node) ? this.localOf(node, root) : undefined;
    if (declared) return declared;
    if (ts.isExpression(node) && !ts.isOmittedExpression(node)) {
      const isCallee =
        ts.isCallExpression(node.parent) &&
        node.parent.expression === node &&
        !ts.isIdentifier(node);
      const hole = !isCallee && !isWritten(node) && holes(node);
      if (hole) return { hole };
      const constant = unwrap(node) === node && constantOf(checker, node);
      if (constant)
        return typeof constant.value === "number"
          ? ["(", { literal: constant.value }, ")"]
          : { literal: constant.value };
    }
    if (ts.isIdentifier(node)) return this.outerName(node);
    if (ts.isRegularExpressionLiteral(node)) {
      const end = node.text.lastIndexOf("/");
      const tokens = [
        "new globalThis.RegExp(",
        { literal: node.text.slice(1, end) },
        ", ",
        { literal: node.text.slice(end + 1) },
        ")",
      ];
      return node !== root && isStatelessUse(node, node) ? this.share(node) : tokens;
    }
    if (ts.isCallExpression(node) || ts.isNewExpression(node))
      this.checkCallee(unwrap(node.expression));
    return (
      expressionPieces(node) ||
      statementPieces(node) ||
      giveUp(`it has code that cannot be copied: ${excerpt(node)}`)
    );
  }

  /** Our name for a variable that the fragment itself declares. */
  private localOf(name: ts.Identifier, root: ts.Node): string | undefined {
    const declaration = declarationOf(this.checker, name);
    const isInside =
      declaration &&
      !ts.isFunctionLike(declaration) &&
      ts.findAncestor(declaration.parent, (each) => each === root);
    if (!isInside) return undefined;
    if (!this.locals.has(declaration)) this.locals.set(declaration, `local${this.locals.size}`);
    return this.locals.get(declaration);
  }

  /** A name is read as any other. A method must be one of the standard library's. */
  private checkCallee(callee: ts.Expression): void {
    if (ts.isIdentifier(callee) || ts.isArrowFunction(callee)) return;
    const isMethod = ts.isPropertyAccessExpression(callee) && isStandard(this.program, callee.name);
    if (!isMethod || /^(?:then|catch|finally)$/.test(callee.name.text))
      giveUp(`it calls ${excerpt(callee)}`);
  }

  private outerName(name: ts.Identifier): Piece {
    const { checker } = this;
    if (isStandard(this.program, name)) {
      return isPureGlobal(name)
        ? `globalThis.${name.text}`
        : giveUp(`it uses ${excerpt(name.parent)}`);
    }
    const helper = helperOf(checker, name);
    if (helper) {
      // The copy has none of the properties that were put on the function.
      const hasOwn = checker.getTypeAtLocation(name).getProperties().length > 0;
      return hasOwn ? giveUp(`it uses ${name.text}, which has properties`) : this.share(helper);
    }
    const declaration = declarationOf(checker, name);
    if (declaration && declaration.getSourceFile() !== name.getSourceFile()) {
      giveUp(`it uses ${name.text}, which is from another file`);
    }
    if (
      declaration &&
      ts.isVariableDeclaration(declaration) &&
      isConstant(declaration) &&
      !isWritten(name)
    ) {
      const value = unwrap(declaration.initializer!);
      if (isLookupTable(checker, declaration)) return this.share(value);
      const isPrimitive = checker.getTypeAtLocation(declaration).flags & PRIMITIVE;
      if (isPrimitive && !this.open.has(value)) return ["(", this.nested(value).tokens, ")"];
    }
    return giveUp(`it uses ${name.text}, which is not a constant`);
  }

  private nested(node: ts.Node): Fragment {
    this.open.add(node);
    try {
      return this.read(node);
    } finally {
      this.open.delete(node);
    }
  }

  private share(node: ts.Node): Token {
    if (this.open.has(node)) giveUp("it calls a helper that calls itself");
    const shared = this.shared.get(node) ?? tryToFuse(() => this.nested(node));
    this.shared.set(node, shared);
    return shared instanceof Unfused ? giveUp(shared.reason) : { shared };
  }
}

function changesAnObject(node: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return false;
  return isWritten(node) || (ts.isPropertyAccessExpression(node) && MUTATORS.test(node.name.text));
}

function excerpt(node: ts.Node): string {
  const [line = ""] = node.getText().split("\n");
  return line.length > 40 ? `${line.slice(0, 39)}…` : line.trimEnd();
}
