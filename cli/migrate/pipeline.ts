import path from "node:path";
import { Readable } from "node:stream";
import { Piscina } from "piscina";
import { Failure } from "../shared/errors.js";
import type { Input } from "./input/inputs.js";
import { Source, type ReadOptions } from "./input/source.js";
import type { Batch, Segment } from "./input/split.js";
import { FileRun, type Event, type FileOutput } from "./file-run.js";
import type { Progress } from "./report/progress.js";
import type { Report } from "./report/report.js";
import type { BatchResult, Task } from "./records/task.js";

export interface RunOptions extends ReadOptions {
  readonly workers: number;
  readonly progress: Progress | undefined;
  readonly outputOf: (source: Source) => FileOutput;
}

/** An event, or a batch that still has to go through a worker. */
type Job = readonly [FileRun, Segment | Exclude<Event, { kind: "batch" }>];

/**
 * Streams the inputs through the workers. This thread only reads and writes, in order, so the
 * user's code can neither hold up a signal nor end the process.
 */
export async function runFiles(
  inputs: readonly Input[],
  task: Task,
  options: RunOptions,
  report: Report,
): Promise<void> {
  const pool = createPool(task, options.workers);
  let reading: Source | undefined;

  async function* read(): AsyncGenerator<Job> {
    for (const input of inputs) {
      const source = (reading = new Source(input));
      const run = new FileRun(source, task, options.outputOf(source), report);
      try {
        for await (const segment of source.segments(options)) {
          if (run.isAbandoned) break;
          yield [run, segment];
        }
      } catch (error) {
        yield [run, { kind: "error", error }];
      }
      yield [run, { kind: "end" }];
    }
  }

  async function work([run, job]: Job): Promise<[FileRun, Event]> {
    if (job.kind !== "batch") return [run, job];
    return [run, { kind: "batch", format: job.batch.format, result: await pool.run(job.batch) }];
  }

  try {
    await pool.run();
    // Twice the workers, so that each finds its next batch waiting.
    const events = Readable.from(read(), { highWaterMark: 1 }).map(work, {
      concurrency: options.workers * 2,
    }) as AsyncIterable<[FileRun, Event]>;
    for await (const [run, event] of events) {
      options.progress?.setSource(run.source);
      await run.handle(event);
      if (event.kind === "end") options.progress?.finishFile();
    }
  } finally {
    reading?.stop();
    await pool.destroy();
  }
}

interface Pool {
  /** With no batch, waits for the migrator to load. */
  run(batch?: Batch): Promise<BatchResult>;
  destroy(): Promise<void>;
}

function createPool(task: Task, workers: number): Pool {
  const piscina = new Piscina<Batch | undefined, BatchResult>({
    filename: path.join(__dirname, "records/worker.js"),
    workerData: task,
    minThreads: workers,
    maxThreads: workers,
    // Waiting with atomics would stop the timers and sockets of async steps between batches.
    atomics: "disabled",
    recordTiming: false,
    resourceLimits: { stackSizeMb: 32, maxYoungGenerationSizeMb: 6 },
  });
  let crash: Error | undefined;
  piscina.on("error", (error: Error) => (crash ??= error));
  return {
    async run(batch) {
      // Small buffers share their memory with others, and cannot be transferred.
      const owned = batch && batch.bytes.length === batch.bytes.buffer.byteLength;
      const transferList = owned ? [batch.bytes.buffer as ArrayBuffer] : [];
      const result = await piscina
        .run(batch, { transferList })
        .catch((error: Error) => void (crash ??= error));
      if (crash) throw new Failure(`The migrator stopped: ${crash.message}`);
      return result!;
    },
    destroy: () => piscina.destroy(),
  };
}
