import { mapChildren } from "../../ir/map-children.js";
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
      unfilled.push(() => Object.assign(view, mapChildren(asRecorded(shape), viewOf)));
    }
    return views.get(shape)!;
  }

  return (shape) => {
    const view = viewOf(shape);
    for (let fill; (fill = unfilled.pop());) fill();
    return view;
  };
}

function asRecorded(shape: Container): Container {
  if (shape.kind !== "object") return shape;
  const fields = shape.fields.map((field) => ({
    ...field,
    ...field.uninherited,
    repairs: undefined,
  }));
  return { ...shape, fields };
}
