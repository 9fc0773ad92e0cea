import { formatPath } from "../../../src/engine/failures.js";
import { isLossy, type Repair, type RepairKind } from "../../../src/types/repair.js";
import { JsonError } from "../json/tree.js";

export interface RepairCounts {
  readonly byKind: Partial<Record<RepairKind, number>>;
  /** Those that leave out something that was stored. */
  lossy: number;
}

export function noRepairs(): RepairCounts {
  return { byKind: {}, lossy: 0 };
}

export function countRepairs(counts: RepairCounts, repairs: readonly Repair[]): void {
  for (const repair of repairs) {
    counts.byKind[repair.kind] = (counts.byKind[repair.kind] ?? 0) + 1;
    if (isLossy(repair)) counts.lossy++;
  }
}

export function addRepairCounts(counts: RepairCounts, more: RepairCounts): RepairCounts {
  for (const kind of Object.keys(more.byKind) as RepairKind[]) {
    counts.byKind[kind] = (counts.byKind[kind] ?? 0) + more.byKind[kind]!;
  }
  counts.lossy += more.lossy;
  return counts;
}

const LOSSES: Record<RepairKind, string> = {
  default: "@default would replace the value",
  fallback: "@fallback would replace the value",
  drop_invalid: "@dropInvalid would drop the element",
  repair: "a repair function would replace the value",
  date_precision: "the date would lose its digits past the millisecond",
  overwritten_key: "a step would overwrite the undeclared key",
};

/** Throws if a repair loses data. `--force` is the user's consent to overwriting keys. */
export function assertLossless(repairs: readonly Repair[], force: boolean): void {
  const lossy = repairs.find(
    (each) => isLossy(each) && !(force && each.kind === "overwritten_key"),
  );
  if (!lossy) return;
  const { kind, path } = lossy;
  const message =
    `A repair loses data at ${formatPath(path)}: ${LOSSES[kind]}. ` +
    "Pass --rejects to keep the original record, or use --out.";
  throw new JsonError("lossy_repair", message, { path });
}
