/** The step's own functions, when code that cannot be followed calls them. */
import type ts from "typescript";
import { newSlot, type Machine } from "./machine.js";
import { fromType } from "./typed.js";
import { EMPTY, join, reachableFrom, slotsOf, type Value } from "./values.js";

/** Calls every function in `given`, with values that may be any part of it, and gives their answers. */
export function callBack(m: Machine, given: Value, node: ts.Node): Value {
  const held = [...reachableFrom(given.objects)].flatMap(slotsOf).map(({ value }) => value);
  const callbacks = join(given, ...held).functions.filter(({ member }) => !member);
  if (callbacks.length === 0) return EMPTY;
  const results = m.frame.memo(node, "results", newSlot);
  m.repeat(() => {
    for (const callback of callbacks) {
      const sources = join(given, results.value);
      // A promise's `resolve` has no declaration, and takes anything.
      const values = callback.declaration?.parameters.map((parameter) =>
        fromType(m, m.checker.getTypeAtLocation(parameter), node, sources),
      ) ?? [fromType(m, m.checker.getAnyType(), node, sources)];
      const { objects } = join(...values);
      for (const object of objects) object.passesOn = true;
      const answer = m.invoke({ ...EMPTY, functions: [callback] }, node, ...values);
      // An edit of an argument is an answer too.
      const edited = [...reachableFrom(objects)].filter(({ editedAt }) => editedAt);
      m.store(results, join(answer, { ...EMPTY, objects: edited }), false);
    }
  });
  return results.value;
}
