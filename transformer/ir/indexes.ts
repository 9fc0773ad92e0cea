import { describe } from "./describe.js";
import type { Index, ObjectShape, PrimitiveShape } from "./shapes.js";

const ANY_KEY: PrimitiveShape = { kind: "string", tags: [] };

const closed = new WeakMap<ObjectShape, readonly Index[]>();

/**
 * An object's index signatures, and one that refuses all other keys if a key has a constraint tag:
 * to TypeScript, every string is such a key. A template literal key leaves other keys undeclared.
 */
export function indexesOf(shape: ObjectShape): readonly Index[] {
  const { indexes } = shape;
  const isConstrained = ({ key }: Index): boolean =>
    key.tags.some((tag) => tag.validate && !tag.implied);
  if (!indexes.some(isConstrained) || indexes.some(({ key }) => key.tags.length === 0))
    return indexes;
  if (!closed.has(shape)) {
    const name = `a key that is ${indexes.map(({ key }) => describe(key)).join(" | ")}`;
    closed.set(shape, [...indexes, { key: ANY_KEY, value: { kind: "union", members: [], name } }]);
  }
  return closed.get(shape)!;
}
