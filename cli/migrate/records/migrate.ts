import type { MigrationResult } from "../../../src/types/migrator.js";
import type { Repair } from "../../../src/types/repair.js";
import { parseCompact, printCompact } from "../json/compact.js";
import { DateSpellings } from "../json/dates.js";
import { nearest } from "../json/numbers.js";
import { parseJson } from "../json/parse.js";
import { printLike, type Result } from "../json/print.js";
import { assertStorable } from "../json/storable.js";
import type { JsonError } from "../json/tree.js";
import type { ReadKeys } from "../load/types.js";
import { trackCollidingDates } from "./colliding-dates.js";
import { then, type Convert, type Converted, type MaybePromise, type Methods } from "./convert.js";
import { migrateInexact } from "./inexact-numbers.js";
import { detectRepeatRun } from "./repeat-run.js";
import type { Task } from "./task.js";

/** A date and time that `toISOString` would not write. */
const FOREIGN_DATE = /\d-\d\d(?:[t ]\d\d:|T\d\d:\d\d(?!:[0-5]\d\.\d{3}Z"))/;

/** A record that has been through the steps, and is yet to be printed. */
interface Migrated extends Result {
  readonly repairs: readonly Repair[] | undefined;
  readonly dates: DateSpellings;
  /** To throw if the record turns out changed. */
  readonly repeatError: JsonError | undefined;
}

export function createMigration({ build, force }: Task, model: Methods, context: unknown): Convert {
  const { from, to, aliases, textKeys, hasJsonForms, numbersMayBeBigints } = build;
  const options = { from, to, context };
  const written = aliases.get(to)!;
  const declaredKeys = [...new Set(written.map(([name]) => `${JSON.stringify(name)}:`))];

  const versionOf = (data: unknown): string => from ?? model.detect(data) ?? to;
  const validate = (data: unknown): MigrationResult<unknown> =>
    model.validate(data, versionOf(data));
  const store = (value: unknown): unknown =>
    written.length > 0 || hasJsonForms ? model.serialize(value, to) : value;

  function migrate(record: string, data: unknown): MaybePromise<Migrated> {
    const repeatError = force ? undefined : detectRepeatRun(data, build, model);
    const dates = new DateSpellings(data, () => textKeys.get(versionOf(data))!);
    const tracked = trackCollidingDates(record, data, dates, validate);
    return then(model.safeMigrate(data, options), (result) => {
      if (result.ok) {
        const repairs = tracked ? [...tracked, ...(result.repairs ?? [])] : result.repairs;
        return { value: result.value, stored: store(result.value), repairs, dates, repeatError };
      }
      const { error } = result;
      if (error.code === "invalid_input" && from !== undefined && model.validate(data, to).ok) {
        error.message += ` It is a valid ${to}, so it may be migrated already.`;
      }
      throw error;
    });
  }

  /** For a record that `JSON.stringify` could have written. */
  function convertCompact(record: string, data: unknown): MaybePromise<Converted> {
    return then(migrate(record, data), (migrated) => {
      const { stored, dates } = migrated;
      let printed = printCompact(stored, data, dates.spell);
      if (printed === undefined) {
        assertStorable(stored);
        printed = printLike(parseJson(record), migrated, { written, read: [] }, dates);
      }
      return finish(record, printed, migrated);
    });
  }

  async function convertWithTree(text: string, start: number): Promise<Converted> {
    const record = text.slice(start);
    const parsed = parseJson(text, { start, standIn: nearest });
    const version = versionOf(parsed.root.value);
    const migrateStorable = async (data: unknown): Promise<Migrated> => {
      const migrated = await migrate(record, data);
      assertStorable(migrated.stored);
      return migrated;
    };
    const [migrated, tree] =
      parsed.inexact.length === 0
        ? [await migrateStorable(parsed.root.value), parsed]
        : await migrateInexact(parsed, {
            readKeys: readKeysFor(parsed.root.value, version),
            mayHaveEffects: build.mayHaveEffects,
            migrate: migrateStorable,
            isValid: (data) => validate(data).ok,
          });
    const read = aliases.get(version)!;
    const spelling = { spell: migrated.dates.spell, numbersMayBeBigints };
    return finish(record, printLike(tree, migrated, { written, read }, spelling), migrated);
  }

  /** No step runs on a record that is up to date, children included. */
  function readKeysFor(data: unknown, version: string): ReadKeys {
    return version === to && validate(data).ok ? new Set() : build.readKeys.get(version)!;
  }

  /** `serialize` renames each aliased field and rewrites each date and bigint, which only the tree can undo. */
  const needsTree = (record: string): boolean =>
    hasJsonForms ||
    (written.length > 0 &&
      (declaredKeys.some((key) => record.includes(key)) || FOREIGN_DATE.test(record)));

  return (text, start) => {
    const record = text.slice(start);
    const data = needsTree(record) ? undefined : parseCompact(record);
    return data === undefined ? convertWithTree(text, start) : convertCompact(record, data);
  };
}

function finish(before: string, after: string, migrated: Migrated): Converted {
  if (after === before) return { text: undefined, repairs: undefined };
  if (migrated.repeatError) throw migrated.repeatError;
  // A date that is written with its own spelling has lost no digits.
  const repairs = migrated.repairs?.filter(
    ({ kind, original }) => kind !== "date_precision" || !migrated.dates.wasWritten(original),
  );
  return { text: after, repairs };
}
