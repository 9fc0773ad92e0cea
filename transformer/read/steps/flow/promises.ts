/** A promise stands for the value that it gives. */
import ts from "typescript";
import { elementsOf, listOf, recordOf, tupleOf } from "./build.js";
import { elementsOfTuple } from "./literals.js";
import { newSlot, type Machine } from "./machine.js";
import { fromType } from "./typed.js";
import {
  EMPTY,
  NOTHING,
  argumentAt,
  functionValue,
  join,
  type Call,
  type Value,
} from "./values.js";

/** What `executor(resolve, reject)` resolves with. */
export function resolvedBy(m: Machine, executor: Value, node: ts.Node): Value {
  const result = m.frame.memo(node, "result", newSlot);
  const resolve = m.frame.memo(node, "resolve", () => ({
    call: (call: Call) => (m.store(result, argumentAt(call, 0), false), NOTHING),
  }));
  const reject = m.module.memo("reject", "", () => ({
    call: (call: Call) => (m.store(m.thrown, argumentAt(call, 0), false), NOTHING),
  }));
  m.invoke(executor, node, functionValue(resolve), functionValue(reject));
  return result.value;
}

/** `await value`, which calls the `then` of an object that has its own. */
export function awaited(m: Machine, value: Value, node: ts.Node): Value {
  const thens = value.objects.map(({ fields }) => fields.get("then")?.value.functions ?? []);
  const functions = thens.flat();
  if (functions.length === 0) return value;
  const others = { ...value, objects: value.objects.filter((_, i) => thens[i]!.length === 0) };
  return join(others, resolvedBy(m, { ...EMPTY, functions }, node));
}

/** `promise.then(…)`, `promise.catch(…)` and `promise.finally(…)`. */
export function chain(m: Machine, method: string, call: Call): Value {
  const results = call.given.map((callback, index) => {
    const isSuccess = method === "then" && index === 0;
    if (isSuccess) return m.invoke(callback, call.node, call.receiver);
    return m.branch(() =>
      m.invoke(callback, call.node, fromType(m, m.checker.getAnyType(), call.node, m.thrown.value)),
    );
  });
  if (method === "finally") return call.receiver;
  return join(method === "catch" ? call.receiver : EMPTY, ...results);
}

/** `Promise.allSettled(promises)` */
export function settledAll(m: Machine, call: Call): Value {
  const { node } = call;
  const outcome = (status: string, key: string, value: Value, name: string): Value =>
    recordOf(m, node, { status: m.literal(status), [key]: value }, `${status} ${name}`);
  const reason = fromType(m, m.checker.getAnyType(), node, m.thrown.value);
  const settled = (value: Value, index = -1): Value =>
    join(
      outcome("fulfilled", "value", value, `${index}`),
      outcome("rejected", "reason", reason, ""),
    );
  const source = argumentAt(call, 0);
  const known = elementsOfTuple(m, source);
  return known
    ? tupleOf(m, node, known.map(settled))
    : listOf(m, node, settled(elementsOf(m, source, node)));
}

/** Whether a call gives a promise that the code does not wait for there and then. */
export function isLeftRunning(m: Machine, call: ts.Expression): boolean {
  const { parent } = call;
  // A promise that is returned is for the caller to wait for.
  if (ts.isAwaitExpression(parent) || ts.isReturnStatement(parent) || ts.isArrowFunction(parent))
    return false;
  return m.checker.getTypeAtLocation(call).getProperty("then") !== undefined;
}
