import type { Build } from "../load/types.js";
import type { Problem } from "../input/problem.js";
import type { Counters } from "./counters.js";
import type { RepairCounts } from "./repairs.js";

/** The settings that each worker gets at its start. */
export interface Task {
  readonly action: "migrate" | "validate";
  readonly build: Build;
  /** Whether the run goes on past a bad record, without it. */
  readonly rejects: boolean;
  readonly inPlace: boolean;
  /** Whether to migrate records that look migrated already. */
  readonly force: boolean;
  /** Only if progress is shown. */
  readonly counters: Counters | undefined;
}

export interface BatchResult {
  /** Without `rejects`, it stops at the first bad record. */
  readonly output: Uint8Array;
  /** The bad records, and those that a repair took data from, verbatim. */
  readonly rejected: Uint8Array;
  readonly changed: number;
  readonly unchanged: number;
  readonly repairs: RepairCounts;
  /** The records that are both in `output`, repaired, and in `rejected`. */
  readonly kept: readonly RecordPlace[];
  /** One per bad record. */
  readonly problems: readonly Problem[];
  /** A syntax error outside JSON Lines, after which we cannot tell where records begin. */
  readonly fatal: Problem | undefined;
}

export type RecordPlace = Pick<Problem, "line" | "index">;
