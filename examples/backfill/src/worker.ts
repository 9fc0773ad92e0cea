// Takes batches from the queue until it is stopped. Run any number, on any machines.
import { migrateBatch, type Batch } from "./batch.js";
import { QUEUE, connect } from "./connect.js";

const { db, boss, close } = await connect();

const worker: string = await boss.work<Batch>(
  QUEUE,
  { pollingIntervalSeconds: 0.5 },
  async (jobs) => {
    try {
      for (const job of jobs) await migrateBatch(db, job.data);
    } catch (error) {
      console.error(String(error));
      throw error;
    }
    // Ask for the next job now, not at the next poll.
    boss.notifyWorker(worker);
  },
);

for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, close);
console.log(`Waiting for jobs on ${QUEUE}.`);
