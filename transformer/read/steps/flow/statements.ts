import ts from "typescript";
import { elementsOf } from "./build.js";
import { forEachElement, keysOf } from "./iteration.js";
import { Unfollowable, type Machine } from "./machine.js";
import { computedAt } from "./typed.js";
import { assign, declare } from "./variables.js";
import { EMPTY, NOTHING, join, type Value } from "./values.js";

export function execute(m: Machine, node: ts.Statement): void {
  if (ts.isBlock(node)) node.statements.forEach((each) => m.execute(each));
  else if (ts.isVariableStatement(node)) declareAll(m, node.declarationList);
  else if (ts.isExpressionStatement(node)) m.evaluate(node.expression);
  else if (ts.isThrowStatement(node)) m.store(m.thrown, m.evaluate(node.expression), false);
  else if (ts.isReturnStatement(node)) {
    const value = node.expression ? m.evaluate(node.expression) : NOTHING;
    m.store(m.frame.result, join(value, value.leaves.length > 0 ? m.condition : EMPTY), false);
    m.exits++;
  } else if (ts.isBreakOrContinueStatement(node)) m.exits++;
  else if (ts.isIfStatement(node)) {
    const test = m.evaluate(node.expression);
    for (const each of [node.thenStatement, node.elseStatement]) {
      if (each) m.branch(() => m.execute(each), test);
    }
  } else if (ts.isSwitchStatement(node)) {
    const test = m.evaluate(node.expression);
    for (const clause of node.caseBlock.clauses) {
      const label = ts.isCaseClause(clause) ? m.evaluate(clause.expression) : EMPTY;
      m.branch(() => clause.statements.forEach((each) => m.execute(each)), join(test, label));
    }
  } else if (ts.isIterationStatement(node, false)) loop(m, node);
  else if (ts.isTryStatement(node)) attempt(m, node);
  else if (ts.isLabeledStatement(node)) m.branch(() => m.execute(node.statement));
  else if (ts.isWithStatement(node) || ts.isClassDeclaration(node)) throw new Unfollowable(node);
}

function declareAll(m: Machine, list: ts.VariableDeclarationList): void {
  for (const each of list.declarations) {
    declare(m, each, each.initializer ? m.evaluate(each.initializer) : { ...EMPTY, missing: true });
  }
}

function loop(m: Machine, node: ts.IterationStatement): void {
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) {
    const { initializer } = node;
    const source = m.evaluate(node.expression);
    const next = (): Value =>
      ts.isForOfStatement(node) ? elementsOf(m, source, node) : keysOf(m, source);
    forEachElement(m, next, (element) => {
      if (ts.isExpression(initializer)) assign(m, initializer, element);
      else declare(m, initializer.declarations[0]!, element);
      m.execute(node.statement);
    });
    return;
  }
  const { initializer, condition, incrementor } = node as Partial<ts.ForStatement>;
  if (initializer && ts.isExpression(initializer)) m.evaluate(initializer);
  else if (initializer) declareAll(m, initializer);
  const test = condition ?? (node as Partial<ts.WhileStatement>).expression;
  m.repeat(() => {
    m.branch(() => m.execute(node.statement), test && m.evaluate(test));
    if (incrementor) m.evaluate(incrementor);
  });
}

function attempt(m: Machine, { tryBlock, catchClause, finallyBlock }: ts.TryStatement): void {
  m.branch(() => m.execute(tryBlock));
  if (catchClause) {
    m.branch(() => {
      const { variableDeclaration: error } = catchClause;
      if (error) declare(m, error, computedAt(m, error, m.thrown.value));
      m.execute(catchClause.block);
    });
  }
  if (finallyBlock) m.execute(finallyBlock);
}
