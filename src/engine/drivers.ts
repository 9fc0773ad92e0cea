import type { Hop, Run } from "../types/compiled.js";
import type { MigrationError } from "../types/error.js";
import type { MigrationResult } from "../types/migrator.js";
import { asMigrationError } from "./failures.js";
import { bindAsyncStep, bindStep } from "./steps.js";

export type Result = MigrationResult<unknown>;

type Method = (input: never, options?: never) => unknown;

/** All that differs between a migrator that awaits its steps and one that does not. */
export interface Driver {
  readonly async: boolean;
  readonly bind: typeof bindStep;
  /** Takes `data` through the stages that `plan` lists. */
  run(data: unknown, run: Run, plan: (data: unknown, run: Run) => Hop[]): unknown;
  attempt(task: () => unknown, run: Run): Result | Promise<Result>;
  /** Makes a method that may answer at once give its value or its error as the others do. */
  method(call: Method): Method;
  /** One record at a time. */
  map(records: Iterable<unknown>, each: (record: unknown) => unknown): unknown;
}

function success(value: unknown, { repairs }: Run): Result {
  return repairs ? { ok: true, value, repairs } : { ok: true, value };
}

export function attempt(task: () => unknown, run: Run): Result {
  try {
    return success(task(), run);
  } catch (error) {
    return { ok: false, error: error as MigrationError };
  }
}

export const SYNC: Driver = {
  async: false,
  bind: bindStep,
  run(data, run, plan) {
    try {
      for (const stage of plan(data, run)) data = stage(data, run, 0);
      return data;
    } catch (error) {
      throw asMigrationError(error, run);
    }
  },
  attempt,
  method: (call) => call,
  map: (records, each) => Array.from(records, each),
};

export const ASYNC: Driver = {
  async: true,
  bind: bindAsyncStep,
  async run(data, run, plan) {
    try {
      for (const stage of plan(data, run)) data = await stage(data, run, 0);
      return data;
    } catch (error) {
      throw asMigrationError(error, run);
    }
  },
  attempt: (task, run) =>
    Promise.resolve(task()).then(
      (value) => success(value, run),
      (error: MigrationError) => ({ ok: false, error }),
    ),
  method: (call) => (input, options) => new Promise((resolve) => resolve(call(input, options))),
  async map(records, each) {
    const results = [];
    for (const record of records) results.push(await each(record));
    return results;
  },
};
