import type { Change } from "../compare/change.js";
import { findEquivalence } from "../compare/equivalence.js";
import { compareShapes, type NestedModels } from "../compare/index.js";
import { describeBrand } from "../../ir/describe.js";
import { createCatalog } from "../../plan/catalog.js";
import type { ModelPlan } from "../../ir/plan.js";
import { findVersionFields, isDetectable, pathOf } from "../../plan/version-fields.js";
import { segmentOf, type Brand, type Shape, type Site } from "../../ir/shapes.js";
import { createFormat1View } from "./format-1.js";
import type { LockedVersion } from "./restore.js";

/** One way in which a locked version is no longer what it was. */
export interface Drift extends Brand {
  readonly site: Site;
  readonly path: string;
  /** A clause such as `no longer accepts "guest"`. */
  readonly text: string;
  /** False if the version only accepts more, and reads all that it declared as before. */
  readonly breaking: boolean;
}

/** Compares the versions of one migrator with their lock records. */
export function findDrift(lock: readonly LockedVersion[], planned: readonly ModelPlan[]): Drift[] {
  const isOld = lock.some(
    ({ model, format }) => format === 1 && planned.some(({ name }) => name === model),
  );
  const view = isOld ? createFormat1View() : (shape: Shape): Shape => shape;
  const models = planned.map((model) => ({
    ...model,
    versions: model.versions.map((each) => ({ ...each, shape: view(each.shape) })),
  }));
  const catalog = createCatalog(models);
  const locked = new Map(lock.map((each) => [describeBrand(each), view(each.shape)]));
  const current = models.flatMap(({ versions }) => versions.map(({ shape }) => shape));
  const equivalence = findEquivalence([...locked.values(), ...current]);
  const nested: NestedModels = {
    sidesOf(brand) {
      const [before, after] = [locked.get(describeBrand(brand)), catalog.shapeOf(brand)];
      return before && after && [before, after];
    },
    successorsOf(brand) {
      const { versions = [], versionFields = [] } =
        models.find(({ name }) => name === brand.model) ?? {};
      const index = versions.findIndex(({ version }) => version === brand.version);
      const saysItsVersion = index >= 0 && isDetectable(versionFields, versions.length, index);
      return saysItsVersion ? versions.slice(index + 1).map(({ shape }) => shape) : [];
    },
  };

  return models.flatMap(({ name: model, versions }) => {
    const released = lock.filter((each) => each.model === model).map(({ shape }) => shape);
    const versionFields = findVersionFields(released).map((field) =>
      pathOf(field).map(segmentOf).join(""),
    );
    return versions.flatMap(({ version, site }) => {
      const sides = nested.sidesOf({ model, version });
      const changes = sides ? compareShapes(...sides, equivalence, nested) : [];
      return changes.map((change) => ({
        model,
        version,
        site,
        ...classifyChange(change, versionFields),
      }));
    });
  });
}

function classifyChange(
  { kind, path, effect, text, isRepair }: Change,
  versionFields: readonly string[],
): Pick<Drift, "path" | "text" | "breaking"> {
  // At the root of a union, a path starts with the member's constant.
  const isVersionField = versionFields.some(
    (each) => path === each || (/^\(/.test(path) && path.endsWith(`)${each}`)),
  );
  if (effect === "widens" && isVersionField && !isRepair) {
    return { path, text: `${text}, and this field tells the versions apart`, breaking: true };
  }
  // Adding an optional field is common. If it needed `--force`, users would force by habit.
  if (effect === "extends") {
    return {
      path,
      text: `${text}, which old data must not hold as an undeclared key`,
      breaking: false,
    };
  }
  if (effect === "reinterprets" && kind === "added") {
    return { path, text: `${text}, where old data may hold anything`, breaking: true };
  }
  return { path, text, breaking: effect !== "widens" };
}
