import type { Change } from "../compare/change.js";
import { findEquivalence } from "../compare/equivalence.js";
import { compareShapes } from "../compare/index.js";
import { describeBrand } from "../../ir/describe.js";
import { createCatalog } from "../../plan/catalog.js";
import type { ModelPlan } from "../../ir/plan.js";
import { findVersionFields } from "../../plan/version-fields.js";
import { segmentOf, type Brand, type Shape, type Site } from "../../ir/shapes.js";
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
export function findDrift(lock: readonly LockedVersion[], models: readonly ModelPlan[]): Drift[] {
  const catalog = createCatalog(models);
  const locked = new Map(lock.map((each) => [describeBrand(each), each.shape]));
  const current = models.flatMap(({ versions }) => versions.map(({ shape }) => shape));
  const equivalence = findEquivalence([...locked.values(), ...current]);
  const sidesOf = (brand: Brand): [Shape, Shape] | undefined => {
    const [before, after] = [locked.get(describeBrand(brand)), catalog.shapeOf(brand)];
    return before && after && [before, after];
  };

  return models.flatMap(({ name: model, versions }) => {
    const released = lock.filter((each) => each.model === model).map(({ shape }) => shape);
    const versionFields = findVersionFields(released).map(({ key }) => segmentOf(key));
    return versions.flatMap(({ version, site }) => {
      const sides = sidesOf({ model, version });
      const changes = sides ? compareShapes(...sides, equivalence, sidesOf) : [];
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
  { kind, path, effect, text }: Change,
  versionFields: readonly string[],
): Pick<Drift, "path" | "text" | "breaking"> {
  // At the root of a union, a path starts with the member's constant.
  const isVersionField = versionFields.some(
    (each) => path === each || (/^\(/.test(path) && path.endsWith(`)${each}`)),
  );
  if (effect === "widens" && isVersionField) {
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
