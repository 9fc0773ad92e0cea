/**
 * `instar migrate` against a hand-written script that validates nothing, and its start against
 * bare Node's. Each time is the best of the rounds, which take the contenders in turn.
 *
 *   node bench/cli.mjs [lines; default 1000000] [rounds; default 3]
 */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const CLI = path.join(ROOT, "dist/cjs/cli/main.js");
const [lineCount = 1e6, rounds = 3] = process.argv.slice(2).map(Number);
if (!(lineCount >= 1 && rounds >= 1)) throw new Error("Usage: node bench/cli.mjs [lines] [rounds]");

const FILES = {
  "package.json": "{}",
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      strict: true,
      target: "ES2022",
      module: "Node16",
      types: ["node"],
      plugins: [{ transform: "instar/transformer", strict: true }],
    },
  }),
  "models.ts": `
    import { createMigrator, type Version } from "instar";
    interface ItemV1 extends Version<"Item", "1.0.0"> { sku: string; price: number }
    interface ItemV2 extends Version<"Item", "2.0.0"> { sku: string; cents: number; count: number }
    interface OrderV1 extends Version<"Order", "1.0.0"> { v: 1; id: number; name: string; placed: Date; items: ItemV1[] }
    interface OrderV2 extends Version<"Order", "2.0.0"> { v: 2; id: number; customer: string; placed: Date; items: ItemV2[] }
    export const migrator = createMigrator<ItemV1 | ItemV2 | OrderV1 | OrderV2>({
      Item: { "1.0.0 -> 2.0.0": ({ price, ...item }) => ({ ...item, cents: Math.round(price * 100), count: 1 }) },
      Order: { "1.0.0 -> 2.0.0": ({ name, ...order }) => ({ ...order, v: 2, customer: name }) },
    });`,
  "script.mjs": `
    import { once } from "node:events";
    import fs from "node:fs";
    import readline from "node:readline";
    const out = fs.createWriteStream("out.jsonl");
    for await (const line of readline.createInterface({ input: fs.createReadStream("orders.jsonl") })) {
      const { name, ...order } = JSON.parse(line);
      const items = order.items.map(({ price, ...item }) => ({ ...item, cents: Math.round(price * 100), count: 1 }));
      if (!out.write(JSON.stringify({ ...order, v: 2, items, customer: name }) + "\\n")) await once(out, "drain");
    }
    out.end();`,
  // Each process adds a line: the compiler's, if it ran, and then the command's, with its workers.
  "usage.cjs": `
    if (require("node:worker_threads").isMainThread) {
      process.on("exit", () => require("node:fs").appendFileSync("usage.log", JSON.stringify(process.resourceUsage()) + "\\n"));
    }`,
  "one.jsonl": order(1),
  "brackets.json": "[".repeat(2e6) + "]".repeat(2e6),
  // The build cache goes here, and not into the checkout's.
  "node_modules/.keep": "",
};

function order(id) {
  const items = Array.from({ length: 1 + (id % 3) }, (_, i) => ({
    sku: `SKU-${(id * 31 + i) % 9973}`,
    price: ((id + i) % 5000) / 4,
  }));
  const placed = new Date(1.6e12 + id * 61_001);
  return `${JSON.stringify({ v: 1, id, name: `Customer ${id % 1000}`, placed, items })}\n`;
}

function* orders() {
  for (let id = 0; id < lineCount;) {
    let text = "";
    while (text.length < 1e5 && id < lineCount) text += order(id++);
    yield text;
  }
}

const migrate = (file, ...flags) => [
  CLI,
  "migrate",
  file,
  "-m",
  "Order",
  "-o",
  "out.jsonl",
  ...flags,
];

/** The first row of each table is what the others are compared with. */
const START = {
  "bare Node": { args: ["-e", "0"] },
  "--help": { args: [CLI, "--help"] },
  "one record, compiling": { args: migrate("one.jsonl"), clearsCache: true },
  "one record, cached": { args: migrate("one.jsonl") },
  "refusing 4 MB of brackets": { args: migrate("brackets.json"), status: 1 },
};
const THROUGHPUT = {
  "readline script": { args: ["script.mjs"] },
  "instar migrate": { args: migrate("orders.jsonl") },
  "with --workers 2": { args: migrate("orders.jsonl", "--workers", "2") },
};

fs.mkdirSync(path.join(ROOT, ".scratch"), { recursive: true });
const folder = fs.mkdtempSync(path.join(ROOT, ".scratch/bench-cli-"));
const at = (name) => path.join(folder, name);

async function run({ args, status = 0, clearsCache }) {
  const stale = ["usage.log", "out.jsonl", ...(clearsCache ? ["node_modules/.cache"] : [])];
  for (const name of stale) fs.rmSync(at(name), { recursive: true, force: true });
  // No other variable is passed: some slow Node's start, which would flatter the ratios.
  const options = { cwd: folder, encoding: "utf8", env: { NODE_OPTIONS: "-r ./usage.cjs" } };
  const start = performance.now();
  const result = spawnSync(process.execPath, args, options);
  const seconds = (performance.now() - start) / 1000;
  if (result.status !== status) throw new Error(result.stderr);

  const usages = fs.readFileSync(at("usage.log"), "utf8").trim().split("\n").map(JSON.parse);
  const cpu = usages.reduce((sum, each) => sum + each.userCPUTime + each.systemCPUTime, 0) / 1e6;
  const peak = Math.max(...usages.map(({ maxRSS }) => maxRSS * 1024));
  const hash = createHash("sha1");
  if (fs.existsSync(at("out.jsonl"))) {
    for await (const chunk of fs.createReadStream(at("out.jsonl"))) hash.update(chunk);
  }
  return { seconds, cpu, peak, digest: hash.digest("hex") };
}

/** Prints a table, and returns all runs. */
async function compare(contenders, roundCount) {
  const runs = new Map(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < roundCount; round++) {
    for (const [name, own] of runs) own.push(await run(contenders[name]));
  }
  const [baseline] = runs.values();
  const best = (own, key) => Math.min(...own.map((each) => each[key]));
  const rowOf = (own) => ({
    seconds: Number(best(own, "seconds").toFixed(2)),
    ratio: Number((best(own, "seconds") / best(baseline, "seconds")).toFixed(2)),
    "CPU seconds": Number(best(own, "cpu").toFixed(2)),
    "CPU ratio": Number((best(own, "cpu") / best(baseline, "cpu")).toFixed(2)),
    "peak MB": Math.round(Math.max(...own.map(({ peak }) => peak)) / 1e6),
  });
  console.table(Object.fromEntries([...runs].map(([name, own]) => [name, rowOf(own)])));
  return [...runs.values()].flat();
}

try {
  fs.mkdirSync(at("node_modules"));
  for (const [name, text] of Object.entries(FILES)) fs.writeFileSync(at(name), text);
  await pipeline(orders(), fs.createWriteStream(at("orders.jsonl")));

  console.log(`Node ${process.version}, ${os.availableParallelism()} cores`);
  await compare(START, rounds * 2);
  console.log(`${lineCount} lines, ${Math.round(fs.statSync(at("orders.jsonl")).size / 1e6)} MB`);
  const runs = await compare(THROUGHPUT, rounds);
  if (new Set(runs.map(({ digest }) => digest)).size > 1) throw new Error("The outputs differ.");
} finally {
  fs.rmSync(folder, { recursive: true });
}
