import type { CompiledVersion, Hop, Note, Reading, Run } from "../../types/compiled.js";
import type { Repair } from "../../types/repair.js";
import type { Settings } from "../../engine/settings.js";
import type { Decoded, Purpose, Schema } from "../../engine/pass.js";
import { write, type Fields } from "../../engine/values.js";

/** All of a `Reading`: generated code sees only a part, and passes the rest on to helpers. */
export interface ReadingState extends Reading {
  readonly scope: Schema & Settings;
  readonly purpose: Purpose;
  readonly run: Run;
}

export function startReading(scope: Schema & Settings, purpose: Purpose, run: Run): ReadingState {
  const decodes = purpose === "input" || purpose === "validate";
  return {
    decodes,
    stores: purpose === "store",
    copies: purpose === "store" || scope.needsDecoding === true,
    detects: decodes && scope.detects === true,
    checks: scope.rules !== undefined,
    unknownKeys: scope.unknownKeys,
    notes: [],
    scope,
    purpose,
    run,
    abandoned: false,
  };
}

/** Reads a whole value with its version's reader, or gives `undefined` to leave it to the interpreter. */
export function runReader(
  scope: Schema & Settings,
  { read }: CompiledVersion,
  data: unknown,
  purpose: Purpose,
  run: Run,
): Decoded | undefined {
  if (scope.json) return undefined;
  const reading = startReading(scope, purpose, run);
  scope.resetCache?.();
  let value: unknown;
  try {
    value = read?.(data, 0, reading);
  } catch {
    // The interpreter hits the same problem, and reports it with a path.
  }
  if (value === undefined) return undefined;

  const upgrades: Hop[] = [];
  const repairs: Repair[] = [];
  for (const note of reading.notes) {
    if (note.kind)
      repairs.push({ path: note.path.reverse(), kind: note.kind, original: note.value });
    else upgrades.push(...stagesFor(note, value));
  }
  return { value, upgrades, repairs };
}

/** Steps run only once the whole input has proved valid, and may have to be awaited. */
function stagesFor({ path, slots, value, hops }: Note, root: unknown): Hop[] {
  const holder = slots.slice(1).reduceRight((parent, slot) => (parent as Fields)[slot], root);
  return [
    (_, run) => ((run.path = path.reverse()), value),
    ...hops!.map(
      (hop): Hop =>
        (older, run) =>
          hop(older, run, slots.length),
    ),
    (upgraded) => write(holder as Fields, slots[0]!, upgraded),
  ];
}

/** Adds a key to the paths of the notes from `first` on, and gives the index of the next note. */
export function locate(
  { notes }: Reading,
  first: number,
  key: string | number,
  slot: string | number,
): number {
  for (let index = first; index < notes.length; index++) {
    notes[index]!.path.push(key);
    notes[index]!.slots.push(slot);
  }
  return notes.length;
}
