import type { Hop, Run } from "../types/compiled.js";
import type { MigrationError } from "../types/error.js";
import { failure, formatPath, isOverflow, tooDeep } from "./failures.js";

export type Step = (old: unknown, context: unknown, models: unknown) => unknown;

export interface StepName {
  readonly model: string;
  readonly from: string;
  readonly to: string;
}

/** Makes the third argument for one call of a step. */
export type ModelsFor = (name: StepName, input: unknown, run: Run, length: number) => unknown;

/**
 * 32 times `MAX_DEPTH`, written out to keep bundles small. Only a step that builds a cycle, or nests
 * without end, takes a walk this far.
 */
const MAX_PATH = 48_000;

/** With a path this long, a stack overflow is blamed on the data's depth and not on the step. */
const DEEP_PATH = 256;

/** Errors of children that a step migrated by hand. They already name their own step and path. */
export const childErrors = new WeakSet<object>();

export function stepFailed(
  name: StepName,
  culprit: string,
  cause: unknown,
  run: Run,
  length: number,
): MigrationError {
  if (childErrors.has(cause as object)) return cause as MigrationError;
  const path = run.path.slice(0, length);
  if (length > DEEP_PATH && isOverflow(cause)) return tooDeep(run, path);
  const problem = `${culprit} threw at ${formatPath(path)}; see the cause`;
  return failure("step_failed", name, problem, { path, cause });
}

/** Wraps a user's step for the walkers, so that what it throws names the step and the path. */
export function bindStep(name: StepName, step: Step, modelsFor?: ModelsFor): Hop {
  return (value, run, length) => {
    run.stepped?.add(value);
    try {
      return step(value, run.context, modelsFor?.(name, value, run, length));
    } catch (error) {
      throw stepFailed(name, "the step", error, run, length);
    }
  };
}

export function bindAsyncStep(name: StepName, step: Step, modelsFor?: ModelsFor): Hop {
  return async (value, run, length) => {
    if (length > MAX_PATH) throw tooDeep(run, run.path);
    run.stepped?.add(value);
    try {
      return await step(value, run.context, modelsFor?.(name, value, run, length));
    } catch (error) {
      throw stepFailed(name, "the step", error, run, length);
    }
  };
}
