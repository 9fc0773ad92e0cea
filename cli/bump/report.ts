import path from "node:path";
import { describeProblem, placeOf, type Problem } from "../shared/problems.js";
import type { BumpReport, BumpedModel } from "./bump.js";

export function bumpAsText(report: BumpReport): string {
  const { written, bumped, restored, files, problems, notes, manual } = report;
  if (manual) {
    return `No file was changed, since instar cannot edit this layout safely. ${manual.reason}\nMake the change by hand with this code:`;
  }
  if (files.length === 0) {
    return "No locked version has changed. To start a version before an edit, run `instar bump Model`.";
  }
  const names = files.map((file) => path.relative(".", file)).join(", ");
  const left = [...problems.map(describeTask), ...notes, "Test the steps, and run `instar lock`."];
  return [
    ...bumped.flatMap(describeBump),
    ...restored.map(({ model, version }) => `${model} ${version} has its locked shape again`),
    written ? `Wrote ${names}.` : `This was a dry run. It would change ${names}.`,
    "",
    "Left to do:",
    ...left.map((line) => `  ${line}`),
  ].join("\n");
}

function describeBump({ model, from, to, types, dropped }: BumpedModel): string[] {
  return [
    `${model} ${from} -> ${to}  (${types!.frozen} -> ${types!.latest})`,
    ...dropped.map((field) => `  the step removes ${field}`),
  ];
}

/** A blank is expected here, so it is not called an error. */
function describeTask(problem: Problem): string {
  if (problem.code === "todo_left") return `${placeOf(problem)}: ${problem.message}`;
  return describeProblem(problem, "error").replaceAll("\n", "\n  ");
}
