import { after, before } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { openServer } from "../demo/postgres.js";
import { createSandbox } from "../demo/sandbox.js";

let server;
before(async () => (server = await openServer()));
after(() => server?.close());

const AUDIT = `
  CREATE TABLE audit (id bigint, writer text, old_v text, new_v text);
  CREATE FUNCTION audit() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    INSERT INTO audit
    VALUES (OLD.id, current_setting('application_name'), OLD.data->>'v', NEW.data->>'v');
    RETURN NULL;
  END $$;
  CREATE TRIGGER audit AFTER UPDATE ON orders FOR EACH ROW EXECUTE FUNCTION audit()`;

/** A sandbox that lasts for the test `t`, and logs each committed update of an order in `audit`. */
export async function sandboxFor(t, settings) {
  const sandbox = await createSandbox(server, settings);
  const sessions = [];
  t.after(async () => {
    for (const session of sessions) session.release(true);
    await sandbox.close();
  });
  await sandbox.db.query(AUDIT);
  return {
    ...sandbox,
    query: async (sql, values) => (await sandbox.db.query(sql, values)).rows,
    /** A connection of its own, to hold locks with. */
    async session() {
      sessions.push(await sandbox.db.connect());
      return sessions.at(-1);
    },
    /** Resolves once `count` workers are waiting for a lock that `session` holds. */
    async untilBlocked(session, count) {
      const sql = `SELECT FROM pg_stat_activity
        WHERE application_name LIKE 'worker%' AND $1 = ANY (pg_blocking_pids(pid))`;
      while ((await sandbox.db.query(sql, [session.processID])).rowCount < count) {
        await sleep(20, undefined, { signal: t.signal });
      }
    },
  };
}

export const addNote = (note) => (order) => ({ ...order, notes: [...order.notes, note] });
