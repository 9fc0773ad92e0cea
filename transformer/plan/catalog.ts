import { findRoute } from "../../src/engine/route.js";
import { brandOf, fieldOf } from "../ir/shapes.js";
import type { Catalog, ModelPlan } from "../ir/plan.js";
import { fieldsAt, pathOf } from "./version-fields.js";

type Entry = Omit<ModelPlan, "steps"> & {
  readonly steps: readonly { readonly from: string; readonly to: string }[];
};

export function createCatalog(models: readonly Entry[]): Catalog {
  const byName = new Map(models.map((model) => [model.name, model]));
  const versionsOf = (name: string): string[] =>
    byName.get(name)?.versions.map(({ version }) => version) ?? [];

  return {
    versionsOf,
    shapeOf: ({ model, version }) =>
      byName.get(model)?.versions.find((each) => each.version === version)?.shape,
    route(model, from, to) {
      const steps = byName.get(model)?.steps ?? [];
      const hasStep = (a: string, b: string): boolean =>
        steps.some((step) => step.from === a && step.to === b);
      return findRoute(versionsOf(model), hasStep, from, to);
    },
    absentKeys(shape) {
      const model = byName.get(brandOf(shape)?.model ?? "");
      if (!model || shape.kind !== "object" || !shape.brand) return [];
      return model.versionFields
        .filter(
          ({ key, parents, separates }) =>
            separates && parents.length === 0 && !fieldOf(shape, key),
        )
        .flatMap(({ key, aliases }) => [key, ...aliases])
        .filter((key) => !shape.fields.some((field) => field.key === key || field.alias === key));
    },
    absentPaths(shape) {
      const fields = byName.get(brandOf(shape)?.model ?? "")?.versionFields ?? [];
      return fields
        .filter(({ parents, separates }) => separates && parents.length > 0)
        .map(pathOf)
        .filter((path) => fieldsAt(shape, path).length === 0);
    },
  };
}
