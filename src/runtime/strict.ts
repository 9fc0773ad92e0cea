/** What `strict` adds after a step. Every error names that step. */
import { failure, formatPath } from "../engine/failures.js";
import { validateMade, type BoundStep } from "../engine/step-results.js";
import type { Run } from "../types/compiled.js";

/** For a child that the step made, before the child's own step is given it. */
export function validateChild(
  { step, scope }: BoundStep,
  value: unknown,
  run: Run,
  length: number,
  model: string,
  version: string,
): void {
  validateMade(scope(), step, value, [model, version], run.path.slice(0, length));
}

/** Says what is wrong with a result that has failed its check. */
export function refuseResult(bound: BoundStep, value: unknown, run: Run, length: number): void {
  validateChild(bound, value, run, length, bound.step.model, bound.step.to);
}

/** A result that `detect` takes for another version would be migrated again when next loaded. */
export function checkDetected(
  { step, scope }: BoundStep,
  value: unknown,
  run: Run,
  length: number,
): void {
  const found = scope().models.get(step.model)!.detector?.detectedByOption(value);
  if (found === undefined || found === step.to) return;
  const path = run.path.slice(0, length);
  const problem = `the detect option takes the result at ${formatPath(path)} for ${found}; the step must write its new version`;
  throw failure("invalid_output", step, problem, { path });
}
