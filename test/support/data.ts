import { MigrationError } from "instar";
import { inspect } from "node:util";
import { expect } from "vitest";
import { fusedEntry } from "../../src/engine/fused";

/** Freezes all the way down, so that a write to the input throws. */
export function frozen(value) {
  const pending = new Set([value]);
  for (const each of pending) {
    if (typeof each !== "object" || each === null || ArrayBuffer.isView(each)) continue;
    if (each instanceof Map || each instanceof Set) {
      for (const item of each) pending.add(item);
      for (const method of ["set", "add", "delete", "clear"]) {
        if (!Object.isFrozen(each)) Object.defineProperty(each, method, { value: undefined });
      }
    }
    for (const child of Object.values(Object.freeze(each))) pending.add(child);
  }
  return value;
}

/** The `MigrationError` that `task` must throw. */
export function errorOf(task) {
  try {
    task();
  } catch (error) {
    expect(error).toBeInstanceOf(MigrationError);
    return error;
  }
  throw new Error("Expected a MigrationError, but nothing was thrown.");
}

/** Text that differs wherever a user could tell two values apart, key order included. */
export function exactly(value) {
  const limits = { depth: null, maxArrayLength: null, maxStringLength: null };
  return inspect(value, { ...limits, compact: true, breakLength: Infinity });
}

/** What a migration gave, in a form to compare with another's. */
export function outcomeOf({ ok, value, error }) {
  return exactly(ok ? value : { ...error, message: error.message, cause: String(error.cause) });
}

/** Whether the optimiser's code takes this data. By design, nothing public can tell. */
export function isFused(model, data, from) {
  const internals = model[Symbol.for("instar.internals")];
  return fusedEntry(internals.scope, internals.model)(data, { from }) !== undefined;
}
