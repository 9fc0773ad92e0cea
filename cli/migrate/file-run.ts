import { FileError, type Problem } from "./input/problem.js";
import type { Source } from "./input/source.js";
import type { Batch, Segment } from "./input/split.js";
import type { EarlierRejects } from "./output/earlier-rejects.js";
import type { Rejects } from "./output/rejects.js";
import type { Sink } from "./output/sinks.js";
import type { FileReport, Report } from "./report/report.js";
import { addRepairCounts, noRepairs } from "./records/repairs.js";
import type { BatchResult, Task } from "./records/task.js";

/** A segment once the workers are done with it, or the end of its file. */
export type Event =
  | Exclude<Segment, { kind: "batch" }>
  | { readonly kind: "batch"; readonly format: Batch["format"]; readonly result: BatchResult }
  | { readonly kind: "error"; readonly error: unknown }
  | { readonly kind: "end" };

export interface FileOutput {
  readonly sink: Sink;
  readonly rejects: Rejects | undefined;
}

/** Handles one file's events in order, and commits or discards its output. */
export class FileRun {
  /** Set when the file has failed and the rest of it is not to be read. */
  isAbandoned = false;
  private failed = false;
  private hasRejected = false;
  /** Set while the file's rejects repeat an earlier run's. They are appended only if it is written. */
  private repeated: EarlierRejects | undefined;
  private readonly counts = { changed: 0, unchanged: 0, bad: 0, repairs: noRepairs() };

  constructor(
    readonly source: Source,
    private readonly task: Task,
    private readonly output: FileOutput,
    private readonly report: Report,
  ) {
    // What comes from a pipe cannot be read again, so it is never a repeat.
    if (source.input.size !== undefined) this.repeated = output.rejects?.earlier();
  }

  async handle(event: Event): Promise<void> {
    try {
      if (!this.isAbandoned) await this.apply(event);
    } catch (error) {
      this.abandon(problemOf(error, event.kind === "error" ? "read" : "write"));
    }
    if (event.kind !== "end") return;
    this.output.sink.discard();
    const isRepeat = this.repeated?.isMatched ?? false;
    this.report.addFile({
      file: this.source.input.name,
      status: this.status(),
      isRepeat,
      ...this.counts,
    });
  }

  private async apply(event: Event): Promise<void> {
    switch (event.kind) {
      case "opening":
      case "closing":
        if (!this.failed) await this.output.sink.write(event.bytes, false);
        return;
      case "overflow":
        if (!event.problem) return this.reject(event.bytes);
        this.addBad(event.problem);
        return this.task.rejects ? this.reject(event.bytes) : this.abandon();
      case "batch":
        return this.applyBatch(event.format, event.result);
      case "error":
        throw event.error;
      case "end":
        return this.finish();
    }
  }

  private async applyBatch(format: Batch["format"], result: BatchResult): Promise<void> {
    const { counts, failed } = this;
    let bytes = Buffer.from(result.output.buffer, result.output.byteOffset, result.output.length);
    if (format === "array" && counts.changed + counts.unchanged === 0) {
      // The elements before this one were rejected.
      bytes = Buffer.from(bytes.toString().replace(/^\s*, ?/, ""));
    }
    counts.changed += result.changed;
    counts.unchanged += result.unchanged;
    addRepairCounts(counts.repairs, result.repairs);
    for (const problem of result.problems) this.addBad(problem);
    if (result.fatal) return this.abandon(result.fatal);
    for (const place of result.kept) this.report.addKeptOriginal(this.source.input.name, place);
    this.reject(result.rejected);
    if (!failed) await this.output.sink.write(bytes, format === "jsonl");
  }

  private async finish(): Promise<void> {
    const { changed, unchanged, bad } = this.counts;
    // A wrong --model, or a second run, must not empty a file.
    if (bad > 0 && changed + unchanged === 0) this.failed = true;
    if (!this.failed) this.appendRepeated();
    this.output.rejects?.sync();
    if (this.status() === "migrated" || (!this.failed && !this.task.inPlace)) {
      await this.output.sink.commit();
    }
  }

  private status(): FileReport["status"] {
    if (this.failed) return "failed";
    if (this.task.action === "validate") return "valid";
    return this.counts.changed + this.counts.bad > 0 ? "migrated" : "unchanged";
  }

  private reject(bytes: Uint8Array): void {
    if (bytes.length === 0 || this.repeated?.take(bytes)) return;
    this.appendRepeated();
    this.append(bytes);
  }

  private appendRepeated(): void {
    const { repeated } = this;
    this.repeated = undefined;
    for (const bytes of repeated?.taken() ?? []) this.append(bytes);
  }

  private append(bytes: Uint8Array): void {
    // An earlier file may have failed half-way through a record, whose line `sync` ends.
    if (!this.hasRejected) this.output.rejects?.sync();
    this.hasRejected = true;
    this.output.rejects?.append(bytes, this.source.input.mode);
  }

  private addBad(problem: Problem): void {
    this.counts.bad++;
    this.failed ||= !this.task.rejects;
    this.report.addProblem(this.source.input.name, problem);
  }

  private abandon(problem?: Problem): void {
    [this.failed, this.isAbandoned] = [true, true];
    this.source.stop();
    if (problem) this.report.addProblem(this.source.input.name, problem);
  }
}

/** Rethrows an error that should stop the whole run. */
function problemOf(error: unknown, activity: "read" | "write"): Problem {
  if (error instanceof FileError) return error.problem;
  const { syscall, message } = error as NodeJS.ErrnoException;
  if (syscall === undefined) throw error;
  return { code: `${activity}_failed`, message: `Could not ${activity}: ${message}.` };
}
