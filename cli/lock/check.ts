import { existsSync } from "node:fs";
import type { Diagnostic } from "../../transformer/ir/diagnostics.js";
import {
  findRemoved,
  hasValidModels,
  removed,
  unreadable,
} from "../../transformer/history/lock/enforce.js";
import { lockPathOf, readLock } from "../../transformer/history/lock/file.js";
import { LockError } from "../../transformer/history/lock/format.js";
import type { LockedVersion } from "../../transformer/history/lock/restore.js";
import { findStaleFiles } from "../generate/stale.js";
import { toProblems, type Problem } from "../shared/problems.js";
import { assertCompiles, loadProject, type Project } from "../shared/project.js";
import type { ModelVersion, ProjectOptions } from "../shared/types.js";
import { without } from "../shared/versions.js";
import { findWarnings } from "./warnings.js";

export interface CheckReport {
  /** Whether there are no problems. */
  readonly ok: boolean;
  readonly problems: readonly Problem[];
  /** They do not affect `ok`. */
  readonly warnings: readonly Problem[];
  /** The absolute path of the lock file, or `null` if the project has none. */
  readonly lockFile: string | null;
  /** The versions that the lock file does not hold yet. They are free to change. */
  readonly unlocked: readonly ModelVersion[];
  /** The locked versions that only another tsconfig of the same folder covers. */
  readonly unchecked: readonly ModelVersion[];
}

/** Finds diagnostics, drift from the lock file, and stale generated files. It writes nothing. */
export function check({ project: config }: ProjectOptions = {}): CheckReport {
  const project = loadProject(config);
  const lockFile = lockPathOf(project.program)!;
  const { diagnostics, lock, unlocked, unchecked } = inspectLock(project, lockFile);
  const problems = [
    ...toProblems(project, diagnostics),
    ...toProblems(project, ownDiagnostics(project)),
    ...findStaleFiles(project).map((stale) => ({ code: "stale", ...stale })),
  ];
  // A project with no migrator is a usage error, unless it has removed versions or stale files.
  if (problems.length === 0) assertCompiles(project);
  return {
    ok: problems.length === 0,
    problems,
    warnings: findWarnings(project, lock),
    lockFile: existsSync(lockFile) ? lockFile : null,
    unlocked,
    unchecked,
  };
}

/** Leaves out errors about the whole lock file: `inspectLock` reports those once. */
function ownDiagnostics({ migrators }: Project): Diagnostic[] {
  return migrators
    .flatMap(({ plan }) => plan.diagnostics)
    .filter(({ code }) => code !== "lock_removed" && code !== "lock_unreadable");
}

function inspectLock(
  { program, migrators }: Project,
  file: string,
): Pick<CheckReport, "unlocked" | "unchecked"> & {
  diagnostics: Diagnostic[];
  lock: LockedVersion[];
} {
  const site = { file, start: 0, length: 0 };
  const nothing = { diagnostics: [], lock: [], unlocked: [], unchecked: [] };
  let lock: LockedVersion[];
  try {
    lock = readLock(file) ?? [];
  } catch (error) {
    if (error instanceof LockError) return { ...nothing, diagnostics: [unreadable(error, site)] };
    throw error;
  }
  const plans = migrators.map(({ plan }) => plan);
  if (!plans.every(hasValidModels)) return nothing;

  const listed = plans.flatMap(({ definition }) => definition.types.map(({ brand }) => brand));
  const gone = findRemoved(program, file, lock, plans);
  return {
    diagnostics: gone.map((brand) => removed(brand, site)),
    lock,
    unlocked: without(listed, lock),
    unchecked: without(lock, [...listed, ...gone]),
  };
}
