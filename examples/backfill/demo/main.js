// Backfills a made-up table with one worker, then with two, and prints the rate of each.
import { openServer } from "./postgres.js";
import { createSandbox } from "./sandbox.js";
import { ROWS, seed } from "./seed.js";

const server = await openServer();
try {
  for (const workers of [1, 2]) await demonstrate(workers);
} finally {
  await server.close();
}

async function demonstrate(workers) {
  const sandbox = await createSandbox(server);
  try {
    await seed(sandbox.db, ROWS);
    for (let started = 0; started < workers; started++) await sandbox.startWorker();
    const { status, output } = await sandbox.backfill();
    console.log(`\n${workers === 1 ? "1 worker" : `${workers} workers`}\n${output.trimEnd()}`);
    // Status 2 says that there were bad rows, as there are meant to be.
    if (status !== 0 && status !== 2) process.exitCode = 1;
  } finally {
    await sandbox.close();
  }
}
