import type { Check, Run } from "../types/compiled.js";
import { conform, type Outcome, type Purpose } from "./conform.js";
import { invalid } from "./failures.js";
import type { Model } from "./model.js";
import type { Scope } from "./scope.js";

/** Runs a generated check. If that throws, the slow pass meets the same trouble and locates it. */
export function passes(scope: Scope, type: { readonly is: Check }, value: unknown): boolean {
  scope.forget?.();
  try {
    return type.is(value, 0);
  } catch {
    return false;
  }
}

/** Gives `value` as one end of `run` declares it, or throws. Valid data takes only the check. */
export function admit(
  scope: Scope,
  model: Model,
  value: unknown,
  purpose: Purpose,
  run: Run,
): Pick<Outcome, "value" | "upgrades"> {
  const version = model.version(purpose === "output" ? run.to : run.from!, run);
  if (!scope.looksCloser && purpose !== "store" && passes(scope, version, value)) {
    return { value, upgrades: [] };
  }
  const outcome = conform(scope, scope.layouts[version.layout]!, value, purpose, run);
  if (outcome.undeclared) throw outcome.undeclared();
  if (outcome.issues.length === 0) return outcome;
  throw invalid(purpose === "output" ? "invalid_output" : "invalid_input", run, outcome.issues);
}
