import { isObject } from "../../../src/engine/values.js";
import type { Member, Node } from "./tree.js";

/** How many nodes a search for a moved value looks at. */
export const SEARCH_LIMIT = 64;

/** Where a value stands in the result. */
export interface Place {
  readonly key: string | number;
  /** What stood there in the source. */
  readonly inPlace: Node | undefined;
  /** Source values that the enclosing containers no longer hold under their key, innermost first. */
  readonly unplaced: readonly Node[];
}

/**
 * Tells which part of the source a part of the result came from. This is a heuristic: it affects
 * only how a value is spelled and laid out, never the value itself.
 */
export class Origins {
  private readonly byIdentity = new Map<unknown, Node>();
  /** Numbers with more digits than JavaScript prints, which keep them wherever they go. */
  private readonly longNumbers = new Map<unknown, Node>();

  constructor(root: Node) {
    const nodes = [root];
    for (const node of nodes) {
      if (node.members) this.byIdentity.set(node.value, node);
      else if (typeof node.value === "number" && node.end - node.start > 17) {
        if (Math.abs(node.value) < Number.MAX_SAFE_INTEGER && !Number.isInteger(node.value)) {
          this.longNumbers.set(node.value, node);
        }
      }
      for (const member of node.members ?? []) nodes.push(member.node);
    }
  }

  find(value: unknown, { key, inPlace, unplaced }: Place): Node | undefined {
    const same = this.byIdentity.get(value);
    if (same) return same;
    if (inPlace && similarity(value, inPlace) > 0) return inPlace;

    // Numbers are often equal by chance, and a new 2 must not be written as some other field's 2.0.
    const isNumber = typeof value === "number";
    if (isNumber && typeof inPlace?.value === "number") return this.longNumbers.get(value);

    let best: Node | undefined;
    let most = 1;
    const near = inPlace ? [inPlace, ...unplaced] : unplaced;
    const queue = near.map((node): Pick<Member, "key" | "node"> => ({ key, node }));
    for (const { key: own, node } of queue) {
      const score = isNumber && own !== key ? 0 : similarity(value, node);
      if (score > most) [best, most] = [node, score];
      queue.push(...(node.members?.slice(0, Math.max(0, SEARCH_LIMIT - queue.length)) ?? []));
    }
    return best ?? this.longNumbers.get(value);
  }
}

/** 0 for another kind or scalar, 1 for the same kind of container, more for shared contents. */
function similarity(value: unknown, node: Node): number {
  if (!isObject(value)) return Object.is(value, node.value) ? 2 : 0;
  if (!node.members || Array.isArray(value) !== Array.isArray(node.value)) return 0;
  if (Array.isArray(value)) return value.length === node.members.length ? 2 : 1;
  return (
    1 + node.members.slice(0, SEARCH_LIMIT).filter(({ key }) => Object.hasOwn(value, key)).length
  );
}
