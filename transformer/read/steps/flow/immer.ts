import { deepCopy } from "./build.js";
import { lend } from "./heap.js";
import type { Machine } from "./machine.js";
import {
  EMPTY,
  functionValue,
  join,
  mayBeUndefined,
  noteMayBeCloned,
  withoutUndefined,
  type Call,
  type Value,
} from "./values.js";

/** `produce(base, recipe)`, and `produce(recipe)`, which takes its base later. */
export function produce(
  m: Machine,
  { node, given: [first = EMPTY, second] }: Call,
): Value | undefined {
  if (first.functions.length === 0)
    return second && runRecipe(m, second, { node, receiver: EMPTY, given: [first] });
  if (second) return undefined;
  return functionValue(
    m.frame.memo(node, "producer", () => ({ call: (call: Call) => runRecipe(m, first, call) })),
  );
}

/** The recipe edits a draft, or returns a value to use in its place. */
function runRecipe(m: Machine, recipe: Value, call: Call): Value {
  const [base = EMPTY, ...others] = call.given;
  // immer freezes the parts that its result shares with the input.
  lend(m, base);
  m.mergesInLibrary = true;
  const draft = deepCopy(m, call.node, base);
  const answer = m.call(recipe, { ...call, given: [draft, ...others] });
  noteMayBeCloned(join(base, draft));
  return join(withoutUndefined(answer), mayBeUndefined(answer) ? draft : EMPTY);
}
