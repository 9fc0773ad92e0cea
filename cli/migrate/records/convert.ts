import { formatPath } from "../../../src/engine/failures.js";
import { MigrationError } from "../../../src/types/error.js";
import type { MigrationResult } from "../../../src/types/migrator.js";
import { restoreDigits } from "../json/restore-digits.js";
import { parseCompact, printCompact } from "../json/compact.js";
import { nearest } from "../json/numbers.js";
import { parseJson } from "../json/parse.js";
import { printLike, type Result } from "../json/print.js";
import { assertStorable } from "../json/storable.js";
import { JsonError } from "../json/tree.js";
import { findField } from "./added-fields.js";
import type { Task } from "./task.js";

/** A model's methods, with its types erased. */
export interface Methods {
  migrate(data: unknown, options?: { from?: string; to?: string; context?: unknown }): unknown;
  validate(data: unknown, version: string): MigrationResult<unknown>;
  serialize(value: unknown, version: string): unknown;
  detect(data: unknown): string | undefined;
  readonly versions: readonly string[];
}

/**
 * Converts the record that starts at `start` in `text`. Returns its new text, or `undefined` if it
 * is unchanged. Throws `JsonError` or `MigrationError`. Returns a promise only if it must wait.
 */
export type Convert = (text: string, start: number) => MaybePromise<string | undefined>;

type MaybePromise<Value> = Value | Promise<Value>;

export function createConverter(task: Task, model: Methods, context: unknown): Convert {
  return task.action === "validate"
    ? createValidator(task, model)
    : createMigration(task, model, context);
}

function createValidator({ build }: Task, model: Methods): Convert {
  const only = model.versions.length === 1 ? model.versions[0] : undefined;
  return (text, start) => {
    const data =
      parseCompact(text.slice(start)) ?? parseJson(text, { start, standIn: nearest }).root.value;
    const version = build.from ?? model.detect(data) ?? only;
    // Called for its error: `migrate` explains the missing version before it runs any step.
    if (version === undefined) return then(model.migrate(data), () => undefined);
    const result = model.validate(data, version);
    if (!result.ok) throw result.error;
    return undefined;
  };
}

function createMigration({ build, force }: Task, model: Methods, context: unknown): Convert {
  const { from, to, aliases } = build;
  const options = { from, to, context };
  const written = aliases.get(to)!;
  const declaredKeys = [...new Set(written.map(([name]) => `${JSON.stringify(name)}:`))];

  function store(value: unknown): Result {
    return { value, stored: written.length > 0 ? model.serialize(value, to) : value };
  }

  /**
   * Migrating a record twice would overwrite its new fields. With no version field to go by, a
   * record that already has one of those fields counts as migrated.
   */
  function detectRepeatRun(data: unknown): JsonError | undefined {
    const path = force ? undefined : findField(data, build.addedFields);
    if (!path || model.detect(data) !== undefined || !model.validate(data, to).ok) return undefined;
    const message =
      `The record looks migrated already: it is a valid ${build.model} ${to}, and ${from} has ` +
      `no field ${formatPath(path)}. --force migrates it all the same.`;
    return new JsonError("already_migrated", message, { path });
  }

  function migrate(data: unknown): unknown {
    const explain = (error: unknown): never => {
      const isInvalid = error instanceof MigrationError && error.code === "invalid_input";
      if (isInvalid && from !== undefined && model.validate(data, to).ok) {
        error.message += ` It is a valid ${to}, so it may be migrated already.`;
      }
      throw error;
    };
    try {
      const result = model.migrate(data, options);
      return result instanceof Promise ? result.catch(explain) : result;
    } catch (error) {
      return explain(error);
    }
  }

  /** For a record that `JSON.stringify` could have written. */
  function convertCompact(text: string, start: number, data: unknown): ReturnType<Convert> {
    const repeatError = detectRepeatRun(data);
    return then(migrate(data), (value) => {
      const result = store(value);
      let printed = printCompact(result.stored, data);
      if (printed === undefined) {
        assertStorable(result.stored);
        printed = printLike(parseJson(text, { start }), result, { written, read: [] });
      }
      return changedText(text.slice(start), printed, repeatError);
    });
  }

  async function convertWithTree(text: string, start: number): Promise<string | undefined> {
    const tree = parseJson(text, { start, standIn: nearest });
    const data = tree.root.value;
    const repeatError = detectRepeatRun(data);
    const read = aliases.get(from ?? model.detect(data) ?? to)!;
    const result = store(await migrate(data));
    assertStorable(result.stored);
    const rerun = async (standIn: (spelling: string) => number): Promise<unknown> =>
      store(await model.migrate(parseJson(text, { start, standIn }).root.value, options)).stored;
    const stored =
      tree.inexact.length > 0
        ? await restoreDigits(result.stored, tree.inexact, rerun)
        : result.stored;
    const printed = printLike(tree, { ...result, stored }, { written, read });
    return changedText(text.slice(start), printed, repeatError);
  }

  return (text, start) => {
    const record = text.slice(start);
    const mayLackAlias = declaredKeys.some((key) => record.includes(key));
    const data = mayLackAlias ? undefined : parseCompact(record);
    return data === undefined ? convertWithTree(text, start) : convertCompact(text, start, data);
  };
}

function changedText(
  before: string,
  after: string,
  repeatError: JsonError | undefined,
): string | undefined {
  if (after === before) return undefined;
  if (repeatError) throw repeatError;
  return after;
}

function then<Next>(value: unknown, next: (value: unknown) => Next): MaybePromise<Next> {
  return value instanceof Promise ? value.then(next) : next(value);
}
