import type { Edits } from "../files/edits.js";
import type { Package } from "../files/package.js";
import { commandPattern, editScripts } from "../files/scripts.js";

export const EMITTING_TSC = commandPattern("tsc", "(?![^;&|]*--noEmit)");

/** It builds the projects that it refers to as well, and without their transformers. */
export const BUILDING_TSC = commandPattern("tsc", String.raw`(?=\s+(?:-b|--build)\b)`);

export function replaceTsc(edits: Edits, pkg: Package, pattern: RegExp): void {
  editScripts(edits, pkg, "runs tspc", (script) => script.replace(pattern, "tspc"));
}
