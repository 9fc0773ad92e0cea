// node --expose-gc measure.mjs MODULE WORKLOAD SIZE
// Times one contender on one workload, in this process alone.
import { createHash } from "node:crypto";
import { Bench } from "tinybench";
import { workloads as everyday } from "./dist/everyday/data.js";
import { workloads } from "./dist/workloads.js";

const [module, name, size] = process.argv.slice(2);
const { model, make } = workloads[name] ?? everyday[name];
const migrate = (await import(module)).default[model];
const data = JSON.parse(JSON.stringify(make(Number(size))));

// Kept where the engine cannot see that it is unused, or it would skip the work.
globalThis.result = migrate(data);

function repeat(count) {
  for (let i = 0; i < count; i++) globalThis.result = migrate(data);
}

/** Calls per sample: enough for 2 ms, so that a sample includes its share of garbage collection. */
function calibrate() {
  for (let count = 1; ; count *= 2) {
    const start = performance.now();
    repeat(count);
    if (performance.now() - start > 2) return count;
  }
}

/** The heap that one result holds. */
function retained() {
  const heapUsed = () => (globalThis.gc(), process.memoryUsage().heapUsed);
  const before = heapUsed();
  const results = Array.from({ length: 30 }, () => migrate(data));
  return (heapUsed() - before) / results.length;
}

/** The same for equal data, in whatever order its keys are. */
function digest(value) {
  const sorted = (_, each) =>
    each?.constructor === Object ? Object.fromEntries(Object.entries(each).sort()) : each;
  const marked = (key, each) => (each === undefined ? "(undefined)" : sorted(key, each));
  return createHash("sha256").update(JSON.stringify(value, marked)).digest("hex");
}

const output = digest(globalThis.result);
const expected = process.env.EXPECTED_OUTPUT ?? output;
if (output !== expected)
  throw new Error(`${module} gives another result than instar on (${name}).`);

for (const end = performance.now() + 300; performance.now() < end;) calibrate();
const count = calibrate();
const bench = new Bench({ time: 500, iterations: 10, warmup: false, throws: true });
const [task] = bench.add(name, () => repeat(count)).runSync();
const microseconds = (task.result.latency.p50 * 1000) / count;
console.log(JSON.stringify({ output, microseconds, bytes: retained() }));
