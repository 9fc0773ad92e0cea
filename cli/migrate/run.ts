import { buildModel } from "./load/index.js";
import { findInputs } from "./input/inputs.js";
import type { Source } from "./input/source.js";
import { discardOnExit } from "./output/atomic-file.js";
import { outPathOf, planDestinations, type OutputFlags } from "./output/destinations.js";
import { Rejects } from "./output/rejects.js";
import { BrokenPipe, NO_SINK, fileSink, stdoutSinks } from "./output/sinks.js";
import type { FileOutput } from "./file-run.js";
import type { DataFlags } from "./flags.js";
import { runFiles } from "./pipeline.js";
import { Report } from "./report/report.js";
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
  const build = await buildModel({ project, model, from, to, context, runsSteps });

  const writes = runsSteps && !dryRun;
  const dataOnStdout = writes && destinations.toStdout;
  const toStdout = stdoutSinks();
  const rejects = writes && destinations.rejects ? new Rejects(destinations.rejects) : undefined;
  const outputOf = (source: Source): FileOutput => {
    const target = destinations.files.get(source.input);
    const sink = dataOnStdout ? toStdout() : writes && target ? fileSink(target, source) : NO_SINK;
    return { sink, inPlace, rejects };
  };

  const task: Task = { action, build, force, rejects: destinations.rejects !== undefined };
  const reportOptions = { json, dataOnStdout, dryRun, rejects: flags.rejects };
  const report = new Report(task, inputs.files, reportOptions);
  const options = { format, maxRecordSize, nesting: build.nesting, workers, outputOf };
  discardOnExit();
  // Keep migrating if standard error is closed.
  process.stderr.on("error", () => {});
  try {
    await runFiles(inputs.files, task, options, report);
    report.summarise();
  } catch (error) {
    report.clear();
    if (!(error instanceof BrokenPipe)) throw error;
  }
  if (!report.ok) process.exitCode = 1;
}
