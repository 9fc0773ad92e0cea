import {
  UNDEFINED,
  UNKNOWN,
  fieldOf,
  membersOf,
  unionOf,
  type Member,
  type ObjectShape,
  type Shape,
} from "../ir/shapes.js";
import { overlaps } from "../ir/compatibility.js";
import { elementAt, indexFor } from "./relations.js";
import type { Catalog, Test } from "../ir/plan.js";

type Absences = Pick<Catalog, "absentKeys">;

/**
 * A test that every `a` passes and no `b` does, whatever undeclared keys they have: a discriminant,
 * a field of another kind, or either of those further in. The shallowest one is found first.
 * It looks into only those pairs of children that `enters` accepts.
 */
export function distinguishingTest(
  a: Member,
  b: Member,
  catalog: Absences,
  enters: (a: Member, b: Member) => boolean = () => true,
): Test | undefined {
  if (!overlaps(a, b)) return { path: [], among: [a] };
  const pairs: [Member, Member, Test["path"]][] = [[a, b, []]];

  for (const [left, right, path] of pairs) {
    for (const key of keysOf(left, right)) {
      const among = membersOf(childAt(left, key, catalog));
      const others = membersOf(childAt(right, key, catalog));
      if (among.every((one) => others.every((other) => !overlaps(one, other)))) {
        return { path: [...path, key], among };
      }
      const [one, other] = [among[0]!, others[0]!];
      const isSure =
        among.length === 1 && others.length === 1 && one !== other && enters(one, other);
      if (isSure && !pairs.some((pair) => pair[0] === one && pair[1] === other)) {
        pairs.push([one, other, [...path, key]]);
      }
    }
  }
  return undefined;
}

/** Whether one requires a key that the other knows nothing of. */
export function differByKey(a: Member, b: Member): boolean {
  const hasOwnKey = (one: ObjectShape, other: ObjectShape): boolean =>
    one.fields.some(
      ({ key, optional }) => !optional && !fieldOf(other, key) && !indexFor(other, key),
    );
  return a.kind === "object" && b.kind === "object" && (hasOwnKey(a, b) || hasOwnKey(b, a));
}

/** A required key whose literal values tell all of these objects apart. */
export function discriminantOf(objects: readonly ObjectShape[]): string | undefined {
  return objects[0]?.fields.find(({ key }) => {
    const fields = objects.map((object) => fieldOf(object, key));
    const values = fields.flatMap((field) =>
      !field || field.optional ? UNKNOWN : membersOf(field.shape),
    );
    return values.every(({ kind }) => kind === "literal") && new Set(values).size === values.length;
  })?.key;
}

function keysOf(a: Member, b: Member): (string | number)[] {
  if (a.kind === "object" && b.kind === "object") {
    return [...new Set([...a.fields, ...b.fields].map(({ key }) => key))];
  }
  if (a.kind !== "list" || b.kind !== "list") return [];
  const length = Math.max(a.head.length, b.head.length, a.minLength, b.minLength);
  return Array.from({ length }, (_, index) => index);
}

function childAt(shape: Member, key: string | number, catalog: Absences): Shape {
  if (shape.kind === "list") return elementAt(shape, key as number);
  const field = fieldOf(shape as ObjectShape, key as string);
  if (field) return field.optional ? unionOf([field.shape, UNDEFINED]) : field.shape;
  return catalog.absentKeys(shape).includes(key as string) ? UNDEFINED : UNKNOWN;
}
