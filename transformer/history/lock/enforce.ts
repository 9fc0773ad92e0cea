import path from "node:path";
import type ts from "typescript";
import { describeBrand } from "../../ir/describe.js";
import { diagnostic, type Diagnostic } from "../../ir/diagnostics.js";
import type { Plan } from "../../ir/plan.js";
import type { Brand, Site } from "../../ir/shapes.js";
import { findDrift, type Drift } from "./drift.js";
import { LOCK_FILE, lockPathOf, readLock } from "./file.js";
import { LockError } from "./format.js";
import { isListed } from "./listed.js";
import type { LockedVersion } from "./restore.js";

/** After one of these errors the shapes are unreliable, so they are not compared with the lock. */
const MODEL_ERRORS: readonly Diagnostic["code"][] = [
  "no_strict_null_checks",
  "syntax_error",
  "bad_call",
  "not_a_model",
  "bad_version",
  "duplicate_version",
  "unlisted_model",
  "not_data",
  "open_type",
  "bad_tag",
];

export function hasValidModels({ diagnostics }: Plan): boolean {
  return !diagnostics.some(({ code }) => MODEL_ERRORS.includes(code));
}

export function isLockDiagnostic({ code }: Diagnostic): boolean {
  return code.startsWith("lock_");
}

/** Adds the differences from the program's lock file, if it has one, to a plan's diagnostics. */
export function enforceLock(program: ts.Program, plan: Plan): Plan {
  const file = lockPathOf(program);
  const found = file ? checkLock(program, file, plan) : [];
  // They come first: an edit to a released version is often the cause of the others.
  return found.length > 0 ? { ...plan, diagnostics: [...found, ...plan.diagnostics] } : plan;
}

function checkLock(program: ts.Program, file: string, plan: Plan): Diagnostic[] {
  const { site } = plan.definition;
  let lock: LockedVersion[] | undefined;
  try {
    lock = readLock(file);
  } catch (error) {
    if (error instanceof LockError) return [unreadable(error, site)];
    throw error;
  }
  if (!lock || !hasValidModels(plan)) return [];
  return [
    ...findDrift(lock, plan.models).map(drifted),
    ...findRemoved(program, file, lock, [plan]).map((brand) => removed(brand, site)),
  ];
}

/** The locked versions that neither these plans nor any other migrator lists. */
export function findRemoved(
  program: ts.Program,
  file: string,
  lock: readonly LockedVersion[],
  plans: readonly Plan[],
): LockedVersion[] {
  const types = plans.flatMap(({ definition }) => definition.types);
  const own = new Set(types.map(({ brand }) => describeBrand(brand)));
  return lock.filter(
    (each) => !own.has(describeBrand(each)) && !isListed(program, path.dirname(file), each),
  );
}

export function unreadable({ message }: LockError, site: Site): Diagnostic {
  return diagnostic("lock_unreadable", site, LOCK_FILE, "", message);
}

function drifted(drift: Drift): Diagnostic {
  const { site, path, text, breaking } = drift;
  const advice = breaking
    ? "This version is locked, and its stored data may no longer load. Run `instar bump` to " +
      "make the change a new version, or accept the risk with `instar lock --force`."
    : "This version is locked, but the change only accepts more. Record it with `instar lock`.";
  const code = breaking ? "lock_broken" : "lock_widened";
  return diagnostic(code, site, describeBrand(drift), path, `${text}. ${advice}`);
}

export function removed(brand: Brand, site: Site): Diagnostic {
  const problem =
    "this version is locked, but no migrator lists it, so its stored data can no longer load. " +
    "Put it back, or give it up with `instar lock --force`.";
  return diagnostic("lock_removed", site, describeBrand(brand), "", problem);
}
