import path from "node:path";
import type { CheckReport } from "./check.js";
import type { LockChange, LockReport } from "./lock.js";
import { describeProblem } from "../shared/problems.js";
import type { ModelVersion } from "../shared/types.js";
import { count } from "../shared/text.js";

function nameOf({ model, version }: ModelVersion): string {
  return `${model} ${version}`;
}

export function lockAsText(report: LockReport): string {
  const { ok, file, written, added, changed, removed, warnings } = report;
  const name = path.relative(".", file);
  const describe = (change: LockChange): string =>
    `${change.breaking ? "breaking" : "widened "}  ${nameOf(change)}` +
    `${change.path && `, at ${change.path}`}: ${change.message}`;
  const refusal =
    `${name} is unchanged, since stored data may no longer load. Run \`instar bump\` to make ` +
    "such changes a new version, and keep the old ones. Or accept the risk with --force.";
  return [
    ...warnings.map((each) => describeProblem(each, "warning")),
    ...added.map((each) => `new       ${nameOf(each)}`),
    ...changed.map(describe),
    ...removed.map((each) => `removed   ${nameOf(each)}`),
    !ok ? refusal : written ? `Wrote ${name}.` : `${name} is up to date.`,
  ].join("\n");
}

export function checkAsText(report: CheckReport): string {
  const { ok, problems, warnings, lockFile, unlocked, unchecked } = report;
  const lines = [
    ...problems.map((each) => describeProblem(each, "error")),
    ...warnings.map((each) => describeProblem(each, "warning")),
  ];
  if (lockFile === null) lines.push("No version is locked. Run `instar lock` when you release.");
  else if (unlocked.length > 0) lines.push(`Not locked yet: ${unlocked.map(nameOf).join(", ")}.`);
  if (unchecked.length > 0) {
    lines.push(`Not checked: ${unchecked.map(nameOf).join(", ")}. Name their tsconfig with -p.`);
  }
  const errors = ok ? "No problems" : count(problems.length, "problem");
  const summary = warnings.length > 0 ? `${errors}, ${count(warnings.length, "warning")}` : errors;
  return [...lines, `${summary}.`].join("\n");
}
