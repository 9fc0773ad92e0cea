import { setTimeout as sleep } from "node:timers/promises";
import { Programs } from "../../transformer/project/program.js";
import type { LoadOptions } from "../../transformer/project/projects.js";
import { ReadLog } from "../../transformer/project/reads.js";
import { recordReads } from "../../transformer/project/record.js";
import { changesOf, generate } from "./run.js";

const MIN_PAUSE_MS = 200;

/** In a large project, pause this many times as long as checking the disk takes. */
const PAUSE_RATIO = 20;

/** Generates now, and again whenever anything that the last run read has changed. */
export async function watch(configPath: string, say: (line: string) => void): Promise<never> {
  const programs = new Programs();
  const options: LoadOptions = { createProgram: (config) => programs.get(config) };
  let lastStatus: string | undefined;
  for (;;) {
    const log = new ReadLog();
    const { changes, status } = recordReads(log, () => attempt(configPath, options));
    if (changes.length > 0 || status !== lastStatus) say([...changes, status].join("\n"));
    lastStatus = status;
    // The log predates the run's own writes, so run again: undoing a write must count as a change.
    await (changes.length > 0 ? sleep(MIN_PAUSE_MS) : untilChanged(log));
  }
}

function attempt(configPath: string, options: LoadOptions): { changes: string[]; status: string } {
  const waiting = "Waiting for a fix.";
  try {
    const report = generate(configPath, options);
    const last = report.errors.length > 0 ? waiting : "Up to date. Watching for changes.";
    return {
      changes: changesOf(report),
      status: [...report.hints, ...report.warnings, ...report.errors, last].join("\n"),
    };
  } catch (error) {
    return { changes: [], status: `${(error as Error).message}\n${waiting}` };
  }
}

/** Polls, since file events are lost on network drives and in containers. */
async function untilChanged(log: ReadLog): Promise<void> {
  for (let pause = MIN_PAUSE_MS; ;) {
    await sleep(pause);
    const start = performance.now();
    if (!log.isCurrent()) return;
    pause = Math.max(MIN_PAUSE_MS, (performance.now() - start) * PAUSE_RATIO);
  }
}
