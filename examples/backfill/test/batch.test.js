// One batch at a time, with each race played out in a fixed order.
import assert from "node:assert/strict";
import { test } from "node:test";
import { orderAt, seed, withField } from "../demo/seed.js";
import { migrateBatch } from "../dist/batch.js";
import { readOrder, updateOrder } from "../dist/orders.js";
import { addNote, sandboxFor } from "./support.js";

const BATCH = { first: "1", last: "8" };

async function eightOldOrders(t) {
  const sandbox = await sandboxFor(t);
  await seed(sandbox.db, 8);
  const { query } = sandbox;
  return {
    ...sandbox,
    put: (id, json) => query("UPDATE orders SET data = $2 WHERE id = $1", [id, json]),
    get: async (id) => (await query("SELECT data FROM orders WHERE id = $1", [id]))[0].data,
    errors: () => query("SELECT id::int, code FROM order_errors ORDER BY id"),
    oldIds: async () =>
      (await query("SELECT id FROM orders WHERE data->>'v' < '3'")).map(({ id }) => Number(id)),
  };
}

/** `db`, with `interruption` run between its first query and its second. */
function interrupted(db, interruption) {
  let queries = 0;
  return {
    async query(...args) {
      if (++queries === 2) await interruption();
      return db.query(...args);
    },
  };
}

test("a read gives the latest version and writes nothing", async (t) => {
  const { db, get } = await eightOldOrders(t);
  const current = orderAt(3, 1);
  assert.deepEqual(await readOrder(db, "1"), { ...current, placedAt: new Date(current.placedAt) });
  assert.deepEqual(await get(1), orderAt(1, 1));
  assert.equal(await readOrder(db, "99"), undefined);
});

test("writes between a worker's read and its write are kept", async (t) => {
  const { db, query, put, get, errors } = await eightOldOrders(t);
  const newer = { ...orderAt(3, 3), v: 4 };
  const writes = async () => {
    await updateOrder(db, "1", addNote("this release"));
    await put(2, addNote("an older release")(orderAt(1, 2)));
    await put(3, newer);
    await query("DELETE FROM orders WHERE id = 4");
  };
  await migrateBatch(interrupted(db, writes), BATCH);

  assert.deepEqual(await get(1), addNote("this release")(orderAt(3, 1)));
  assert.deepEqual(await get(2), addNote("an older release")(orderAt(3, 2)));
  assert.deepEqual(await get(3), newer);
  assert.deepEqual(await errors(), [{ id: 3, code: "unknown_version" }]);
});

test("a write between the application's read and its write is kept", async (t) => {
  const { db, get } = await eightOldOrders(t);
  const rival = () => updateOrder(db, "1", addNote("first"));
  await updateOrder(interrupted(db, rival), "1", addNote("second"));
  assert.deepEqual((await get(1)).notes, ["first", "second"]);
});

test("two workers on one batch write each row once", async (t) => {
  const { db, query } = await eightOldOrders(t);
  await migrateBatch(
    interrupted(db, () => migrateBatch(db, BATCH)),
    BATCH,
  );
  assert.deepEqual(await query("SELECT count(*), count(DISTINCT id) AS ids FROM audit"), [
    { count: "8", ids: "8" },
  ]);
});

test("a locked row holds back no other, and is left for the next attempt", async (t) => {
  const { db, session, get, oldIds } = await eightOldOrders(t);
  const other = await session();
  await other.query(`BEGIN; UPDATE orders SET data = data || '{"notes":["slow"]}' WHERE id = 3`);
  await assert.rejects(migrateBatch(db, BATCH), /Some orders from 1 to 8 are busy/);
  assert.deepEqual(await oldIds(), [3]);

  await other.query("COMMIT");
  await migrateBatch(db, BATCH);
  assert.deepEqual(await get(3), addNote("slow")(orderAt(3, 3)));
});

test("a row that the table refuses is listed, and holds back no other", async (t) => {
  const { db, query, errors, oldIds } = await eightOldOrders(t);
  await query("ALTER TABLE orders ADD CHECK (id <> 6 OR data ? 'email')");
  await migrateBatch(db, BATCH);
  assert.deepEqual(await oldIds(), [6]);
  assert.deepEqual(await errors(), [{ id: 6, code: "refused" }]);
});

test("a fixed row leaves the list", async (t) => {
  const { db, put, errors, oldIds } = await eightOldOrders(t);
  for (const id of [1, 2, 3]) await put(id, { v: 1 });
  await migrateBatch(db, BATCH);
  assert.equal((await errors()).length, 3);

  await put(1, orderAt(1, 1));
  await put(2, orderAt(3, 2));
  await migrateBatch(db, BATCH);
  assert.deepEqual(await errors(), [{ id: 3, code: "invalid_input" }]);
  assert.deepEqual(await oldIds(), [3]);
});

test("a value that no version declares is kept exactly, or its row is left alone", async (t) => {
  const { db, query, put, errors } = await eightOldOrders(t);
  const kept = [
    "0.1",
    "1.10",
    "-0.0",
    "1e21",
    "5e-324",
    "9007199254740992",
    '{"__proto__":{"a":1}}',
  ];
  const text = String.raw`["9007199254740993", "\\", "\"9007199254740993"]`;
  const refused = ["9007199254740993", "0.10000000000000000001", "1e400", "-1e-400"];
  const afterBackslash = String.raw`["\\", 9007199254740993, ""]`;

  for (const json of [...kept, text, ...refused, afterBackslash]) {
    await put(1, withField(orderAt(1, 1), "extra", json));
    await migrateBatch(db, BATCH);
    const sql = "SELECT data->'v' AS v, data->'extra' = $1 AS same FROM orders WHERE id = 1";
    const migrates = [...kept, text].includes(json);
    assert.deepEqual(await query(sql, [json]), [{ v: migrates ? 3 : 1, same: true }], json);
    assert.deepEqual(await errors(), migrates ? [] : [{ id: 1, code: "inexact_number" }], json);
  }
});
