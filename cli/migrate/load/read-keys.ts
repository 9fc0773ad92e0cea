import { findRoute } from "../../../src/engine/route.js";
import type { ModelPlan, Plan, StepPlan } from "../../../transformer/ir/plan.js";
import { brandOf, heldBy, membersOf } from "../../../transformer/ir/shapes.js";
import { aliasesIn } from "./shapes.js";
import type { ReadKeys } from "./types.js";

/** What the steps from `from` to `to` may read, those of nested models included. */
export function readKeysOf(plan: Plan, model: ModelPlan, from: string, to: string): ReadKeys {
  const route = stepsBetween(model, from, to) ?? [];
  const passed = new Set([from, ...route.map((step) => step.to)]);
  const shapes = model.versions
    .filter(({ version }) => passed.has(version))
    .map(({ shape }) => shape);
  const nested = new Set<ModelPlan>();
  // A nested model may be stored in any of its versions, so all its steps count.
  for (const shape of shapes) {
    for (const child of heldBy(shape)) {
      const found = plan.models.find(({ name }) => name === brandOf(child)?.model);
      if (!found || nested.has(found)) continue;
      nested.add(found);
      shapes.push(...found.versions.map((each) => each.shape));
    }
  }

  // The step of a model that is an array reaches its elements without a key.
  const isList = ({ versions, steps }: ModelPlan): boolean =>
    steps.length > 0 &&
    versions.some(({ shape }) => membersOf(shape).some(({ kind }) => kind === "list"));
  const steps = [...route, ...[...nested].flatMap((each) => each.steps)];
  if ([model, ...nested].some(isList) || steps.some(({ reads }) => !reads)) return "any";
  const keys = new Set(steps.flatMap(({ reads }) => [...reads!]));
  for (const [name, alias] of shapes.flatMap(aliasesIn)) if (keys.has(name)) keys.add(alias);
  return keys;
}

export function stepsBetween(model: ModelPlan, from: string, to: string): StepPlan[] | undefined {
  const stepOf = (a: string, b: string): StepPlan | undefined =>
    model.steps.find((step) => step.from === a && step.to === b);
  const versions = model.versions.map(({ version }) => version);
  const route = findRoute(versions, (a, b) => stepOf(a, b) !== undefined, from, to);
  return route?.slice(1).map((version, index) => stepOf(route[index]!, version)!);
}
