import type { Problem } from "../input/problem.js";
import { addRepairCounts, noRepairs, type RepairCounts } from "../records/repairs.js";
import { type RecordPlace, type Task } from "../records/task.js";
import { say } from "../../shared/text.js";
import { grouped, plural } from "./words.js";

interface Counts {
  readonly changed: number;
  readonly unchanged: number;
  readonly bad: number;
  readonly repairs: RepairCounts;
}

export interface FileReport extends Counts {
  readonly file: string;
  readonly status: "migrated" | "unchanged" | "valid" | "failed";
  /** Whether it failed with rejects that an earlier run has appended already. */
  readonly isRepeat: boolean;
}

export interface ReportOptions {
  readonly json: boolean;
  /** Whether standard output carries data, and so cannot take the report. */
  readonly dataOnStdout: boolean;
  readonly dryRun: boolean;
  readonly rejects: string | undefined;
}

/** How many problems are listed. The rest are only counted. */
const LISTED = { terminal: 50, json: 10_000 };

const KEPT = "Repaired with loss of data. It is in the output, and its original among the rejects.";

/** Tells the user what happens: problems as they come, and a summary. */
export class Report {
  readonly files: FileReport[] = [];
  private readonly problems: (Problem & { file: string })[] = [];
  private problemCount = 0;
  private readonly keptOriginals: (RecordPlace & { file: string })[] = [];
  private keptCount = 0;
  private readonly limit: number;

  constructor(
    private readonly task: Task,
    private readonly options: ReportOptions,
  ) {
    const { isTTY } = process.stderr;
    this.limit = options.json ? LISTED.json : isTTY ? LISTED.terminal : Infinity;
  }

  get ok(): boolean {
    return this.problemCount === 0;
  }

  addProblem(file: string, problem: Problem): void {
    if (this.problemCount++ >= this.limit) return;
    if (this.options.json) this.problems.push({ file, ...problem });
    else sayAt(file, problem);
  }

  /** Tells these records from the bad ones in the rejects file, so that none is added twice. */
  addKeptOriginal(file: string, place: RecordPlace): void {
    if (this.keptCount++ >= this.limit) return;
    if (this.options.json) this.keptOriginals.push({ file, ...place });
    else sayAt(file, { ...place, message: KEPT });
  }

  addFile(report: FileReport): void {
    this.files.push(report);
    if (report.status === "failed" && this.task.action === "migrate" && !this.options.json) {
      say(`${report.file} was not migrated.`);
    }
  }

  summarise(): void {
    const { json, dataOnStdout } = this.options;
    const unlisted = Math.max(0, this.problemCount - this.limit);
    if (!json) {
      if (unlisted > 0) say(`${plural(unlisted, "more problem")}; --json lists them.`);
      return say(this.task.action === "migrate" ? this.migrated() : this.validated());
    }
    const { action, build } = this.task;
    const report = {
      ok: this.ok,
      model: build.model,
      ...(action === "migrate" && { to: build.to, dryRun: this.options.dryRun }),
      ...this.tally(total(this.files)),
      files: this.files.map(({ file, status, ...rest }) => ({ file, status, ...this.tally(rest) })),
      problems: this.problems,
      unlistedProblems: unlisted,
      ...(this.keptCount > 0 && { keptOriginals: this.keptOriginals }),
    };
    (dataOnStdout ? process.stderr : process.stdout).write(`${JSON.stringify(report, null, 2)}\n`);
  }

  private tally({ changed, unchanged, bad, repairs }: Counts): object {
    const records = changed + unchanged + bad;
    const { byKind, lossy } = repairs;
    const count = repairTotal(repairs);
    return {
      records,
      ...(this.task.action === "migrate" && { changed, unchanged }),
      bad,
      ...(count > 0 && { repairs: count, lossyRepairs: lossy, repairsByKind: byKind }),
    };
  }

  private migrated(): string {
    const { dryRun, rejects } = this.options;
    const { model, to } = this.task.build;
    const done = this.files.filter(({ status }) => status !== "failed");
    const failed = this.files.length - done.length;
    const { changed, unchanged } = total(done);
    const { bad, repairs } = total(this.files);
    const repeated = total(this.files.filter(({ isRepeat }) => isRepeat)).bad;
    const originals = rejects !== undefined && repairs.lossy > 0;
    const where = rejects === undefined ? "" : dryRun ? ` for ${rejects}` : ` added to ${rejects}`;
    return sentence([
      `${dryRun ? "Would migrate" : "Migrated"} ${plural(changed, "record")} to ${model} ${to}`,
      unchanged > 0 && `${plural(unchanged, "record")} needed no change`,
      describeRepairs(repairs),
      originals && `the records that lose data ${dryRun ? "would be" : "are"} also in ${rejects}`,
      bad > repeated && plural(bad - repeated, "bad record") + where,
      repeated > 0 && `${plural(repeated, "bad record")} in ${rejects} already`,
      failed > 0 && `${failed} of ${plural(this.files.length, "file")} failed`,
      dryRun && "nothing was written",
    ]);
  }

  private validated(): string {
    const { unchanged, bad, repairs } = total(this.files);
    const failed = this.files.filter(({ status }) => status === "failed").length;
    const files = plural(this.files.length, "file");
    const valid = plural(unchanged, `valid ${this.task.build.model} record`);
    return sentence([
      failed === 0 ? `${valid} in ${files}` : valid,
      describeRepairs(repairs),
      failed > 0 && `${plural(bad, "bad record")}; ${failed} of ${files} failed`,
    ]);
  }
}

function sayAt(file: string, { line, column, index, message }: Omit<Problem, "code">): void {
  const place = [file, line, column].filter((part) => part !== undefined).join(":");
  say(`${place}: ${index === undefined ? "" : `index ${index}: `}${message}`);
}

function total(files: readonly FileReport[]): Counts {
  const sum = (key: "changed" | "unchanged" | "bad"): number =>
    files.reduce((all, file) => all + file[key], 0);
  const repairs = files.reduce((all, file) => addRepairCounts(all, file.repairs), noRepairs());
  return { changed: sum("changed"), unchanged: sum("unchanged"), bad: sum("bad"), repairs };
}

function repairTotal({ byKind }: RepairCounts): number {
  return Object.values(byKind).reduce((sum, count) => sum + count, 0);
}

/** Such as `3 repairs (2 default, 1 fallback), 1 with loss of data`. */
function describeRepairs(repairs: RepairCounts): string | false {
  const kinds = Object.entries(repairs.byKind).map(([kind, count]) => `${grouped(count)} ${kind}`);
  const loss = repairs.lossy > 0 ? `, ${grouped(repairs.lossy)} with loss of data` : "";
  return (
    kinds.length > 0 && `${plural(repairTotal(repairs), "repair")} (${kinds.join(", ")})${loss}`
  );
}

function sentence(clauses: readonly (string | false)[]): string {
  return `${clauses.filter(Boolean).join("; ")}.`;
}
