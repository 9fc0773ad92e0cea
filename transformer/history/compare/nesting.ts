import {
  brandOf,
  membersOf,
  sameBrand,
  type Brand,
  type Member,
  type Shape,
} from "../../ir/shapes.js";
import type { Equivalence } from "./equivalence.js";

/** A type's members, split into whole model versions and everything else. */
export interface Nesting {
  readonly models: readonly Brand[];
  /** Among these, one with a brand is narrower than its model: one member of a union, say. */
  readonly others: readonly Member[];
}

export function findNesting(
  shape: Shape,
  equivalence: Equivalence,
  shapeOf: (brand: Brand) => Shape | undefined,
): Nesting {
  const models: Brand[] = [];
  const others = membersOf(shape).filter((member) => {
    const brand = brandOf(member);
    const listed = brand && shapeOf(brand);
    if (!listed || !equivalence.includes(shape, listed)) return true;
    if (!equivalence.includes(listed, member)) return true;
    if (!models.some((each) => sameBrand(each, brand))) models.push(brand);
    return false;
  });
  return { models, others };
}
