import path from "node:path";
import type { Input } from "../input/inputs.js";
import type { Destinations } from "../output/destinations.js";
import type { FileReport } from "./report.js";
import { grouped, plural } from "./words.js";

export const NOTHING_WRITTEN = "Interrupted; nothing was written.";

const LISTED = 5;

export interface RunState {
  readonly inputs: readonly Input[];
  /** The reports of the first inputs, which are finished. */
  readonly finished: readonly FileReport[];
  readonly destinations: Destinations;
  readonly inPlace: boolean;
  readonly hasRejected: boolean;
}

/** Says what an interrupted run has written, and what it has not. */
export function describeInterruption(state: RunState): string {
  const { inputs, finished, destinations, inPlace } = state;
  const lines = ["Interrupted."];
  if (destinations.toStdout) {
    const current = inputs[finished.length];
    if (current) lines.push(`Standard output is incomplete: it stops in ${current.name}.`);
  } else {
    const written: string[] = [];
    const notWritten: string[] = [];
    inputs.forEach((input, index) => {
      const target = destinations.files.get(input);
      const name = inPlace || !target ? input.name : path.relative(".", target);
      const status = finished[index]?.status ?? "failed";
      if (status === "failed") notWritten.push(name);
      else if (status === "migrated" || !inPlace) written.push(name);
    });
    lines.push(`Written: ${listOf(written)}.`);
    lines.push(`Not written, and left as before: ${listOf(notWritten)}.`);
  }
  if (state.hasRejected) {
    const name = path.relative(".", destinations.rejects!);
    lines.push(`Records were added to ${name}. A new run adds those of unfinished files again.`);
  }
  return lines.join("\n");
}

/** Files are written in order, so the first and the last of a long list tell the rest. */
function listOf(names: readonly string[]): string {
  if (names.length <= LISTED) return names.join(", ") || "no file";
  const more = grouped(names.length - 3);
  return `${names[0]}, ${names[1]}, ${more} more and ${names.at(-1)} (${plural(names.length, "file")})`;
}
