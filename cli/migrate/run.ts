import { isatty } from "node:tty";
import { say } from "../shared/text.js";
import { buildModel } from "./load/index.js";
import { findInputs } from "./input/inputs.js";
import type { Source } from "./input/source.js";
import { outPathOf, planDestinations, type OutputFlags } from "./output/destinations.js";
import { Rejects } from "./output/rejects.js";
import { BrokenPipe, NO_SINK, fileSink, stdoutSinks } from "./output/sinks.js";
import type { FileOutput } from "./file-run.js";
import type { DataFlags } from "./flags.js";
import { runFiles } from "./pipeline.js";
import { createCounters } from "./records/counters.js";
import { NOTHING_WRITTEN, describeInterruption } from "./report/interruption.js";
import { Progress } from "./report/progress.js";
import { Report } from "./report/report.js";
import { StatusLine } from "./report/status-line.js";
import { cleanUpOnExit } from "./signals.js";
import type { Task } from "./records/task.js";

export interface MigrateFlags extends DataFlags, OutputFlags {
  readonly to?: string;
  readonly context?: string;
  readonly dryRun?: boolean;
  readonly force?: boolean;
}

/** Validating is a migration that runs no step and writes nothing. */
export async function runCommand(
  action: Task["action"],
  names: readonly string[],
  flags: MigrateFlags,
): Promise<void> {
  const { project, model, from, to, context, format, maxRecordSize, workers } = flags;
  const { dryRun = false, force = false, inPlace = false, json = false } = flags;
  const inputs = findInputs(names, outPathOf(flags) !== undefined);
  const destinations = planDestinations(inputs, flags);
  const runsSteps = action === "migrate";
  const writes = runsSteps && !dryRun;
  const dataOnStdout = writes && destinations.toStdout;
  const rejects = writes && destinations.rejects ? new Rejects(destinations.rejects) : undefined;

  const status = StatusLine.open();
  let started: Report | undefined = undefined;
  cleanUpOnExit(() => {
    status?.hide();
    if (!started || !writes) return NOTHING_WRITTEN;
    const state = { inputs: inputs.files, finished: started.files, destinations, inPlace };
    return describeInterruption({ ...state, hasRejected: rejects?.hasRecords ?? false });
  });
  // Keep migrating if standard error is closed.
  process.stderr.on("error", () => {});

  const showSpinner = (): void => status?.showSpinner(`Compiling ${model}`);
  const request = { project, model, from, to, context, runsSteps };
  const build = await buildModel(request, showSpinner).finally(() => status?.hide());
  say(build.warnings);

  const toStdout = stdoutSinks();
  const outputOf = (source: Source): FileOutput => {
    const target = destinations.files.get(source.input);
    const sink = dataOnStdout ? toStdout() : writes && target ? fileSink(target, source) : NO_SINK;
    return { sink, rejects };
  };
  // A bar would overwrite records that the terminal shows, or that the user types.
  const sharesTerminal = (dataOnStdout && isatty(1)) || (names.includes("-") && isatty(0));
  const counters = status && !sharesTerminal ? createCounters() : undefined;
  const progress = counters && new Progress(inputs.files, counters);
  if (progress) status?.show((columns) => progress.render(columns));

  const keepsRejects = flags.rejects !== undefined;
  const task: Task = { action, build, force, inPlace, rejects: keepsRejects, counters };
  const report = (started = new Report(task, {
    json,
    dataOnStdout,
    dryRun,
    rejects: flags.rejects,
  }));
  const options = { format, maxRecordSize, nesting: build.nesting, workers, outputOf, progress };
  try {
    await runFiles(inputs.files, task, options, report).finally(() => status?.hide());
    report.summarise();
  } catch (error) {
    if (!(error instanceof BrokenPipe)) throw error;
  }
  if (!report.ok) process.exitCode = 1;
}
