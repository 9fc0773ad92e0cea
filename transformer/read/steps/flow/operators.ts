import ts from "typescript";
import { glanceAt, primitive } from "./heap.js";
import type { Machine } from "./machine.js";
import { leavesOf } from "./typed.js";
import { assign } from "./variables.js";
import { EMPTY, join, sourcesOf, withoutNullish, type Value } from "./values.js";

const COMPARISONS = /^(?:[=!]==?|[<>]=?|in|instanceof)$/;

export function evaluateBinary(m: Machine, node: ts.BinaryExpression): Value {
  const operator = ts.tokenToString(node.operatorToken.kind)!;
  if (operator === "=") {
    const value = m.evaluate(node.right);
    assign(m, node.left, value);
    return value;
  }
  const left = m.evaluate(node.left);
  if (operator === ",") return m.evaluate(node.right);
  if (COMPARISONS.test(operator)) {
    const operands = join(left, m.evaluate(node.right));
    if (operator === "in") noteKeyTest(m, left, operands);
    return primitive(m, "boolean", { ...operands, objects: [] });
  }

  const isAssignment = operator.endsWith("=");
  if (!/^(?:&&|\|\||\?\?)/.test(operator)) {
    const value = arithmetic(m, node, left, m.evaluate(node.right));
    if (isAssignment) assign(m, node.left, value);
    return value;
  }
  const right = m.branch(() => {
    const value = m.evaluate(node.right);
    if (isAssignment) assign(m, node.left, value);
    return value;
  }, left);
  return join(operator.startsWith("&&") ? falsyPartOf(left) : withoutNullish(left), right);
}

/** A step that tests for an undeclared key knows of it. */
function noteKeyTest(m: Machine, key: Value, { objects }: Value): void {
  for (const leaf of key.leaves) {
    if (leaf.kind === "literal") for (const each of objects) each.readKeys.add(String(leaf.value));
  }
}

function falsyPartOf(value: Value): Value {
  const objects = value.objects.filter(({ kind }) => kind === "unknown");
  const leaves = value.leaves.filter((leaf) => leaf.kind !== "literal" || !leaf.value);
  // What is left of an unknown value is a primitive, which no walk needs to enter.
  return {
    ...value,
    objects: [],
    functions: [],
    leaves,
    computed: objects.length > 0 || value.computed,
  };
}

export function evaluateUnary(
  m: Machine,
  node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression,
): Value {
  const operator = ts.tokenToString(node.operator)!;
  const operand = m.evaluate(node.operand);
  if (operator === "!") return primitive(m, "boolean", { ...operand, objects: [] });
  if (operator === "-" && ts.isNumericLiteral(node.operand)) {
    return m.literal(-Number(node.operand.text));
  }
  const value = arithmetic(m, node, operand, EMPTY);
  if (operator.length > 1) assign(m, node.operand, value);
  return value;
}

function arithmetic(m: Machine, node: ts.Node, left: Value, right: Value): Value {
  const sources = join(
    sourcesOf({ ...join(left, right), objects: [] }),
    glanceAt(join(left, right)),
  );
  const leaves = leavesOf(m.shapeOf(m.checker.getTypeAtLocation(node)));
  if (leaves.length > 0) return { ...sources, leaves, computed: true };
  return join(primitive(m, "number", sources), primitive(m, "string"));
}
