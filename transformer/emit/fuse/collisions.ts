import type { Collision } from "../../ir/flow.js";
import { code, quote, type Code } from "../code/code.js";
import type { Frame } from "./frame.js";
import { lookUp, ruleOut } from "./open.js";
import type { Renderer } from "./render.js";
import type { Value } from "./values.js";

/**
 * Declines an input with an undeclared key that the step writes too. A spread that is taken
 * apart sees to that itself, but not one in copied code, or one that a branch or a `filter` skips.
 */
export function declineCollision(
  frame: Frame,
  renderer: Renderer,
  given: Value,
  { path, key }: Pick<Collision, "path" | "key">,
): void {
  const value = frame.deferred.current(given);
  const [first, ...rest] = path;
  if (value.kind !== "built" || first === null) {
    frame.require(code`!(${mayHave(renderer.render(value), [...path, key])})`);
  } else if (first === undefined) ruleOut(frame, value, [key]);
  else declineCollision(frame, renderer, lookUp(frame, value, first), { path: rest, key });
}

function mayHave(value: Code, [first, ...rest]: Collision["path"]): Code {
  if (first === undefined) return code`${value} !== undefined`;
  if (first !== null) return mayHave(code`${value}?.[${quote(first)}]`, rest);
  return code`((all) => (Array.isArray(all) ? all : all?.[globalThis.Symbol.iterator] ? [...all.values()] : Object.values(all ?? {}))
    .some((each) => ${mayHave(code`each`, rest)}))(${value})`;
}
