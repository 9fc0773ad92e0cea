import { childrenOf, isContainer, type Shape } from "../ir/shapes.js";

export interface Recursion {
  /** Whether the shape can hold itself. */
  isRecursive(shape: Shape): boolean;
  /** Whether it is recursive or holds a shape that is, so that its values may have any depth. */
  isUnbounded(shape: Shape): boolean;
  /** Whether it counts toward the depth limit. Every cycle has one that does, and most just one. */
  isCounted(shape: Shape): boolean;
}

/** Finds the cycles among shapes as they are asked about, with Tarjan's algorithm. */
export function analyseRecursion(): Recursion {
  const recursive = new Set<Shape>();
  const counted = new Set<Shape>();
  const unbounded = new Map<Shape, boolean>();
  const order = new Map<Shape, number>();
  const stack: Shape[] = [];

  function visit(shape: Shape): number {
    if (order.has(shape)) return order.get(shape)!;
    const position = stack.push(shape) - 1;
    order.set(shape, position);
    const reached = Math.min(...childrenOf(shape).map(([, child]) => visit(child)));
    if (reached < position) return reached;

    const component = stack.splice(position);
    for (const each of component) order.set(each, Infinity);
    if (reached === position) mark(component);
    return Infinity;
  }

  function mark(component: Shape[]): void {
    for (const shape of component) recursive.add(shape);
    const remaining = new Set(component);
    const rank = (shape: Shape): number =>
      shape.kind !== "object" ? 2 : shape.brand === undefined ? 1 : 0;
    for (const shape of component.filter(isContainer).sort((a, b) => rank(a) - rank(b))) {
      if (!reachesItself(shape, remaining)) continue;
      counted.add(shape);
      remaining.delete(shape);
    }
  }

  const isRecursive = (shape: Shape): boolean => (visit(shape), recursive.has(shape));

  function isUnbounded(shape: Shape): boolean {
    if (!unbounded.has(shape)) {
      const holdsOne = (): boolean => childrenOf(shape).some(([, child]) => isUnbounded(child));
      unbounded.set(shape, isRecursive(shape) || holdsOne());
    }
    return unbounded.get(shape)!;
  }

  return {
    isRecursive,
    isUnbounded,
    isCounted: (shape) => (visit(shape), counted.has(shape)),
  };
}

function reachesItself(start: Shape, within: ReadonlySet<Shape>): boolean {
  const seen = new Set([start]);
  for (const shape of seen) {
    for (const [, child] of childrenOf(shape)) {
      if (child === start) return true;
      if (within.has(child)) seen.add(child);
    }
  }
  return false;
}
