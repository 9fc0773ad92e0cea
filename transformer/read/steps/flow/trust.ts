/**
 * A call whose result is used, such as `context.rate(order.price)`, is trusted not to convert what
 * it is given. Generated code checks that for the input's own children. This finds what it cannot check.
 */
import type ts from "typescript";
import { brandOf, reachable } from "../../../ir/shapes.js";
import { escape } from "./heap.js";
import type { Machine } from "./machine.js";
import { fromType } from "./typed.js";
import {
  ancestry,
  isOwnInput,
  objectValue,
  reachableFrom,
  slotsOf,
  type HeapObject,
  type Value,
} from "./values.js";

/** Notes that a trusted call may have changed what the step has made or copied, in one argument. */
export function doubtCopies(m: Machine, argument: Value, parameter: ts.Type, node: ts.Node): void {
  const made = [...reachableFrom(argument.objects)].filter(
    (object) => object.source === "built" || (object.source === "input" && !isOwnInput(object)),
  );
  // A parameter that names a version says what the call leaves there.
  if (made.length === 0 || [...reachable(m.shapeOf(parameter)).keys()].some(brandOf)) return;
  const anything = fromType(m, m.checker.getAnyType(), node, argument);
  for (const object of made) {
    if (object.source === "input") escape(m, objectValue(object), node);
    else object.escapedAt = node;
    for (const slot of object.source === "built" ? slotsOf(object) : []) {
      if (slot.value.objects.length > 0) m.store(slot, anything, false);
    }
  }
}

/** Whether the step itself changes a child of its input, or puts a new value where one may stand. */
export function editsChildren(m: Machine, input: Value): boolean {
  const isInChild = (object: HeapObject): boolean =>
    ancestry(object).some(({ parent, shape }) => parent && shape && brandOf(shape));
  const holdsNewValue = ({ shape, fields, entries }: HeapObject): boolean => {
    const declared = shape?.kind === "object" ? shape.fields.map(({ key }) => key) : undefined;
    const slots = [...fields].filter(([key]) => declared?.includes(key) ?? true);
    const held = [...slots, ...entries].flatMap(([, { value }]) => value.objects);
    return [...reachableFrom(held)].some((each) => !isOwnInput(each) && each.kind !== "list");
  };
  const objects = [...reachableFrom(input.objects)].filter(isOwnInput);
  return (
    objects.some((object) => object.escapedAt ?? holdsNewValue(object)) ||
    [...m.touched].some((object) => isOwnInput(object) && isInChild(object))
  );
}
