import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { MigrationError } from "instar";
import pg from "pg";
import { InexactNumberError, parseExactly } from "./json.js";
import { migrator } from "./models.js";
import { ROW, type Row } from "./orders.js";

/** A range of ids, both ends included. */
export interface Batch {
  first: string;
  last: string;
}

/** What to record for one revision of a row: new data, an error, or neither if it is current. */
interface Verdict {
  id: string;
  revision: string;
  data?: unknown;
  code?: string;
  message?: string;
}

const PASSES = 5;

const READ = `
  SELECT ${ROW}, EXISTS (SELECT FROM order_errors WHERE id = orders.id) AS listed
  FROM orders WHERE id BETWEEN $1 AND $2`;

// One statement, so it is atomic, and no lock is held while a worker computes, hangs or dies.
// It passes over rows that have changed since they were read, or that someone else has locked.
const SAVE = `
  WITH held AS (
    SELECT verdict.*
    FROM jsonb_to_recordset($1)
      AS verdict (id bigint, revision text, data jsonb, code text, message text)
    JOIN orders USING (id)
    WHERE orders.xmin::text = verdict.revision
    FOR NO KEY UPDATE OF orders SKIP LOCKED
  ), migrated AS (
    UPDATE orders SET data = held.data FROM held
    WHERE orders.id = held.id AND held.data IS NOT NULL
  ), listed AS (
    INSERT INTO order_errors SELECT id, code, message FROM held WHERE code IS NOT NULL
    ON CONFLICT (id) DO UPDATE SET code = excluded.code, message = excluded.message
  ), fixed AS (
    DELETE FROM order_errors WHERE id IN (SELECT id FROM held WHERE code IS NULL)
  )
  SELECT id FROM held`;

/**
 * Leaves each row of the batch current, or unchanged and listed in `order_errors`. It is safe to
 * run twice, even at once: queues deliver a job at least once.
 */
export async function migrateBatch(db: pg.Pool, { first, last }: Batch): Promise<void> {
  const settled = new Set<string>();
  for (let pass = 1; pass <= PASSES; pass++) {
    const { rows } = await db.query<Row & { listed: boolean }>(READ, [first, last]);
    const verdicts: Verdict[] = [];
    for (const row of rows.filter(({ id }) => !settled.has(id))) {
      const verdict = judge(row);
      if (verdict.data || verdict.code || row.listed) verdicts.push(verdict);
      else settled.add(row.id);
    }
    const saved = await save(db, verdicts);
    if (saved.length === verdicts.length) return;
    for (const id of saved) settled.add(id);
    await sleep(10 * pass ** 2);
  }
  throw new Error(`Some orders from ${first} to ${last} are busy.`);
}

function judge({ id, revision, json }: Row): Verdict {
  try {
    const stored = parseExactly(json);
    // A row that declares the latest version is checked too: it may be bad all the same.
    const data = migrator.Order.serialize(migrator.Order.migrate(stored));
    return isDeepStrictEqual(data, stored) ? { id, revision } : { id, revision, data };
  } catch (error) {
    if (!(error instanceof MigrationError || error instanceof InexactNumberError)) throw error;
    // Quoted, since what a step throws may hold characters that PostgreSQL refuses.
    const cause = error.cause ? ` Cause: ${JSON.stringify(String(error.cause))}` : "";
    return { id, revision, code: error.code, message: error.message + cause };
  }
}

/** Returns the ids that it saved. */
async function save(db: pg.Pool, verdicts: Verdict[]): Promise<string[]> {
  if (verdicts.length === 0) return [];
  try {
    const { rows } = await db.query<{ id: string }>(SAVE, [JSON.stringify(verdicts)]);
    return rows.map(({ id }) => id);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    // One row that the table refuses must not hold back the rest. Halve the batch to find it.
    if (verdicts.length > 1) {
      const half = verdicts.length >> 1;
      const saved = await save(db, verdicts.slice(0, half));
      return saved.concat(await save(db, verdicts.slice(half)));
    }
    const { id, revision, data } = verdicts[0]!;
    if (!data) throw error;
    return save(db, [{ id, revision, code: "refused", message: error.message }]);
  }
}

/** SQLSTATE classes 22 and 23: bad data, such as a NUL in a string, and a violated constraint. */
function isRefusal(error: unknown): error is pg.DatabaseError {
  return error instanceof pg.DatabaseError && /^2[23]/.test(error.code ?? "");
}
