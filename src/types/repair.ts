import type { Path } from "./error.js";

/** One place where the result does not hold what was stored. */
export interface Repair {
  /** Through the input. For `overwritten_key`, to where the steps had put the value. */
  readonly path: Path;
  readonly kind: RepairKind;
  /** What was stored there, or `undefined` if nothing was. */
  readonly original: unknown;
}

export type RepairKind =
  "default" | "fallback" | "drop_invalid" | "repair" | "date_precision" | "overwritten_key";

/** Whether saving the result over the input would lose something. Filling a gap does not. */
export function isLossy({ original }: Repair): boolean {
  return original !== undefined;
}
