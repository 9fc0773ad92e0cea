/** Where a reader turns to the interpreter for one part of a value, and then goes on. */
import type { LayoutId, Reading } from "../../types/compiled.js";
import type { RepairKind } from "../../types/repair.js";
import { isNever } from "../../engine/foreign-values.js";
import { traverse, visit } from "../../engine/interpreter.js";
import type { Outcome, Pass, Place } from "../../engine/pass.js";
import { visitOr } from "../../engine/repairs.js";
import { isObject } from "../../engine/values.js";
import type { ReadingState } from "./reading.js";

/**
 * Reads what has no compiled reader: a union with no discriminant, a `Map`, an instance of a class.
 * With `isChild`, the value may be an older version.
 */
export function readByLayout(
  value: unknown,
  depth: number,
  reading: ReadingState,
  layout: LayoutId,
  isChild: boolean,
): unknown {
  const outcome = interpretPart(value, depth, reading, layout, isChild);
  if (outcome.faults > 0) return undefined;
  const { repairs, upgrades } = outcome;
  // Upgrades need their whole path, and a `repair` function may be nearer than the repairs made.
  if (upgrades.length > 0 || (repairs.length > 0 && reading.scope.repairModel)) {
    reading.abandoned = true;
    return undefined;
  }
  for (const { path, kind, original } of repairs) {
    const inner = path.slice(Number(isChild)).reverse();
    reading.notes.push({ path: inner, slots: [], value: original, kind });
  }
  return outcome.value;
}

/**
 * Whether a value that its reader refused may be dropped or replaced. If so, its notes, from
 * `first` on, give way to one for that repair.
 */
export function discard(
  value: unknown,
  depth: number,
  reading: ReadingState,
  layout: LayoutId,
  first: number,
  kind: RepairKind,
): boolean {
  if (!reading.decodes || reading.abandoned || reading.scope.repairModel) return false;
  if (isObject(value)) {
    // A reader stops at the first fault, and another release's data may lie beyond it.
    reading.abandoned = true;
    if (isNever(reading.scope.layouts[layout]!)) return false;
    interpretPart(value, depth, reading, layout, true, (pass, place) =>
      visitOr(pass, place, () => (reading.abandoned = false)),
    );
    if (reading.abandoned) return false;
  }
  reading.notes.length = first;
  reading.notes.push({ path: [], slots: [], value, kind });
  return true;
}

export function noteDefault({ notes }: Reading): void {
  notes.push({ path: [], slots: [], value: undefined, kind: "default" });
}

function interpretPart(
  value: unknown,
  depth: number,
  { scope: whole, purpose, run }: ReadingState,
  id: LayoutId,
  isChild: boolean,
  begin: (pass: Pass, place: Place) => void = visit,
): Outcome {
  // A `repair` function is left to the pass over the whole value, so that it is called only once.
  const scope = whole.repairModel ? { ...whole, repairModel: undefined } : whole;
  const at = isChild ? { key: "", parent: undefined } : undefined;
  return traverse({ scope, purpose, run, trials: new Map() }, (pass, put) => {
    // Go on past any number of faults.
    pass.pendingRepairs++;
    begin(pass, { layout: scope.layouts[id]!, value, at, depth, put });
  });
}
