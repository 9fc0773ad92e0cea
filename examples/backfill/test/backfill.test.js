// Whole backfills, with real worker processes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ROWS, orderAt, seed, seedRow } from "../demo/seed.js";
import { createOrder, readOrder, updateOrder } from "../dist/orders.js";
import { addNote, sandboxFor } from "./support.js";

const LIMIT = { timeout: 600_000 };
const FRACTION = "RangeError: The price has a fraction of a cent.";
const NEW_ORDER = { ...orderAt(3, 1), placedAt: new Date(orderAt(3, 1).placedAt) };

assert.ok(ROWS >= 1000, "Set ROWS to 1000 or more, so that there is a bad row of each kind.");

test(`${ROWS} rows, two workers, one killed, and an application writing`, LIMIT, async (t) => {
  const batchSize = Math.min(1000, Math.ceil(ROWS / 20));
  const sandbox = await sandboxFor(t, { BATCH_SIZE: batchSize, JOB_TIMEOUT_SECONDS: 5 });
  const { db, query, schema } = sandbox;
  const seeded = await seed(db, ROWS);
  const bad = seeded.filter(({ code }) => code);
  const good = seeded.filter(({ code }) => !code);
  const badRows = () =>
    query("SELECT id, xmin::text, data::text FROM orders WHERE id = ANY ($1) ORDER BY id", [
      bad.map(({ id }) => id),
    ]);
  const badBefore = await badRows();

  // Stop both workers in the middle of a write, halfway through the table, to kill one there.
  await query(`
    CREATE FUNCTION gate() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      PERFORM pg_advisory_xact_lock_shared(hashtext(current_schema()));
      RETURN NULL;
    END $$;
    CREATE TRIGGER gate AFTER UPDATE ON orders FOR EACH ROW
    WHEN (OLD.id > ${ROWS / 2} AND current_setting('application_name') LIKE 'worker%')
    EXECUTE FUNCTION gate()`);
  const gate = await sandbox.session();
  await gate.query("SELECT pg_advisory_lock(hashtext(current_schema()))");

  const victim = await sandbox.startWorker("worker 1");
  await sandbox.startWorker("worker 2");
  const application = startApplication(db, t.signal);
  const backfill = sandbox.backfill();
  await sandbox.untilBlocked(gate, 2);
  await victim.stop("SIGKILL");
  await gate.query("SELECT pg_advisory_unlock_all()");
  const { status, output } = await backfill;
  const { notes, created } = await application.stop();
  t.diagnostic(`${[...notes.values()].flat().length} updates and ${created.length} inserts`);

  await t.test("the backfill ends, and says that there are bad rows", () => {
    assert.equal(status, 2, output);
    assert.match(output, /listed in order_errors: \d+ inexact_number, \d+ invalid_input/);
  });

  await t.test("both workers wrote, and the killed one's job was taken up again", async () => {
    const writers = await query("SELECT DISTINCT writer FROM audit WHERE writer LIKE 'worker%'");
    assert.equal(writers.length, 2);
    const jobs = await query(`SELECT state, retry_count FROM ${schema}.job`);
    assert.ok(jobs.every(({ state }) => state === "completed"));
    assert.ok(jobs.some((job) => job.retry_count > 0));
  });

  await t.test("every good row is current, with every write of the application", async () => {
    assert.ok(notes.size > 0 && created.length > 0);
    const stored = new Map((await query("SELECT id::int, data FROM orders")).map(Object.values));
    assert.equal(stored.size, ROWS + created.length);
    for (const { id } of good) {
      const order = stored.get(id);
      order.notes.sort();
      assert.deepEqual(order, { ...orderAt(3, id), notes: (notes.get(id) ?? []).sort() });
    }
    for (const id of created) assert.deepEqual(stored.get(Number(id)), orderAt(3, 1));
  });

  await t.test("every old row was migrated once, and no worker wrote a current one", async () => {
    const migrations = await query("SELECT id::int FROM audit WHERE old_v <> '3' ORDER BY id");
    assert.deepEqual(
      migrations.map(({ id }) => id),
      good.filter(({ v }) => v < 3).map(({ id }) => id),
    );
    assert.deepEqual(await query("SELECT * FROM audit WHERE new_v <> '3'"), []);
    assert.deepEqual(
      await query("SELECT * FROM audit WHERE old_v = '3' AND writer ~ '^worker'"),
      [],
    );
  });

  await t.test("each bad row is unchanged, and listed with its error", async () => {
    assert.deepEqual(await badRows(), badBefore);
    const listed = await query("SELECT id::int, code, message FROM order_errors ORDER BY id");
    assert.equal(listed.length, bad.length);
    for (const [index, { id, code }] of bad.entries()) {
      const { message } = await readOrder(db, id).catch((error) => error);
      const cause = code === "step_failed" ? ` Cause: "${FRACTION}"` : "";
      assert.deepEqual(listed[index], { id, code, message: message + cause });
    }
  });

  await t.test("a second backfill writes no order", async () => {
    await query("TRUNCATE audit");
    assert.equal((await sandbox.backfill()).status, 2);
    assert.deepEqual(await query("SELECT * FROM audit"), []);
    assert.equal((await query("SELECT FROM order_errors")).length, bad.length);
  });
});

test("the job of a worker killed before it wrote goes to another", LIMIT, async (t) => {
  const sandbox = await sandboxFor(t, { JOB_TIMEOUT_SECONDS: 3 });
  await seed(sandbox.db, 8);
  const gate = await sandbox.session();
  await gate.query("BEGIN; LOCK order_errors");
  const victim = await sandbox.startWorker("worker 1");
  const backfill = sandbox.backfill();
  await sandbox.untilBlocked(gate, 1);
  await victim.stop("SIGKILL");
  await gate.query("COMMIT");

  const heir = await sandbox.startWorker("worker 2");
  assert.equal((await backfill).status, 0);
  assert.deepEqual(await sandbox.query("SELECT writer, count(*)::int FROM audit GROUP BY 1"), [
    { writer: "worker 2", count: 8 },
  ]);
  assert.equal((await heir.stop("SIGTERM")).status, 0);
});

test("a batch that fails every attempt fails the backfill, until a rerun", LIMIT, async (t) => {
  const sandbox = await sandboxFor(t, { JOB_ATTEMPTS: 1 });
  await seed(sandbox.db, 8);
  const other = await sandbox.session();
  await other.query("BEGIN; SELECT FROM orders WHERE id = 3 FOR UPDATE");
  await sandbox.startWorker();

  const { status, output } = await sandbox.backfill();
  assert.equal(status, 1);
  assert.match(output, /Incomplete. Batches that failed every attempt: 1\./);

  await other.query("COMMIT");
  assert.equal((await sandbox.backfill()).status, 0);
  assert.deepEqual(await sandbox.query("SELECT id FROM orders WHERE data->>'v' <> '3'"), []);
});

test("ids may be negative, far apart or past 2^53, or there may be none", LIMIT, async (t) => {
  const sandbox = await sandboxFor(t, { BATCH_SIZE: 2 });
  assert.equal((await sandbox.backfill()).status, 0);

  const ids = ["-5", "0", "9007199254740993", "9223372036854775807"];
  await sandbox.query("INSERT INTO orders SELECT unnest($1::bigint[]), $2", [ids, orderAt(1, 1)]);
  await sandbox.startWorker();
  assert.equal((await sandbox.backfill()).status, 0);
  assert.deepEqual(
    (await sandbox.query("SELECT id FROM audit ORDER BY id")).flatMap(Object.values),
    ids,
  );
});

test("workers that all start at once on a new queue share a backfill", LIMIT, async (t) => {
  const sandbox = await sandboxFor(t, { BATCH_SIZE: 1 });
  await seed(sandbox.db, 8);
  const workers = Array.from({ length: 5 }, () => sandbox.startWorker());
  const [{ status }] = await Promise.all([sandbox.backfill(), ...workers]);
  assert.equal(status, 0);
  assert.equal((await sandbox.query("SELECT FROM audit")).length, 8);
});

test("a bad setting is refused by name", LIMIT, async (t) => {
  const { backfill } = await sandboxFor(t);
  assert.match((await backfill({ BATCH_SIZE: "0" })).output, /BATCH_SIZE must be a positive/);
  assert.match((await backfill({ DATABASE_URL: "" })).output, /Set DATABASE_URL\./);
});

/** Four clients that write all over the table, and remember what was acknowledged. */
function startApplication(db, signal) {
  const notes = new Map();
  const created = [];
  let writes = 0;
  let running = true;

  async function client() {
    while (running && !signal.aborted) {
      const note = `write ${++writes}`;
      const { id, code } = seedRow(((writes * 7919) % ROWS) + 1);
      if (writes % 50 === 0) created.push(await createOrder(db, NEW_ORDER));
      if (code) {
        await assert.rejects(updateOrder(db, id, addNote(note)), { code });
      } else {
        await updateOrder(db, id, addNote(note));
        notes.set(id, [...(notes.get(id) ?? []), note]);
      }
    }
  }

  const clients = Promise.all([client(), client(), client(), client()]);
  return {
    async stop() {
      running = false;
      await clients;
      return { notes, created };
    },
  };
}
