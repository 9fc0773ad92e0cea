// Times instar against Zod 4 and spreads, on data and steps as applications have them.
import { workloads } from "./dist/everyday/data.js";
import { short, table } from "./report.mjs";
import { timeInProcess } from "./time-in-process.mjs";

/** The best round counts: on a shared machine, noise only ever adds time. */
const ROUNDS = 4;

function row(workload) {
  const rounds = Array.from({ length: ROUNDS }, () => {
    const { output, microseconds } = timeInProcess("everyday/instar", workload);
    return [microseconds, timeInProcess("everyday/zod", workload, { output }).microseconds];
  });
  const [ours, theirs] = [0, 1].map((i) => Math.min(...rounds.map((round) => round[i])));
  return [workload, `${short(ours)} µs`, `${short(theirs / ours)}×`];
}

console.log(`Node ${process.versions.node}: instar's time, and Zod's as a multiple of it\n`);
table(["Case", "instar", "Zod 4 and spreads"], Object.keys(workloads).map(row));
