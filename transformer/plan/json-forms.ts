/** Which types `stringify` converts, and where their JSON could be read as another type. */
import { childrenOf, isDate, membersOf, type Member, type Shape } from "../ir/shapes.js";
import { differByKey, discriminantOf } from "./distinguish.js";

/** A `Map`, a `Set`, a bigint or binary data. */
export function hasJsonForm(shape: Shape): boolean {
  if (shape.kind === "native") return !isDate(shape) && !shape.methods;
  return primitiveOf(shape) === "bigint" || shape.kind === "map" || shape.kind === "set";
}

/** The kind of a shape, with a literal taken for its primitive. */
export function primitiveOf(shape: Shape): string {
  return shape.kind === "literal" ? typeof shape.value : shape.kind;
}

/** Whether two members of a union that nothing else tells apart have rivals at the same path. */
export function hasRivals(shape: Shape, areRivals: (a: Member, b: Member) => boolean): boolean {
  const all = membersOf(shape);
  const objects = all.filter((member) => member.kind === "object");
  const members = discriminantOf(objects) ? all.filter(({ kind }) => kind !== "object") : all;

  const pairs: [Member, Member][] = [];
  const seen = new Map<Member, Set<Member>>();
  const addPairs = (lefts: readonly Member[], rights: readonly Member[]): void => {
    for (const left of lefts) {
      const known = seen.get(left) ?? new Set([left]);
      seen.set(left, known);
      for (const right of rights) if (!known.has(right)) pairs.push([left, right]);
      for (const right of rights) known.add(right);
    }
  };
  addPairs(members, members);
  for (const [left, right] of pairs) {
    if (areRivals(left, right)) return true;
    if (left.kind !== right.kind || differByKey(left, right)) continue;
    const others = new Map(childrenOf(right));
    for (const [segment, child] of childrenOf(left)) {
      const other = others.get(segment);
      if (other) addPairs(membersOf(child), membersOf(other));
    }
  }
  return false;
}
