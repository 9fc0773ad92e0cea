import type { Check, Run } from "../types/compiled.js";
import { interpret, type Outcome, type Purpose } from "./interpreter.js";
import { invalid } from "./failures.js";
import type { Model } from "./model.js";
import type { Scope } from "./scope.js";

/** Runs a generated check. A throw counts as failure: the interpreter then finds its path. */
export function passesCheck(scope: Scope, type: { readonly is: Check }, value: unknown): boolean {
  scope.resetCache?.();
  try {
    return type.is(value, 0);
  } catch {
    return false;
  }
}

/** Validates the input or the output of `run`, and gives it decoded. Throws if it is invalid. */
export function validateAs(
  scope: Scope,
  model: Model,
  value: unknown,
  purpose: Purpose,
  run: Run,
): Pick<Outcome, "value" | "upgrades"> {
  const version = model.version(purpose === "output" ? run.to : run.from!, run);
  if (!scope.needsDecoding && purpose !== "store" && passesCheck(scope, version, value)) {
    return { value, upgrades: [] };
  }
  const outcome = interpret(scope, scope.layouts[version.layout]!, value, purpose, run);
  if (outcome.unknownVersion) throw outcome.unknownVersion();
  if (outcome.issues.length === 0) return outcome;
  throw invalid(purpose === "output" ? "invalid_output" : "invalid_input", run, outcome.issues);
}
