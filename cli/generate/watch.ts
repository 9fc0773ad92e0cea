import { setTimeout as sleep } from "node:timers/promises";
import type { LoadOptions, ParseCache } from "../shared/program.js";
import { Inputs } from "./inputs.js";
import { changesOf, generate } from "./run.js";

const MIN_PAUSE_MS = 200;

/** In a large project, pause this many times as long as a look at the disk takes. */
const PAUSE_RATIO = 20;

/** Generates now, and again whenever anything that the last run read has changed. */
export async function watch(configPath: string, say: (line: string) => void): Promise<never> {
  const cache: ParseCache = new Map();
  let lastStatus: string | undefined;
  for (;;) {
    const inputs = new Inputs();
    const { changes, status } = attempt(configPath, { system: inputs.system, cache });
    if (changes.length > 0 || status !== lastStatus) say([...changes, status].join("\n"));
    lastStatus = status;
    // A run that wrote saw the disk as it was before, so it would miss a return to that state.
    await (changes.length > 0 ? sleep(MIN_PAUSE_MS) : untilChanged(inputs));
  }
}

function attempt(configPath: string, options: LoadOptions): { changes: string[]; status: string } {
  const waiting = "Waiting for a fix.";
  try {
    const report = generate(configPath, options);
    const last = report.errors.length > 0 ? waiting : "Up to date. Watching for changes.";
    return {
      changes: changesOf(report),
      status: [...report.hints, ...report.errors, last].join("\n"),
    };
  } catch (error) {
    return { changes: [], status: `${(error as Error).message}\n${waiting}` };
  }
}

/** Polls, since file events are lost on network drives and in containers. */
async function untilChanged(inputs: Inputs): Promise<void> {
  for (let pause = MIN_PAUSE_MS; ;) {
    await sleep(pause);
    const start = performance.now();
    if (inputs.haveChanged()) return;
    pause = Math.max(MIN_PAUSE_MS, (performance.now() - start) * PAUSE_RATIO);
  }
}
