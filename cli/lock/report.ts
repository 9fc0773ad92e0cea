import path from "node:path";
import type { CheckReport, Problem } from "./check.js";
import type { LockChange, LockReport } from "./lock.js";
import type { ModelVersion } from "../shared/types.js";
import { count } from "../shared/text.js";

function nameOf({ model, version }: ModelVersion): string {
  return `${model} ${version}`;
}

export function lockAsText({ ok, file, written, added, changed, removed }: LockReport): string {
  const name = path.relative(".", file);
  const describe = (change: LockChange): string =>
    `${change.breaking ? "breaking" : "widened "}  ${nameOf(change)}` +
    `${change.path && `, at ${change.path}`}: ${change.message}`;
  const refusal =
    `${name} is unchanged, since stored data may no longer load. Make such changes in a new ` +
    "version and keep the old ones, or accept the risk with --force.";
  return [
    ...added.map((each) => `new       ${nameOf(each)}`),
    ...changed.map(describe),
    ...removed.map((each) => `removed   ${nameOf(each)}`),
    !ok ? refusal : written ? `Wrote ${name}.` : `${name} is up to date.`,
  ].join("\n");
}

export function checkAsText(report: CheckReport): string {
  const { ok, problems, lockFile, unlocked, unchecked } = report;
  const lines = problems.map(describeProblem);
  if (lockFile === null) lines.push("No version is locked. Run `instar lock` when you release.");
  else if (unlocked.length > 0) lines.push(`Not locked yet: ${unlocked.map(nameOf).join(", ")}.`);
  if (unchecked.length > 0) {
    lines.push(`Not checked: ${unchecked.map(nameOf).join(", ")}. Name their tsconfig with -p.`);
  }
  return [...lines, ok ? "No problems." : `${count(problems.length, "problem")}.`].join("\n");
}

/** As the compiler prints it, which editors and CI systems know how to link. */
function describeProblem({ file, line, column, code, number, message }: Problem): string {
  const place = path.relative(".", file) + (line ? `(${line},${column})` : "");
  return `${place}: error${number ? ` TS${number}` : ""}: instar(${code}): ${message}`;
}
