/** Applies what the checker has worked out from tests such as `block.kind === "title"`. */
import type ts from "typescript";
import { couldBe } from "../../../ir/compatibility.js";
import { NEVER, brandOf, fieldOf, membersOf, type Member, type Shape } from "../../../ir/shapes.js";
import type { Machine } from "./machine.js";
import { leavesOf } from "./typed.js";
import { EMPTY, join, type HeapObject, type Value } from "./values.js";

/** Drops what `value` can be as a `declared`, but not as the `narrowed` part of that type. */
export function narrow(m: Machine, value: Value, declared: ts.Type, narrowed: ts.Type): Value {
  if (declared === narrowed || value.objects.some(({ type }) => type)) return value;
  if (!declared.isUnion()) return narrowUnknown(m, value, narrowed);
  const before = membersOf(m.shapeOf(declared));
  const after = membersOf(m.shapeOf(narrowed));
  const isSubset = after.every((member) => before.includes(member));

  const isPossible = (object: HeapObject): boolean => {
    const shape = object.shape as Member | undefined;
    if (isSubset && shape && before.includes(shape))
      return after.some((each) => isAlike(shape, each));
    const fits = (member: Member): boolean => couldMatch(object, member);
    return after.some(fits) || !before.some(fits);
  };
  const fits = (leaf: Member, members: readonly Member[]): boolean =>
    members.some((member) => couldBe(leaf, member));
  return {
    ...value,
    objects: value.objects.filter(isPossible),
    leaves: value.leaves.filter((leaf) => fits(leaf, after) || !fits(leaf, before)),
  };
}

/** No test tells two versions of one shape apart, so only a cast can have chosen between them. */
function isAlike(shape: Member, other: Member): boolean {
  const model = brandOf(shape)?.model;
  return (
    shape === other ||
    (model !== undefined && brandOf(other)?.model === model && couldBe(shape, other))
  );
}

/** After `typeof id === "string"`, an `unknown` is a primitive that was read from its holder. */
function narrowUnknown(m: Machine, value: Value, narrowed: ts.Type): Value {
  const unknown = value.objects.filter(({ kind }) => kind === "unknown");
  const shape = unknown.length > 0 ? m.shapeOf(narrowed) : NEVER;
  const leaves = leavesOf(shape);
  if (leaves.length === 0 || leaves.length < membersOf(shape).length) return value;
  const rest = { ...value, objects: value.objects.filter((each) => !unknown.includes(each)) };
  return join(rest, { ...EMPTY, leaves, readFrom: unknown, computed: true });
}

/** Judges by the kind and by the fields that hold only primitives. */
function couldMatch(object: HeapObject, member: Shape): boolean {
  if (object.kind === "unknown" || member.kind === "unknown" || member.kind === "unsupported") {
    return true;
  }
  if (object.kind !== member.kind) return false;
  if (member.kind !== "object") return true;
  if (!object.expanded) return couldBe(object.shape!, member);
  return [...object.fields].every(([key, { value, optional }]) => {
    const field = fieldOf(member, key);
    if (!field || optional || field.optional || value.objects.length > 0) return true;
    return value.leaves.length === 0 || value.leaves.some((leaf) => couldBe(leaf, field.shape));
  });
}
