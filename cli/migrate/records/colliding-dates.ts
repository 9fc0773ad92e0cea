import { isObject, read, write } from "../../../src/engine/values.js";
import type { MigrationResult } from "../../../src/types/migrator.js";
import type { Repair } from "../../../src/types/repair.js";
import type { DateSpellings } from "../json/dates.js";

const PAST_MILLISECOND = /:\d\d\.\d{4}/;

/**
 * Dates that differ only past the millisecond decode to equal `Date`s, so their values cannot tell
 * which digits belong to which. This decodes them in `data` ahead of the migration, to objects that
 * `dates` knows by identity. Returns the repairs that the migration will then not report.
 */
export function trackCollidingDates(
  text: string,
  data: unknown,
  dates: DateSpellings,
  validate: (data: unknown) => MigrationResult<unknown>,
): Repair[] | undefined {
  if (!PAST_MILLISECOND.test(text) || !dates.hasCollision()) return undefined;
  const result = validate(data);
  return (result.ok ? result.repairs : undefined)?.filter(({ kind, path, original }) => {
    const parent = path.slice(0, -1).reduce(child, data);
    const key = path.at(-1)!;
    if (kind !== "date_precision" || !isObject(parent) || parent[key] !== original) return false;
    write(parent, key, dates.track(original as string));
    return true;
  });
}

function child(parent: unknown, key: string | number): unknown {
  return isObject(parent) ? read(parent, String(key)) : undefined;
}
