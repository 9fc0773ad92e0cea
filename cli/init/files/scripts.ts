import type { Edits } from "./edits.js";
import type { Manifest, Package } from "./package.js";

/** Where a command starts: first in a script or after an operator, and past its variables. */
const COMMAND_START = String.raw`(?<=(?:^|[;&|("'])\s*(?:(?:npx|cross-env|\w+=\S*)\s+)*)`;

/** Matches the pattern `command` where it is run, and not part of a name or an argument. */
export function commandPattern(command: string, followedBy = ""): RegExp {
  return new RegExp(String.raw`${COMMAND_START}(?:${command})(?=$|[\s;&|)"'])${followedBy}`, "g");
}

/** With the edits so far. */
export function scriptsOf(
  edits: Edits,
  { manifestPath }: Package,
): Readonly<Record<string, string>> {
  return edits.readJson<Manifest>(manifestPath).scripts ?? {};
}

export function someScript(edits: Edits, pkg: Package, pattern: RegExp): boolean {
  return Object.values(scriptsOf(edits, pkg)).some((script) => script.search(pattern) >= 0);
}

/** The `test` script that `npm init` writes. */
export function isPlaceholder(script: string): boolean {
  return script.includes("no test specified");
}

/** Does nothing if there is a script of that name, other than a placeholder. */
export function addScript(edits: Edits, pkg: Package, name: string, script: string): void {
  const present = scriptsOf(edits, pkg)[name];
  if (present !== undefined && !isPlaceholder(present)) return;
  edits.setJson(pkg.manifestPath, ["scripts", name], script, `added the script "${name}"`);
}

/** `effect` completes the report's `"build" now …`. */
export function editScripts(
  edits: Edits,
  pkg: Package,
  effect: string,
  change: (script: string, name: string) => string,
): void {
  for (const [name, script] of Object.entries(scriptsOf(edits, pkg))) {
    const changed = change(script, name);
    if (changed === script) continue;
    edits.setJson(pkg.manifestPath, ["scripts", name], changed, `"${name}" now ${effect}`);
  }
}
