import {
  fieldOf,
  idOf,
  isContainer,
  membersOf,
  unionOf,
  type ListShape,
  type Member,
  type ObjectShape,
  type Shape,
} from "./shapes.js";

/** Whether one value could be of both kinds, judged without looking inside it. */
export function overlaps(a: Member, b: Member): boolean {
  if ([a, b].some(({ kind }) => kind === "unknown" || kind === "unsupported")) return true;
  if (a.kind === "literal") {
    if (b.kind === "literal") return a.value === b.value;
    return a.value !== null && typeof a.value === b.kind;
  }
  if (b.kind === "literal") return overlaps(b, a);
  return a.kind === b.kind && (a.kind !== "native" || a.name === (b as typeof a).name);
}

export function elementsOf(list: ListShape): Shape {
  return unionOf([...list.head, ...(list.rest ? [list.rest] : []), ...list.tail]);
}

/**
 * Whether `target` could accept some value of `source`. It says no only when it is sure: undeclared
 * keys and constraints do not count, and a nested model may be at any version.
 */
export function couldBe(source: Shape, target: Shape): boolean {
  const assumed = new Map<string, boolean>();

  function some(source: Shape, target: Shape, isTop = false): boolean {
    const members = membersOf(source);
    const fits = (member: Member): boolean =>
      membersOf(target).some((option) => pair(member, option, isTop));
    return members.length === 0 || members.some(fits);
  }

  function pair(a: Member, b: Member, isTop: boolean): boolean {
    if (a === b) return true;
    if (!isTop && isContainer(a) && isContainer(b) && b.brand) {
      // The version of a nested value is settled at its own place.
      if (a.brand?.model === b.brand.model || a.origin) return true;
    }
    if (!overlaps(a, b) || !isContainer(a) || !isContainer(b)) return overlaps(a, b);
    const key = `${idOf(a)} ${idOf(b)}`;
    if (!assumed.has(key)) assumed.set(key, true).set(key, contents(a, b));
    return assumed.get(key)!;
  }

  function contents(a: Member, b: Member): boolean {
    if (a.kind === "object" && b.kind === "object") return fields(a, b);
    if (a.kind === "list" && b.kind === "list") {
      return (
        (a.rest !== undefined || a.head.length >= b.minLength) && some(elementsOf(a), elementsOf(b))
      );
    }
    if (a.kind === "set" && b.kind === "set") return some(a.element, b.element);
    return a.kind === "map" && b.kind === "map" && some(a.key, b.key) && some(a.value, b.value);
  }

  function fields(a: ObjectShape, b: ObjectShape): boolean {
    const entries = unionOf(a.indexes.map(({ value }) => value));
    const fitsFields = b.fields.every(({ key, shape, optional }) => {
      const field = fieldOf(a, key);
      if (!field) return optional || (a.indexes.length > 0 && some(entries, shape));
      return (optional && field.optional) || some(field.shape, shape);
    });
    const [index, another] = b.indexes;
    if (!fitsFields || !index || another || index.key.tags.length > 0) return fitsFields;
    const others = a.fields.filter(({ key, optional }) => !optional && !fieldOf(b, key));
    return [entries, ...others.map(({ shape }) => shape)].every((each) => some(each, index.value));
  }

  return some(source, target, true);
}
