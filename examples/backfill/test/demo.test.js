// The scaffolding must leave nothing behind, and harm nothing that was there.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { startThrowawayServer } from "../demo/postgres.js";

const OPTIONS = { timeout: 120_000, skip: process.env.DATABASE_URL && "needs a throwaway server" };
const demo = (name) => new URL(`../demo/${name}.js`, import.meta.url).href;

function run(script, env) {
  return spawn(process.execPath, ["--input-type=module", "--eval", script], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
}

test("the demo leaves a given database as it found it", OPTIONS, async (t) => {
  const server = await startThrowawayServer();
  const db = new pg.Client(server.url);
  t.after(() => db.end().finally(server.close));
  await db.connect();
  await db.query(`CREATE TABLE orders AS SELECT 1::bigint AS id, '{"v": 1}'::jsonb AS data`);
  const contents = async () =>
    (
      await db.query(`
        SELECT nspname FROM pg_namespace ORDER BY 1;
        SELECT relname FROM pg_class ORDER BY 1;
        SELECT xmin::text, * FROM orders`)
    ).map(({ rows }) => rows);
  const before = await contents();

  const child = run(`import "${demo("main")}"`, { DATABASE_URL: server.url, ROWS: "200" });
  assert.deepEqual(await once(child, "exit"), [0, null]);
  assert.deepEqual(await contents(), before);
});

test("the throwaway server goes when its owner is killed", OPTIONS, async (t) => {
  const owner = run(`import { startThrowawayServer } from "${demo("postgres")}";
    console.log(JSON.stringify(await startThrowawayServer()));`);
  const { url, folder } = JSON.parse(await once(owner.stdout, "data"));
  const db = new pg.Client(url).on("error", () => {});
  await db.connect();
  const disconnected = new Promise((resolve) => db.on("end", resolve));

  owner.kill("SIGKILL");
  await disconnected;
  while (existsSync(folder)) await sleep(50, undefined, { signal: t.signal });
});
