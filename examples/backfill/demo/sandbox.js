import { fork } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import pg from "pg";

const DIE_WITH_PARENT =
  "data:text/javascript,process.on('disconnect', () => process.exit(1)); process.channel.unref()";

/**
 * The example's tables and queue in a new schema, the only one on the search path, so that
 * nothing else in the database is touched. `settings` go to the programs that it starts.
 */
export async function createSandbox(server, settings = {}) {
  const schema = `instar_example_${randomBytes(6).toString("hex")}`;
  const options = encodeURIComponent(`-c search_path=${schema}`);
  const url = `${server.url}${server.url.includes("?") ? "&" : "?"}options=${options}`;
  const db = new pg.Pool({ connectionString: url });
  const programs = [];

  // A connection pooler may drop the option.
  const { rows } = await db.query("SHOW search_path");
  if (rows[0].search_path !== schema) {
    await db.end();
    throw new Error("The search path was not set. Connect to PostgreSQL directly.");
  }
  await db.query(`CREATE SCHEMA ${schema}`);
  await db.query(readFileSync(new URL("../schema.sql", import.meta.url), "utf8"));

  function start(name, env) {
    const child = fork(new URL(`../dist/${name}.js`, import.meta.url), {
      env: { ...process.env, DATABASE_URL: url, QUEUE_SCHEMA: schema, ...settings, ...env },
      execArgv: ["--import", DIE_WITH_PARENT],
      silent: true,
    });
    let output = "";
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (text) => (output += text));
    const ended = once(child, "close").then(([status]) => ({ status, output }));
    programs.push({ child, ended });
    return { child, ended };
  }

  return {
    db,
    schema,
    /** Resolves when the worker is waiting for jobs. PostgreSQL knows its connections by `name`. */
    async startWorker(name = "worker") {
      const { child, ended } = start("worker", { PGAPPNAME: name });
      const { output } = await Promise.race([once(child.stdout, "data"), ended]);
      if (output !== undefined) throw new Error(`The worker did not start:\n${output}`);
      return { stop: (signal) => (child.kill(signal), ended) };
    },
    /** Resolves to the exit status and output of one whole backfill. */
    backfill: (env) => start("backfill", env).ended,
    async close() {
      for (const { child } of programs) child.kill("SIGKILL");
      await Promise.all(programs.map(({ ended }) => ended));
      await db.query(`DROP SCHEMA ${schema} CASCADE`);
      await db.end();
    },
  };
}
