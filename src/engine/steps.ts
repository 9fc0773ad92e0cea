import type { Hop, Run } from "../compiled.js";
import type { MigrationError } from "../error.js";
import type { Hooks } from "../types/options.js";
import { MAX_DEPTH, failure, formatPath, isOverflow, tooDeep } from "./failures.js";

export type Step = (old: unknown, context: unknown) => unknown;

interface StepName {
  readonly model: string;
  readonly from: string;
  readonly to: string;
}

/** Only a step that builds a cycle, or nests without end, takes a walk this far. */
const MAX_PATH = MAX_DEPTH * 32;

/** With a path this long, a full stack is the data's doing and not the step's. */
const DEEP_PATH = 256;

declare const performance: { now(): number };

/** Makes a user's step callable by the walkers: observed by the hooks, and failing by name. */
export function bindStep(name: StepName, step: Step, hooks: Hooks[], async: boolean): Hop {
  function failed(culprit: string, cause: unknown, run: Run, length: number): MigrationError {
    const path = run.path.slice(0, length);
    if (length > DEEP_PATH && isOverflow(cause)) return tooDeep(run, path);
    const problem = `${culprit} threw at ${formatPath(path)}; see the cause`;
    return failure("step_failed", name, problem, { path, cause });
  }

  const plain: Hop = async
    ? async (value, run, length) => {
        if (length > MAX_PATH) throw tooDeep(run, run.path);
        try {
          return await step(value, run.context);
        } catch (error) {
          throw failed("the step", error, run, length);
        }
      }
    : (value, run, length) => {
        try {
          return step(value, run.context);
        } catch (error) {
          throw failed("the step", error, run, length);
        }
      };
  if (hooks.length === 0) return plain;

  return (input, run, length) => {
    const event = { ...name, path: run.path.slice(0, length), input, context: run.context };
    const notify = (call: (hook: Hooks) => void, ...earlier: unknown[]): void => {
      try {
        hooks.forEach(call);
      } catch (error) {
        const cause = earlier.length > 0 ? new AggregateError([...earlier, error]) : error;
        throw failed("a hook", cause, run, length);
      }
    };
    notify((hook) => hook.before?.(event));

    const start = performance.now();
    const succeeded = (output: unknown): unknown => {
      const ms = performance.now() - start;
      notify((hook) => hook.after?.({ ...event, output, ms }));
      return output;
    };
    const threw = (error: unknown): never => {
      const ms = performance.now() - start;
      const { cause } = error as MigrationError;
      notify((hook) => hook.error?.({ ...event, error: cause, ms }), cause);
      throw error;
    };
    let output: unknown;
    try {
      output = plain(input, run, length);
    } catch (error) {
      threw(error);
    }
    return async ? (output as Promise<unknown>).then(succeeded, threw) : succeeded(output);
  };
}
