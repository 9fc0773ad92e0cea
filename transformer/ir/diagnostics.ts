import type { Site } from "./shapes.js";

/** The numbers are public: users search for them. docs/diagnostics.md explains each. */
export const DIAGNOSTIC_CODES = {
  no_strict_null_checks: 91001,
  bad_call: 91002,
  not_a_model: 91003,
  bad_version: 91004,
  duplicate_version: 91005,
  unlisted_model: 91006,
  not_data: 91007,
  open_type: 91008,
  bad_tag: 91009,
  bad_alias: 91010,
  missing_step: 91011,
  unknown_step: 91012,
  unreadable_step: 91013,
  promise_returned: 91014,
  no_route: 91015,
  left_behind: 91016,
  unknown_key: 91017,
  wrong_model: 91018,
  version_unknown: 91019,
  ambiguous_union: 91020,
  half_migrated: 91021,
  merged_literal: 91022,
  syntax_error: 91023,
  unproven_version: 91024,
  wrong_version: 91025,
  lost_field: 91026,
  lock_unreadable: 91030,
  lock_broken: 91031,
  lock_widened: 91032,
  lock_removed: 91033,
  version_inserted: 91034,
  version_unlisted: 91035,
  todo_left: 91036,
  enum_unnumbered: 91037,
  bad_repair: 91040,
} as const;

export interface Diagnostic {
  readonly code: keyof typeof DIAGNOSTIC_CODES;
  readonly message: string;
  readonly site: Site;
  /**
   * By default, an error. `"strict"` is an error under the plugin's `strict` and a warning without
   * it: the level of every problem that an earlier release let through.
   */
  readonly level?: "strict" | "warning";
}

/** Gives `User "1.0.0 -> 2.0.0", at address.zip: problem. Fix.` */
export function diagnostic(
  code: Diagnostic["code"],
  site: Site,
  subject: string,
  path: string,
  problem: string,
): Diagnostic {
  const place = path === "" ? "" : `, at ${path.replace(/^\./, "")}`;
  return { code, site, message: `${subject}${place}: ${problem}` };
}

export function stepName({ model, key }: { model: string; key: string }): string {
  return `${model} ${JSON.stringify(key)}`;
}
