import type { Container, Shape } from "./shapes.js";

/** The properties of a container that hold shapes, with `map` applied to each. */
export function mapChildren(shape: Container, map: (child: Shape) => Shape): Partial<Container> {
  switch (shape.kind) {
    case "object":
      return {
        fields: shape.fields.map((field) => ({ ...field, shape: map(field.shape) })),
        indexes: shape.indexes.map(({ key, value }) => ({ key, value: map(value) })),
      };
    case "list":
      return {
        head: shape.head.map((each) => map(each)),
        rest: shape.rest && map(shape.rest),
        tail: shape.tail.map((each) => map(each)),
      };
    case "map":
      return { key: map(shape.key), value: map(shape.value) };
    case "set":
      return { element: map(shape.element) };
  }
}
