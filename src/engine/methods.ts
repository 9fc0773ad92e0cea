import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Run } from "../compiled.js";
import type { MigrationError } from "../error.js";
import type { MigrationResult } from "../types/migrator.js";
import { admit, passes } from "./admit.js";
import { asMigrationError } from "./failures.js";
import { stagesOf } from "./migration.js";
import type { Model } from "./model.js";
import type { Scope } from "./scope.js";
import { isObject } from "./values.js";

interface Options {
  readonly from?: string;
  readonly to?: string;
  readonly context?: unknown;
}

type Result = MigrationResult<unknown>;

/** The key under which `instar/testing` finds what a model's methods are made from. */
export const INTERNALS = Symbol.for("instar.internals");

export interface Internals {
  readonly scope: Scope;
  readonly model: Model;
}

/** The methods of `ModelMigrator`. None uses `this`, so each can be passed on its own. */
export function createMethods(scope: Scope, model: Model): object {
  const latest = model.versions.at(-1)!;

  function start(options: Options | undefined): Run {
    const { from, to = latest, context } = options ?? {};
    return { model: model.name, from, to, context, path: [] };
  }

  /** Runs `task` on data that stays at `version`. */
  function at<Value>(version: string, task: (run: Run) => Value): Value {
    const run = start({ from: version, to: version });
    try {
      return task(run);
    } catch (error) {
      throw asMigrationError(error, run);
    }
  }

  // Fused code calls no step, so no hook would hear of it.
  const fused = scope.checksSuffice && !scope.observed ? model.compiled.fused : undefined;
  const { forget } = scope;

  function shortcut(data: unknown, options: Options | undefined): unknown {
    if (!fused || (options?.to !== undefined && options.to !== latest)) return undefined;
    let result;
    try {
      result = fused(data, options?.from);
    } catch {
      // The plain path will meet the same trouble, and name it.
    }
    forget?.();
    return result;
  }

  function migrateNow(data: unknown, options?: Options): unknown {
    const run = start(options);
    try {
      for (const stage of stagesOf(scope, model, data, run)) data = stage(data, run, 0);
      return data;
    } catch (error) {
      throw asMigrationError(error, run);
    }
  }

  async function migrateLater(data: unknown, options?: Options): Promise<unknown> {
    const run = start(options);
    try {
      for (const stage of stagesOf(scope, model, data, run)) data = await stage(data, run, 0);
      return data;
    } catch (error) {
      throw asMigrationError(error, run);
    }
  }

  const migrate = scope.async
    ? async (data: unknown, options?: Options) =>
        shortcut(data, options) ?? migrateLater(data, options)
    : (data: unknown, options?: Options) => shortcut(data, options) ?? migrateNow(data, options);

  const safeMigrate = (data: unknown, options?: Options): Result | Promise<Result> =>
    scope.async
      ? (migrate(data, options) as Promise<unknown>).then(succeeded, failed)
      : attempt(() => migrate(data, options));

  async function* migrateStream(
    records: Iterable<unknown> | AsyncIterable<unknown>,
    options?: Options,
  ): AsyncIterableIterator<Result> {
    for await (const record of records) yield safeMigrate(record, options);
  }

  const validate = (data: unknown, version: string): Result =>
    attempt(() => at(version, (run) => admit(scope, model, data, "validate", run).value));

  return {
    migrate,
    safeMigrate,
    migrateMany: scope.async
      ? async (records: Iterable<unknown>, options?: Options) => {
          const results: Result[] = [];
          for (const record of records) results.push(await safeMigrate(record, options));
          return results;
        }
      : (records: Iterable<unknown>, options?: Options) =>
          Array.from(records, (record) => safeMigrate(record, options)),
    migrateStream,
    is: (data: unknown, version: string): boolean =>
      at(version, (run) => passes(scope, model.version(version, run), data)) &&
      (scope.unknownKeys !== "reject" || validate(data, version).ok),
    validate,
    detect(data: unknown): string | undefined {
      const claims = isObject(data) ? model.claims(data) : undefined;
      return claims?.length === 1 ? claims[0] : undefined;
    },
    serialize: (value: unknown, version = latest): unknown =>
      at(version, (run) => admit(scope, model, value, "store", run).value),
    route: (from: string, to: string): string[] => [
      ...model.route(from, to, start({ from, to })).versions,
    ],
    versions: model.versions,
    latest,
    "~standard": {
      version: 1,
      vendor: "instar",
      validate(data) {
        const result = safeMigrate(data);
        return result instanceof Promise ? result.then(toStandard) : toStandard(result);
      },
    } satisfies StandardSchemaV1.Props,
    [INTERNALS]: { scope, model } satisfies Internals,
  };
}

function succeeded(value: unknown): Result {
  return { ok: true, value };
}

function failed(error: unknown): Result {
  return { ok: false, error: error as MigrationError };
}

function attempt(task: () => unknown): Result {
  try {
    return succeeded(task());
  } catch (error) {
    return failed(error);
  }
}

function toStandard(result: Result): StandardSchemaV1.Result<unknown> {
  if (result.ok) return { value: result.value };
  const { code, issues, message, path } = result.error;
  return {
    issues:
      code === "invalid_input" && issues.length > 0
        ? issues.map((issue) => ({
            message: `Expected ${issue.expected}, got ${issue.received}`,
            path: issue.path,
          }))
        : [{ message, path }],
  };
}
