/**
 * `instar migrate` on a JSON Lines file: the peak memory of one worker, and the speed of two
 * against one.
 *
 *   node bench/cli.mjs [size, such as 100MB; default 1GB] [rounds; default 1]
 */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const [sizeText = "1GB", rounds = "1"] = process.argv.slice(2);
const [, count, unit] = /^(\d+(?:\.\d+)?)([MG])B$/i.exec(sizeText) ?? [];
if (!unit || !(Number(rounds) >= 1)) throw new Error("Usage: node bench/cli.mjs [100MB] [rounds]");
const size = count * (unit.toUpperCase() === "G" ? 1e9 : 1e6);

const FILES = {
  "package.json": "{}",
  "tsconfig.json": JSON.stringify({
    compilerOptions: { strict: true, target: "ES2022", module: "Node16", types: ["node"] },
  }),
  "models.ts": `
    import { createMigrator, type Version } from "instar";
    interface ItemV1 extends Version<"Item", "1.0.0"> { sku: string; price: number }
    interface ItemV2 extends Version<"Item", "2.0.0"> { sku: string; cents: number; count: number }
    interface OrderV1 extends Version<"Order", "1.0.0"> { v: 1; id: number; name: string; items: ItemV1[] }
    interface OrderV2 extends Version<"Order", "2.0.0"> { v: 2; id: number; customer: string; items: ItemV2[] }
    export const migrator = createMigrator<ItemV1 | ItemV2 | OrderV1 | OrderV2>({
      Item: { "1.0.0 -> 2.0.0": ({ price, ...item }) => ({ ...item, cents: Math.round(price * 100), count: 1 }) },
      Order: { "1.0.0 -> 2.0.0": ({ name, ...order }) => ({ ...order, v: 2, customer: name }) },
    });`,
  // The command, with its workers, and the compiler's process, which ends before they start.
  "peak.cjs": `
    if (require("node:worker_threads").isMainThread) {
      process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS * 1024));
    }`,
};

function* orders() {
  for (let id = 0, written = 0; written < size;) {
    let text = "";
    while (text.length < 1e5) {
      const items = Array.from({ length: 1 + (++id % 7) }, (_, i) => ({
        sku: `SKU-${(id * 31 + i) % 9973}`,
        price: ((id + i) % 5000) / 4,
      }));
      text += `${JSON.stringify({ v: 1, id, name: `Customer ${id % 1000}`, items })}\n`;
    }
    written += text.length;
    yield text;
  }
}

async function migrate(folder, input, workers) {
  const cli = path.join(ROOT, "dist/cjs/cli/main.js");
  const flags = `--model Order --out out.jsonl --workers ${workers}`.split(" ");
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, [cli, "migrate", input, ...flags], {
    cwd: folder,
    encoding: "utf8",
    env: { ...process.env, NODE_OPTIONS: "-r ./peak.cjs" },
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(stderr);

  const output = path.join(folder, "out.jsonl");
  const hash = createHash("sha1");
  for await (const chunk of fs.createReadStream(output)) hash.update(chunk);
  fs.rmSync(output);
  const [compiler, peak] = stderr.match(/(?<=^peak )\d+/gm).map(Number);
  return { workers, seconds, compiler, peak, digest: hash.digest("hex") };
}

fs.mkdirSync(path.join(ROOT, ".scratch"), { recursive: true });
const folder = fs.mkdtempSync(path.join(ROOT, ".scratch/bench-cli-"));
try {
  for (const [name, text] of Object.entries({ ...FILES, "empty.jsonl": "" })) {
    fs.writeFileSync(path.join(folder, name), text);
  }
  await pipeline(orders(), fs.createWriteStream(path.join(folder, "orders.jsonl")));

  const empty = await migrate(folder, "empty.jsonl", 1);
  const runs = [];
  for (let round = 0; round < Number(rounds); round++) {
    for (const workers of [1, 2]) runs.push(await migrate(folder, "orders.jsonl", workers));
  }
  if (new Set(runs.map(({ digest }) => digest)).size > 1) throw new Error("The outputs differ.");

  const [one, two] = [1, 2].map((workers) => {
    const own = runs.filter((run) => run.workers === workers);
    const seconds = Math.min(...own.map((run) => run.seconds));
    return { seconds, peak: Math.max(...own.map((run) => run.peak)) };
  });
  const row = ({ seconds, peak }) => ({
    seconds: Number(seconds.toFixed(1)),
    "peak MB": Math.round(peak / 1e6),
  });
  console.log(`${sizeText}, Node ${process.version}, ${os.availableParallelism()} cores`);
  console.table({ "empty file": row(empty), "1 worker": row(one), "2 workers": row(two) });
  console.log(`The compiler's process, before that: ${Math.round(empty.compiler / 1e6)} MB`);
  const net = (one.seconds - empty.seconds) / (two.seconds - empty.seconds);
  console.log(
    `2 workers against 1: ${(one.seconds / two.seconds).toFixed(2)}x, ` +
      `or ${net.toFixed(2)}x without the time to start`,
  );
} finally {
  fs.rmSync(folder, { recursive: true });
}
