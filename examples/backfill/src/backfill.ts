// Queues the whole table, waits for the workers and reports. If it is interrupted, run it again.
import { setTimeout as sleep } from "node:timers/promises";
import type { Batch } from "./batch.js";
import { config } from "./config.js";
import { ABANDONED, QUEUE, connect } from "./connect.js";

const { db, boss, close } = await connect();
try {
  await boss.purgeQueue(ABANDONED);
  const start = performance.now();
  const rows = await enqueue();
  console.log(`Queued ${rows} rows. Waiting for workers.`);
  while ((await boss.getQueueSize(QUEUE, { before: "completed" })) > 0) await sleep(100);
  await report(rows, (performance.now() - start) / 1000);
} finally {
  await close();
}

/** Cuts by rows and not by ids, so that gaps in the ids make no empty jobs. Returns the count. */
async function enqueue(): Promise<number> {
  let total = 0;
  let after: string | null = null;
  for (;;) {
    const { size, ...batch } = await batchAfter(after);
    if (size === 0) return total;
    await boss.send(QUEUE, batch, {
      expireInSeconds: config.jobTimeoutSeconds,
      retryLimit: config.jobAttempts - 1,
      retryBackoff: true,
    });
    total += size;
    // Do not chase the rows that the application keeps adding: they are current.
    if (size < config.batchSize) return total;
    after = batch.last;
  }
}

async function batchAfter(id: string | null): Promise<Batch & { size: number }> {
  const { rows } = await db.query<Batch & { size: number }>(
    `SELECT min(id) AS first, max(id) AS last, count(*)::int AS size
     FROM (SELECT id FROM orders WHERE $1::bigint IS NULL OR id > $1 ORDER BY id LIMIT $2) AS ids`,
    [id, config.batchSize],
  );
  return rows[0]!;
}

async function report(rows: number, seconds: number): Promise<void> {
  const abandoned = await boss.getQueueSize(ABANDONED);
  if (abandoned > 0) {
    console.error(`Incomplete. Batches that failed every attempt: ${abandoned}. Run it again.`);
    process.exitCode = 1;
    return;
  }
  console.log(`Done in ${seconds.toFixed(1)} s: ${Math.round(rows / seconds)} rows per second.`);

  const errors = await db.query<{ code: string; count: string }>(
    "SELECT code, count(*) FROM order_errors GROUP BY code ORDER BY code",
  );
  if (errors.rows.length > 0) {
    const counts = errors.rows.map(({ code, count }) => `${count} ${code}`).join(", ");
    console.log(`Left unchanged and listed in order_errors: ${counts}.`);
    process.exitCode = 2;
  }
}
