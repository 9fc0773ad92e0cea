import type { Hop, Run } from "../types/compiled.js";
import { validateAs } from "./validation.js";
import { failure, invalid } from "./failures.js";
import type { Model } from "./model.js";
import type { Scope } from "./scope.js";
import { isObject, kindOf } from "./values.js";

/**
 * Checks the input, and lists what remains of the migration. Each stage takes the result of the
 * one before, so that one list serves a loop that awaits and a loop that does not.
 */
export function stagesOf(scope: Scope, model: Model, data: unknown, run: Run): Hop[] {
  const from = (run.from = versionOf(model, data, run));
  const { hops } = model.route(from, run.to, run);
  const { value, upgrades } = validateAs(scope, model, data, "input", run);

  const stages = [...upgrades, () => value, ...hops];
  if (stages.length > 1)
    stages.push((result) => validateAs(scope, model, result, "output", run).value);
  if (scope.onRepairs) stages.push((result) => (scope.onRepairs!(run), result));
  return stages;
}

function versionOf(model: Model, data: unknown, run: Run): string {
  const { from } = run;
  const { name, versions } = model;
  model.version(from ?? run.to, run);
  const candidates = model.detector?.checkRoot(data, run) ?? versions;
  if (from !== undefined) return from;
  if (candidates.length === 1) return candidates[0]!;
  if (isObject(data)) {
    const problem = 'the data does not say which version it is; pass "from"';
    throw failure("unknown_version", run, problem, { reason: "missing" });
  }
  throw invalid("invalid_input", run, [{ path: [], expected: name, received: kindOf(data) }]);
}
