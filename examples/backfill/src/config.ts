export const config = {
  databaseUrl: process.env.DATABASE_URL || fail("Set DATABASE_URL."),
  queueSchema: process.env.QUEUE_SCHEMA || "pgboss",
  batchSize: count("BATCH_SIZE", 1000),
  jobTimeoutSeconds: count("JOB_TIMEOUT_SECONDS", 60),
  jobAttempts: count("JOB_ATTEMPTS", 8),
};

function count(name: string, fallback: number): number {
  const value = Number(process.env[name] || fallback);
  return Number.isInteger(value) && value > 0 ? value : fail(`${name} must be a positive integer.`);
}

function fail(message: string): never {
  throw new Error(message);
}
