import type { Container, Shape } from "../../../transformer/ir/shapes.js";
import { arrow, singular } from "./code.js";
import type { Conversion, Drafter, Place } from "./context.js";

/** Maps the elements of an array, a set, a map or a record. Any other change goes to `otherwise`. */
export function convertCollection(
  drafter: Drafter,
  before: Container,
  after: Container,
  place: Place,
  otherwise: () => Conversion | undefined,
): Conversion | undefined {
  const [old, next] = [elementsOf(before), elementsOf(after)];
  if (!old || !next || (old.key && !drafter.outlines.same(old.key, next.key!))) return otherwise();

  const { name, path } = place;
  const item = drafter.variables.take(singular(name));
  const element = drafter.convert(old.value, next.value, {
    enums: place.enums,
    name: item,
    path: path + (old.key ? "[*]" : "[]"),
  });
  if (!element) return void drafter.variables.release(item);

  const key = old.key && drafter.variables.take("key");
  const callback = key
    ? arrow(`[${key}, ${element.pattern}]`, `[${key}, ${element.body}]`)
    : arrow(element.pattern, element.body);
  const bodies: Record<Container["kind"], string> = {
    list: `${name}.map(${callback})`,
    set: `new Set([...${name}].map(${callback}))`,
    map: `new Map([...${name}].map(${callback}))`,
    object: `Object.fromEntries(Object.entries(${name}).map(${callback}))`,
  };
  return { pattern: name, body: bodies[before.kind] };
}

/** `undefined` for a tuple, and for an object that is more than a record. */
function elementsOf(shape: Container): { key?: Shape; value: Shape } | undefined {
  switch (shape.kind) {
    case "list":
      return shape.rest && shape.head.length + shape.tail.length === 0
        ? { value: shape.rest }
        : undefined;
    case "set":
      return { value: shape.element };
    case "map":
      return shape;
    case "object":
      return shape.fields.length === 0 && shape.indexes.length === 1 ? shape.indexes[0] : undefined;
  }
}
