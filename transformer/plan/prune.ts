import { idOf } from "../ir/shapes.js";
import type { Walk } from "../ir/plan.js";

function walksIn(walk: Walk): (Walk | undefined)[] {
  switch (walk.kind) {
    case "model":
      return [];
    case "object":
      return [...walk.fields, ...walk.indexes];
    case "list":
      return [...walk.head, walk.rest, ...walk.tail];
    case "map":
      return [walk.key, walk.value];
    case "set":
      return [walk.element];
    case "union":
      return walk.cases.map((each) => each.walk);
  }
}

export function allWalks(root: Walk | undefined): Set<Walk> {
  const walks = new Set(root ? [root] : []);
  for (const walk of walks) for (const child of walksIn(walk)) if (child) walks.add(child);
  return walks;
}

/** Cuts off the walks that lead to no model. With cycles, that is known only once all exist. */
export function prune(root: Walk | undefined): Walk | undefined {
  const walks = [...allWalks(root)].reverse();
  const needed = new Set<Walk | undefined>();
  for (let known = -1; known < needed.size;) {
    known = needed.size;
    for (const walk of walks) {
      if (walk.kind === "model" || walksIn(walk).some((child) => needed.has(child))) {
        needed.add(walk);
      }
    }
  }

  const keep = (walk: Walk | undefined): Walk | undefined => (needed.has(walk) ? walk : undefined);
  for (const walk of walks) {
    if (walk.kind === "object") {
      walk.fields = walk.fields.map(keep);
      walk.indexes = walk.indexes.map(keep);
    } else if (walk.kind === "list") {
      walk.head = walk.head.map(keep);
      walk.rest = keep(walk.rest);
      walk.tail = walk.tail.map(keep);
    } else if (walk.kind === "map") {
      walk.key = keep(walk.key);
      walk.value = keep(walk.value);
    } else if (walk.kind === "set") walk.element = keep(walk.element);
    else if (walk.kind === "union") for (const each of walk.cases) each.walk = keep(each.walk);
  }
  return keep(root);
}

/** Whether running `a` on a value that is meant for `b` does just what `b` would, and vice versa. */
export function sameWalk(
  a: Walk | undefined,
  b: Walk | undefined,
  assumed: (readonly [Walk, Walk])[] = [],
): boolean {
  if (a === b) return true;
  if (!a || !b || a.kind !== b.kind) return false;
  if (assumed.some((pair) => pair[0] === a && pair[1] === b)) return true;
  const [left, right] = [labelled(a), labelled(b)];
  return (
    left.size === right.size &&
    [...left].every(
      ([label, child]) =>
        right.has(label) && sameWalk(child, right.get(label), [...assumed, [a, b]]),
    )
  );
}

/** A walk's parts, each under a label that says all about where it applies. */
function labelled(walk: Walk): Map<string, Walk | undefined> {
  const children = walksIn(walk);
  switch (walk.kind) {
    case "model":
      return new Map([[JSON.stringify([walk.model, walk.route, walk.shape.kind]), undefined]]);
    case "object": {
      // Under an index signature, even a field with no walk matters: the index must skip it.
      const hasIndexWalk = walk.indexes.some(Boolean);
      const labels = [
        ...walk.shape.fields.map(({ key, optional }) => JSON.stringify([key, optional])),
        ...walk.shape.indexes.map(({ key }) => `index ${idOf(key)}`),
      ];
      const entries = labels.map((label, i) => [label, children[i]] as const);
      return new Map(entries.filter(([, child]) => child || hasIndexWalk));
    }
    case "union":
      return new Map(walk.cases.map(({ member, walk }) => [String(idOf(member)), walk]));
    default: {
      const split = walk.kind === "list" ? walk.head.length : 0;
      return new Map(children.map((child, i) => [`${split} ${i}`, child]));
    }
  }
}
