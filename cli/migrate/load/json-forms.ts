/** What reading and writing files needs to know about the types that JSON lacks. */
import type { ModelPlan } from "../../../transformer/ir/plan.js";
import { hasJsonForm, primitiveOf, hasRivals } from "../../../transformer/plan/json-forms.js";
import { brandOf, reachable, type Shape } from "../../../transformer/ir/shapes.js";

/** In any version of the model, or of a model nested in it. */
export function holdsJsonForms(models: readonly ModelPlan[], model: ModelPlan): boolean {
  const within = new Set([model]);
  for (const { versions } of within) {
    for (const shape of versions.flatMap((version) => [...reachable(version.shape).keys()])) {
      if (hasJsonForm(shape)) return true;
      const nested = models.find(({ name }) => name === brandOf(shape)?.model);
      if (nested) within.add(nested);
    }
  }
  return false;
}

/** Whether some union has a bigint where it also takes a number. */
export function mixesBigintsAndNumbers(root: Shape): boolean {
  return [...reachable(root).keys()].some((shape) =>
    hasRivals(shape, (a, b) => primitiveOf(a) === "bigint" && primitiveOf(b) === "number"),
  );
}
