import type { Hop, Run } from "../types/compiled.js";
import type { MigrationError } from "../types/error.js";
import type { Hooks } from "../types/options.js";
import { failure } from "./failures.js";
import { stepFailed, type StepName } from "./steps.js";

declare const performance: { now(): number };

/** Wraps a bound step so that each run calls the hooks. */
export function observe(name: StepName, step: Hop, hooks: Hooks[], async: boolean): Hop {
  return (input, run, length) => {
    const event = { ...name, path: run.path.slice(0, length), input, context: run.context };
    const notify = (call: (hook: Hooks) => void, ...earlier: unknown[]): void => {
      try {
        hooks.forEach(call);
      } catch (error) {
        const cause = earlier.length > 0 ? new AggregateError([...earlier, error]) : error;
        throw stepFailed(name, "a hook", cause, run, length);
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
      output = step(input, run, length);
    } catch (error) {
      threw(error);
    }
    return async ? (output as Promise<unknown>).then(succeeded, threw) : succeeded(output);
  };
}

export function notifyOfRepairs(hooks: Hooks[], run: Run): void {
  const { model, context, repairs = [] } = run;
  for (const repair of repairs) {
    try {
      for (const hook of hooks) hook.repair?.({ ...repair, model, context });
    } catch (cause) {
      throw failure("step_failed", run, "a hook threw; see the cause", {
        path: repair.path,
        cause,
      });
    }
  }
}
