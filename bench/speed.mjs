// Times every contender on every workload, each in a process of its own, and prints the ratios.
import { workloads } from "./dist/workloads.js";
import { median, short, table } from "./report.mjs";
import { timeInProcess } from "./time-in-process.mjs";

const CONTENDERS = ["instar", "verzod", "zod", "typia", "spreads", "limit", "plain"];
const ROUNDS = 3;

const moduleOf = (contender) =>
  contender === "plain" ? "plain/contenders/instar" : `contenders/${contender}`;
const measure = (contender, ...rest) => timeInProcess(moduleOf(contender), ...rest);

/** The contenders take turns, so that a slow spell of the machine falls on all of them. */
function row(workload) {
  const { output } = measure("instar", workload);
  const rounds = Array.from({ length: ROUNDS }, () =>
    CONTENDERS.map((contender) => measure(contender, workload, { output }).microseconds),
  );
  const [ours, ...others] = CONTENDERS.map((_, i) => median(rounds.map((round) => round[i])));
  return [`(${workload})`, `${short(ours)} µs`, ...others.map((time) => `${short(time / ours)}×`)];
}

function growth(workload) {
  const ratios = (contender) => {
    const rounds = Array.from({ length: ROUNDS }, () =>
      [1, 10].map((size) => measure(contender, workload, { size })),
    );
    return (key) => `${short(median(rounds.map(([small, large]) => large[key] / small[key])))}×`;
  };
  const [ours, limit] = [ratios("instar"), ratios("limit")];
  return [`(${workload})`, ours("microseconds"), limit("microseconds"), ours("bytes")];
}

console.log(`Node ${process.versions.node}: instar's time, and the others' as multiples of it\n`);
table(["Workload", ...CONTENDERS], Object.keys(workloads).map(row));
table(["10× the data", "Time", "The limit's time", "Memory"], ["a", "c", "d"].map(growth));
