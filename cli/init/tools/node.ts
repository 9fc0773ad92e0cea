import type { Edits } from "../files/edits.js";
import type { Package } from "../files/package.js";
import { commandPattern, editScripts, scriptsOf, someScript } from "../files/scripts.js";

export const REGISTER = "--import instar/register";

const NOT_REGISTERED = "(?![^;&|]*instar/register)";
const WITH_TYPESCRIPT = String.raw`(?=[^;&|]*(?:\.[cm]?tsx?\b|\btsx\b|ts-node|-types\b))`;

export const NODE_WITH_TYPESCRIPT = commandPattern("node", WITH_TYPESCRIPT);

const FLAGS = [
  [commandPattern(String.raw`tsx\s+watch|tsx(?!\s+watch\b)`, NOT_REGISTERED), REGISTER],
  [commandPattern("node", WITH_TYPESCRIPT + NOT_REGISTERED), REGISTER],
  [commandPattern("ts-node", NOT_REGISTERED), "-r instar/register"],
] as const;

/** Tools that start Node.js themselves, from a config that we do not edit. */
const OTHER_RUNNERS = commandPattern("nodemon|mocha|ava|ts-node-dev|playwright");

export function usesNodeRunner(edits: Edits, pkg: Package): string | undefined {
  const name = ["tsx", "ts-node"].find((each) => pkg.packages.has(each));
  return (
    name ?? (someScript(edits, pkg, NODE_WITH_TYPESCRIPT) ? "Node.js to run TypeScript" : undefined)
  );
}

/** Adds `instar/register` to each command that runs TypeScript. */
export function setUpNode(edits: Edits, pkg: Package): void {
  editScripts(edits, pkg, "loads instar/register", (script) =>
    FLAGS.reduce((text, [command, flag]) => text.replace(command, `$& ${flag}`), script),
  );
  for (const [name, script] of Object.entries(scriptsOf(edits, pkg))) {
    if (script.search(OTHER_RUNNERS) < 0 || script.includes("instar/register")) continue;
    edits.todo.push(
      `If the script "${name}" loads a migrator, give it NODE_OPTIONS="${REGISTER}".`,
    );
  }
}
