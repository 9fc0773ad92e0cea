import { childrenOf, isContainer, unionOf, type Container, type Shape } from "../../ir/shapes.js";

/** Gives shapes as format 1 would have recorded them: with no repairs and no inherited tags. */
export function createFormat1View(): (shape: Shape) => Shape {
  const views = new Map<Shape, Shape>();
  const unfilled: (() => void)[] = [];

  function viewOf(shape: Shape): Shape {
    if (shape.kind === "union") return unionOf(shape.members.map(viewOf));
    if (!isContainer(shape) || childrenOf(shape).length === 0) return shape;
    if (!views.has(shape)) {
      const view = { ...shape };
      views.set(shape, view);
      unfilled.push(() => Object.assign(view, contentsOf(shape)));
    }
    return views.get(shape)!;
  }

  function contentsOf(shape: Container): object {
    switch (shape.kind) {
      case "object":
        return {
          fields: shape.fields.map((field) => {
            const { shape, alias } = field.uninherited ?? field;
            return { ...field, shape: viewOf(shape), alias, repairs: undefined };
          }),
          indexes: shape.indexes.map(({ key, value }) => ({ key, value: viewOf(value) })),
        };
      case "list":
        return {
          head: shape.head.map(viewOf),
          rest: shape.rest && viewOf(shape.rest),
          tail: shape.tail.map(viewOf),
        };
      case "map":
        return { key: viewOf(shape.key), value: viewOf(shape.value) };
      case "set":
        return { element: viewOf(shape.element) };
    }
  }

  return (shape) => {
    const view = viewOf(shape);
    for (let fill; (fill = unfilled.pop());) fill();
    return view;
  };
}
