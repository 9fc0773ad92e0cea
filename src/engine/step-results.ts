import type { Hop, Run } from "../types/compiled.js";
import { MigrationError, type Path } from "../types/error.js";
import { invalid } from "./failures.js";
import type { Scope } from "./scope.js";
import type { StepName } from "./steps.js";
import { validateAs } from "./validation.js";

/** A step as generated code holds it. The helpers that it is passed to read these properties. */
export interface BoundStep extends Hop {
  readonly step: StepName;
  readonly scope: () => Scope;
}

/** Throws an error that blames `step`, if a value that it made is not that version of a model. */
export function validateMade(
  scope: Scope,
  step: StepName,
  value: unknown,
  [model, version]: readonly [model: string, version: string],
  path: Path,
): void {
  const run: Run = { ...step, to: version, context: undefined, path: [] };
  try {
    validateAs(
      { ...scope, unknownKeys: undefined },
      scope.models.get(model)!,
      value,
      "output",
      run,
    );
  } catch (error) {
    if (!(error instanceof MigrationError) || error.code !== "invalid_output") throw error;
    const issues = error.issues.map((issue) => ({ ...issue, path: [...path, ...issue.path] }));
    throw invalid("invalid_output", step, issues);
  }
}
