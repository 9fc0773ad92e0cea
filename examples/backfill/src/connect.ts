import pg from "pg";
import PgBoss from "pg-boss";
import { config } from "./config.js";
import { migrator } from "./models.js";

/** Named for its target, so that a worker of an older release takes none of its jobs. */
export const QUEUE = `orders-to-${migrator.Order.latest.replaceAll(".", "-")}`;

/** Where a job goes when its attempts run out. */
export const ABANDONED = `${QUEUE}-abandoned`;

export interface Connection {
  db: pg.Pool;
  boss: PgBoss;
  close(): Promise<void>;
}

export async function connect(): Promise<Connection> {
  const db = new pg.Pool({ connectionString: config.databaseUrl });
  const boss = new PgBoss({
    connectionString: config.databaseUrl,
    schema: config.queueSchema,
    schedule: false,
    // Maintenance is what puts a dead worker's job back in the queue.
    maintenanceIntervalSeconds: Math.ceil(config.jobTimeoutSeconds / 4),
  });
  // Both reconnect by themselves, but an error event with no listener ends the process.
  db.on("error", (error) => console.error(error.message));
  boss.on("error", (error) => console.error(error.message));

  await startQueue(db, boss);
  return {
    db,
    boss,
    async close() {
      await boss.stop();
      await db.end();
    },
  };
}

/** One process at a time: pg-boss can deadlock when several create a queue at once. */
async function startQueue(db: pg.Pool, boss: PgBoss): Promise<void> {
  const turn = await db.connect();
  try {
    await turn.query("BEGIN; SELECT pg_advisory_xact_lock(hashtext('start the order queue'))");
    await boss.start();
    await boss.createQueue(ABANDONED);
    await boss.createQueue(QUEUE, { name: QUEUE, deadLetter: ABANDONED });
  } finally {
    // Closing the connection frees the lock.
    turn.release(true);
  }
}
