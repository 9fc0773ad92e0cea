import type { AllFeatures } from "../../src/engine/assemble.js";
import { distinguishingTest } from "../plan/distinguish.js";
import { hasJsonForm, hasRivals, primitiveOf } from "../plan/json-forms.js";
import type { Catalog, ModelPlan } from "../ir/plan.js";
import {
  brandOf,
  heldBy,
  isContainer,
  isDate,
  membersOf,
  reachable,
  unionOf,
  type Member,
  type Shape,
} from "../ir/shapes.js";
import { record, type Code } from "./code/code.js";
import type { Output } from "./code/output.js";
import { hasAlias, hasRepairs } from "./readers/stored-forms.js";

/** The optional parts of the engine that these models may need. */
export function emitFeatures(out: Output, models: readonly ModelPlan[], hasReaders: boolean): Code {
  const shapes = shapesOf(models);
  const { mayHaveOptions } = out.options;
  const detects = mayHaveOptions || models.some(({ versionFields }) => versionFields.length > 0);
  const needs: Record<keyof AllFeatures, boolean> = {
    chooseMember: detects || shapes.some((each) => membersOf(each).filter(isContainer).length > 1),
    convertDate: shapes.some(isDate),
    convertJson: shapes.some(needsJsonForm),
    copyCollection: shapes.some(({ kind }) => kind === "map" || kind === "set"),
    createDetector: detects,
    createModelsFor:
      mayHaveOptions || models.some(({ steps }) => steps.some((step) => step.mayUseModels)),
    readOptions: mayHaveOptions,
    repairField: shapes.some(hasRepairs),
    resolveAlias: shapes.some(hasAlias),
    runReader: hasReaders,
  };
  const names = (Object.keys(needs) as (keyof AllFeatures)[]).filter((name) => needs[name]);
  return record(Object.fromEntries(names.map((name) => [name, out.imported(name)])));
}

/**
 * Whether stored data may pass its check as the wrong member. In `{ id; at: Date } | { id }`, a
 * value whose date is still text is a valid `{ id }`, and would never be decoded or migrated.
 */
export function needsDecoding(models: readonly ModelPlan[], catalog: Catalog): boolean {
  const marked = models.filter(({ versionFields }) => versionFields.length > 0);
  const isMarked = (shape: Shape): boolean =>
    marked.some(({ name }) => name === brandOf(shape)?.model);
  const hasStoredForm = (member: Shape): boolean =>
    [...reachable(member).keys()].some((each) => isDate(each) || hasAlias(each) || isMarked(each));

  return shapesOf(models).some((shape) => {
    const members = membersOf(shape).filter(isContainer);
    const hasRival = (member: Member): boolean =>
      members.some((other) => other !== member && !distinguishingTest(member, other, catalog));
    return members.some((member) => hasRival(member) && hasStoredForm(member));
  });
}

function shapesOf(models: readonly ModelPlan[]): Shape[] {
  const types = models.flatMap(({ versions }) => versions.map(({ shape }) => shape));
  return [...types, ...types.flatMap(membersOf), ...heldBy(unionOf(types))];
}

/** A date needs none, unless its text could be taken for another member. */
function needsJsonForm(shape: Shape): boolean {
  return hasJsonForm(shape) || hasRivals(shape, (a, b) => isDate(a) && primitiveOf(b) === "string");
}
