import type { ModelPlan } from "../../ir/plan.js";
import { brandOf, heldBy, isDate, membersOf, type Shape } from "../../ir/shapes.js";

export function hasAlias(shape: Shape): boolean {
  return shape.kind === "object" && shape.fields.some(({ alias }) => alias !== undefined);
}

export function hasRepairs(shape: Shape): boolean {
  return shape.kind === "object" && shape.fields.some(({ repairs }) => repairs);
}

/** Gives a test of whether stored data may fail a shape's check and still be accepted. */
export function storedFormTest(models: readonly ModelPlan[]): (shape: Shape) => boolean {
  const known = new Map<Shape, boolean>();
  const isDecoded = (shape: Shape): boolean =>
    isDate(shape) || hasAlias(shape) || hasRepairs(shape);
  const mayBeOlder = (shape: Shape): boolean => {
    const brand = brandOf(shape);
    const model = brand && models.find(({ name }) => name === brand.model);
    return Boolean(model?.versionFields.length && model.versions[0]!.version !== brand!.version);
  };
  return (shape) => {
    if (!known.has(shape)) {
      const holdsOne = (): boolean =>
        [...heldBy(shape)].some((each) => isDecoded(each) || mayBeOlder(each));
      known.set(shape, membersOf(shape).some(isDecoded) || holdsOne());
    }
    return known.get(shape)!;
  };
}
