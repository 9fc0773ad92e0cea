/** `match(value).with(pattern, handler).otherwise(handler)` gives what one of its handlers returns. */
import ts from "typescript";
import { codeBehind } from "../../syntax/code-behind.js";
import { claim } from "./claims.js";
import { lend, noteUnseenReads } from "./heap.js";
import { Unfollowable, newSlot, type Machine } from "./machine.js";
import { narrow } from "./narrowing.js";
import { fromType } from "./typed.js";
import {
  EMPTY,
  argumentAt,
  functionValue,
  join,
  reachableFrom,
  type Call,
  type Value,
} from "./values.js";

export function match(m: Machine, start: Call): Value | undefined {
  const { node } = start;
  if (!ts.isCallExpression(node) || !node.arguments[0]) return undefined;
  const declared = m.checker.getTypeAtLocation(node.arguments[0]);
  noteUnseenReads(m, argumentAt(start, 0));

  const { subject, builder } = m.frame.memo(node, `match ${m.caseName}`, () => {
    const [subject, results] = [newSlot(), newSlot()];
    let output = node.typeArguments?.[1];

    function method(name: string, call: Call): Value {
      const written = call.node;
      if (!ts.isCallExpression(written) || call.spread) throw new Unfollowable(written);
      if (name === "returnType") output = written.typeArguments?.[0];
      const { value } = subject;
      const test = { ...EMPTY, readFrom: [...value.readFrom, ...reachableFrom(value.objects)] };
      if (call.given.length > 0) {
        const answer = m.branch(() => handle(m, value, declared, call, written), test);
        m.store(results, join(answer, test), false);
      }
      if (!/^(?:otherwise|exhaustive|run)$/.test(name)) return builder;
      const type = output && m.checker.getTypeFromTypeNode(output);
      return type ? claim(m, results.value, type, written) : results.value;
    }

    const member = (name: string): Value => functionValue({ call: (call) => method(name, call) });
    const builder = functionValue({ member });
    return { subject, builder };
  });
  m.store(subject, argumentAt(start, 0), false);
  return builder;
}

/** Runs one case: its guard, if it has one, and its handler, which is the last argument. */
function handle(
  m: Machine,
  subject: Value,
  declared: ts.Type,
  { given }: Call,
  node: ts.CallExpression,
): Value {
  const handler = given.at(-1)!;
  for (const guard of given.slice(0, -1)) {
    if (guard.functions.length > 0)
      m.invoke({ ...EMPTY, functions: guard.functions }, node, subject);
  }
  const selects = node.arguments
    .slice(0, -1)
    .flatMap((pattern) => codeBehind(m.checker, pattern))
    .some((code) => /\bselect\b/.test(code.getText()));
  const [signature] = m.checker.getTypeAtLocation(node.arguments.at(-1)!).getCallSignatures();
  const type = signature?.parameters[0] && m.checker.getTypeOfSymbol(signature.parameters[0]);
  if (!type) return m.invoke(handler, node, subject, subject);
  if (!selects) {
    const matched = narrow(m, subject, declared, type);
    return m.invoke(handler, node, matched, matched);
  }
  // A selection is some part of the subject, known only by its type.
  const selection = fromType(m, type, node, subject);
  for (const object of selection.objects) object.passesOn = true;
  lend(m, subject);
  return m.invoke(handler, node, selection, subject);
}
