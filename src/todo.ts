import type { Mistake } from "./types/mistake.js";

/**
 * A blank that `instar bump` leaves in a step for you to fill. Every call is a type error and a
 * build error, and throws if it runs all the same.
 */
export function todo<Decision extends string>(
  decision: Decision & Mistake<"Replace this todo with a value.">,
): never {
  throw new Error(`A step still has a todo: ${decision}`);
}
