import type { Check, Run } from "../types/compiled.js";
import type { Repair } from "../types/repair.js";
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
  const decoded =
    scope.features.runReader?.(scope, version, value, purpose, run) ??
    accepted(interpret(scope, scope.layouts[version.layout]!, value, purpose, run), purpose, run);
  for (const repair of decoded.repairs) addRepair(run, repair);
  return decoded;
}

function accepted(outcome: Outcome, purpose: Purpose, run: Run): Outcome {
  if (outcome.unknownVersion) throw outcome.unknownVersion();
  if (outcome.issues.length === 0) return outcome;
  throw invalid(purpose === "output" ? "invalid_output" : "invalid_input", run, outcome.issues);
}

/** Lists a repair in the result of `run`, and for its hooks. */
export function addRepair(run: Run, repair: Repair): void {
  (run.repairs ??= []).push(repair);
}
