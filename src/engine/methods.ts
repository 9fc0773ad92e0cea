import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Hop, Run } from "../types/compiled.js";
import { validateAs, passesCheck } from "./validation.js";
import { attempt, type Driver, type Result } from "./drivers.js";
import { asMigrationError } from "./failures.js";
import { fusedEntry } from "./fused.js";
import { parseJson, printJson } from "./json-text.js";
import { stagesOf } from "./migration.js";
import type { Model } from "./model.js";
import type { Scope } from "./scope.js";

interface Options {
  readonly from?: string;
  readonly to?: string;
  readonly context?: unknown;
}

/** The key under which `instar/testing` finds what a model's methods are made from. */
export const INTERNALS = Symbol.for("instar.internals");

export interface Internals {
  readonly scope: Scope;
  readonly model: Model;
}

/** The methods of `ModelMigrator`. None uses `this`, so each can be passed on its own. */
export function createMethods(scope: Scope, model: Model, driver: Driver): object {
  const latest = model.versions.at(-1)!;

  function start(options: Options | undefined): Run {
    const { from, to = latest, context } = options ?? {};
    return { model: model.name, from, to, context, path: [] };
  }

  /** Runs `task` on data that stays at `version`. */
  function at<Value>(version: string, task: (run: Run) => Value): Value {
    return guarded(start({ from: version, to: version }), task);
  }

  const tryFused = fusedEntry(scope, model);
  const plan = (data: unknown, run: Run): Hop[] => stagesOf(scope, model, data, run);
  const migrate = (data: unknown, options?: Options): unknown =>
    tryFused(data, options) ?? driver.run(data, start(options), plan);

  function safeMigrate(data: unknown, options?: Options): Result | Promise<Result> {
    const run = start(options);
    return driver.attempt(() => tryFused(data, options) ?? driver.run(data, run, plan), run);
  }

  async function* migrateStream(
    records: Iterable<unknown> | AsyncIterable<unknown>,
    options?: Options,
  ): AsyncIterableIterator<Result> {
    for await (const record of records) yield safeMigrate(record, options);
  }

  function check(data: unknown, version: string, purpose: "validate" | "output"): Result {
    const run = start({ from: version, to: version });
    const task = (): unknown => {
      const { value } = validateAs(scope, model, data, purpose, run);
      scope.onRepairs?.(run);
      return value;
    };
    return attempt(() => guarded(run, task), run);
  }

  const jsonScope = scope.features.convertJson
    ? { ...scope, json: true, needsDecoding: true }
    : scope;

  function parse(text: string, options?: Options): unknown {
    const run = start(options);
    const data = parseJson(text, run);
    if (jsonScope === scope) return migrate(data, options);
    return driver.run(data, run, () => stagesOf(jsonScope, model, data, run));
  }

  return {
    migrate: driver.method(migrate),
    safeMigrate,
    migrateMany: (records: Iterable<unknown>, options?: Options) =>
      driver.map(records, (record) => safeMigrate(record, options)),
    migrateStream,
    is: (data: unknown, version: string): boolean =>
      at(version, (run) => passesCheck(scope, model.version(version, run), data)) &&
      ((scope.unknownKeys !== "reject" && !scope.rules) || check(data, version, "output").ok),
    validate: (data: unknown, version: string) => check(data, version, "validate"),
    detect(data: unknown): string | undefined {
      const claims = model.detector?.declaredVersions(data);
      return claims?.length === 1 ? claims[0] : undefined;
    },
    serialize: (value: unknown, version = latest): unknown =>
      at(version, (run) => validateAs(scope, model, value, "store", run).value),
    parse: driver.method(parse),
    stringify: (value: unknown, version = latest): string =>
      at(version, (run) => printJson(validateAs(jsonScope, model, value, "store", run).value, run)),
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

function guarded<Value>(run: Run, task: (run: Run) => Value): Value {
  try {
    return task(run);
  } catch (error) {
    throw asMigrationError(error, run);
  }
}

function toStandard(result: Result): StandardSchemaV1.Result<unknown> {
  if (result.ok) return { value: result.value };
  const { code, issues, message, path } = result.error;
  return {
    issues:
      code === "invalid_input" && issues.length > 0
        ? issues.map((issue) => ({
            message: issue.message ?? `Expected ${issue.expected}, got ${issue.received}`,
            path: issue.path,
          }))
        : [{ message, path }],
  };
}
