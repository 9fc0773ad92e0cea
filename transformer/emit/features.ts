import type { Features } from "../../src/engine/features.js";
import type { ModelPlan } from "../plan/types.js";
import { heldBy, isContainer, membersOf, unionOf } from "../shapes.js";
import { record, type Code } from "./code.js";
import type { Output } from "./output.js";

/** The optional parts of the engine that these models may need. */
export function emitFeatures(out: Output, models: readonly ModelPlan[]): Code {
  const types = models.flatMap(({ versions }) => versions.map(({ shape }) => shape));
  const shapes = [...types, ...types.flatMap(membersOf), ...heldBy(unionOf(types))];
  const { mayHaveOptions } = out.options;
  const detects = mayHaveOptions || models.some(({ versionFields }) => versionFields.length > 0);
  const needs: Record<keyof Features, boolean> = {
    chooseMember: detects || shapes.some((each) => membersOf(each).filter(isContainer).length > 1),
    convertDate: shapes.some((each) => each.kind === "native" && each.name === "Date"),
    copyCollection: shapes.some(({ kind }) => kind === "map" || kind === "set"),
    createDetector: detects,
    readOptions: mayHaveOptions,
    resolveAlias: shapes.some(
      (each) => each.kind === "object" && each.fields.some(({ alias }) => alias !== undefined),
    ),
  };
  const names = (Object.keys(needs) as (keyof Features)[]).filter((name) => needs[name]);
  return record(Object.fromEntries(names.map((name) => [name, out.imported(name)])));
}
