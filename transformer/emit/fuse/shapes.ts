import {
  UNDEFINED,
  childrenOf,
  membersOf,
  reachable,
  unionOf,
  type Container,
  type Literal,
  type Shape,
} from "../../ir/shapes.js";
import { discriminantOf } from "../../plan/distinguish.js";
import type { Value } from "./values.js";

export function kindOf(value: Value): Shape["kind"] | undefined {
  if (value.kind === "built") return "object";
  if (value.kind === "list") return "list";
  return value.kind === "items" ? value.source.shape.kind : undefined;
}

/** The type of the items of a plain array or a plain record. */
export function itemsOf(shape: Shape): Shape | undefined {
  if (shape.kind === "list")
    return shape.head.length + shape.tail.length === 0 ? shape.rest : undefined;
  if (shape.kind !== "object" || shape.fields.length > 0 || shape.indexes.length !== 1)
    return undefined;
  return shape.indexes[0]!.key.tags.length === 0 ? shape.indexes[0]!.value : undefined;
}

/** Whether a reader could change a valid value: strip an object's key, or fill a hole in a list. */
export function readerMayChange(shape: Shape): boolean {
  const mayBeHole = ([, item]: readonly [string, Shape]): boolean =>
    membersOf(item).some((member) => member === UNDEFINED || member.kind === "unknown");
  return [...reachable(shape).keys()].some(
    (each) => each.kind === "object" || (each.kind === "list" && childrenOf(each).some(mayBeHole)),
  );
}

/** Whether it is a union of objects that no literal field tells apart. */
export function isUntold(shape: Shape): boolean {
  const objects = membersOf(shape).filter((member) => member.kind === "object");
  return objects.length > 1 && discriminantOf(objects) === undefined;
}

/** The one member of the target that a container can be. */
export function memberFor(value: Value, target: Shape): Container | undefined {
  const contradicts = (member: Shape): boolean =>
    value.kind === "built" &&
    member.kind === "object" &&
    member.fields.some(({ key, shape, optional }) => {
      const found = value.entries.find((entry) => entry.key === key)?.value;
      if (!found) return !optional;
      const allowed = (literal: unknown): boolean =>
        (optional && literal === undefined) ||
        membersOf(shape).some((each) => each.kind !== "literal" || each.value === literal);
      return literalsOf(found)?.some(allowed) === false;
    });
  const options = membersOf(target).filter(
    (each) => each.kind === kindOf(value) && !contradicts(each),
  );
  return options.length === 1 ? (options[0] as Container) : undefined;
}

export function isProved(value: Value, target: Shape): boolean {
  const options = membersOf(target);
  if (options.some((each) => each.kind === "unknown" && each.written !== "object")) return true;
  if (value.kind === "known") {
    const { value: literal } = value;
    return options.some((each) =>
      each.kind === "literal"
        ? each.value === literal
        : each.kind === typeof literal &&
          each.kind !== "object" &&
          literal !== Infinity &&
          "tags" in each &&
          each.tags.length === 0,
    );
  }
  const shape =
    "source" in value
      ? unionOf([value.source.shape, ...(value.source.optional ? [UNDEFINED] : [])])
      : value.kind === "computed" && value.shape;
  return Boolean(shape && membersOf(shape).every((member) => options.includes(member)));
}

/** The values that this can have, if they are few. */
export function literalsOf(value: Value): Literal[] | undefined {
  if (value.kind === "known") return [value.value];
  const members = value.kind === "computed" && value.shape ? membersOf(value.shape) : undefined;
  return members?.every((each) => each.kind === "literal")
    ? members.map((each) => each.value)
    : undefined;
}
