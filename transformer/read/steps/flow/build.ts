/** Making objects: literals, spreads and copies. */
import type ts from "typescript";
import { isNullish, type PrimitiveShape } from "../../../ir/shapes.js";
import { noteCollisions } from "./collisions.js";
import { leavesIn, primitive, readSlot, slotFor, stringKey, valuesOf } from "./heap.js";
import { newSlot, type Machine } from "./machine.js";
import { derive, expand, fromType } from "./typed.js";
import {
  EMPTY,
  ancestry,
  choiceBy,
  ingredientsOf,
  join,
  objectValue,
  sourcesOf,
  spreadSources,
  type HeapObject,
  type Slot,
  type Value,
} from "./values.js";

export type DraftField = Pick<Slot, "value" | "optional" | "deleted" | "writtenAt">;

/** The contents of an object that is being made. */
export class Draft {
  readonly fields = new Map<string, DraftField>();
  readonly entries = new Map<PrimitiveShape | undefined, Value>();
  readonly spreadFrom: HeapObject[] = [];
  mapKeys: Value | undefined;
  isCopy = false;

  constructor(readonly kind: HeapObject["kind"]) {}

  /** An optional field leaves the earlier value in play. */
  set(key: string, field: DraftField): this {
    const earlier = this.fields.get(key);
    if (!field.optional) this.fields.set(key, field);
    else {
      const value = join(earlier?.value ?? join(...this.entries.values()), field.value);
      this.fields.set(key, { ...field, ...earlier, value });
    }
    return this;
  }

  /** Adds elements, or values under keys that are not known. */
  add(value: Value, key?: PrimitiveShape): this {
    this.entries.set(key, join(this.entries.get(key) ?? EMPTY, value));
    for (const [name, field] of this.kind === "object" ? this.fields : []) {
      this.fields.set(name, { ...field, value: join(field.value, value) });
    }
    return this;
  }

  /** Adds a value under a key that is computed from `key`. */
  addComputed(m: Machine, key: Value, value: Value): this {
    this.mapKeys = join(this.mapKeys ?? EMPTY, sourcesOf(key));
    return this.add(value, stringKey(m));
  }

  /** `{ ...value }`, less the keys that a pattern has `taken`. */
  spread(m: Machine, value: Value, taken: readonly string[] = []): this {
    const sources = value.objects.map((object) => expand(m, object));
    const mayBeEmpty = value.leaves.length > 0;
    for (const source of sources) {
      noteCollisions(m, source, [...this.fields.keys()], true);
      for (const each of spreadSources(source)) for (const key of taken) each.removedKeys.add(key);
      if (source.kind === "unknown") this.add(objectValue(source), stringKey(m));
      if (source.kind === "object" && source.mapKeys)
        this.mapKeys = join(this.mapKeys ?? EMPTY, source.mapKeys.value);
      for (const [key, slot] of source.entries) {
        this.add(readSlot(m, source, slot), key ?? stringKey(m));
      }
    }
    for (const key of new Set(sources.flatMap(({ fields }) => [...fields.keys()]))) {
      if (taken.includes(key)) continue;
      const slots = sources.map(({ fields }) => fields.get(key));
      this.set(key, {
        value: join(...slots.map((slot, i) => (slot ? readSlot(m, sources[i]!, slot) : EMPTY))),
        optional: mayBeEmpty || slots.some((slot) => !slot || slot.optional),
        deleted: slots.some((slot) => slot?.deleted),
        writtenAt: slots.find((slot) => slot?.writtenAt)?.writtenAt,
      });
    }
    this.spreadFrom.push(...sources);
    return this;
  }
}

/** The object for one place in the code. A loop gets the same one each time, filled anew. */
export function create(m: Machine, node: ts.Node, draft: Draft, variant = ""): HeapObject {
  let isNew = false;
  const { kind } = draft;
  const object = m.frame.memo(node, `${kind} ${variant} ${m.caseName}`, () => {
    isNew = true;
    return m.createObject({ kind, source: "built", node, variant: variant || `@${node.pos}` });
  });
  // In the same region it is a second object, and not the same one in a later pass.
  if (!isNew && object.region === m.region) m.generalise(object);
  const certain = object.region !== undefined;
  if (certain) object.region = m.region;

  for (const [key, slot] of object.fields) {
    if (!draft.fields.has(key)) slot.optional = true;
  }
  for (const [key, { value, optional, deleted, writtenAt }] of draft.fields) {
    const slot = slotFor(object.fields, key, true);
    m.store(slot, value, certain);
    slot.optional = optional || (!certain && slot.optional);
    slot.deleted ||= deleted;
    slot.writtenAt = writtenAt;
  }
  for (const [key, value] of draft.entries) m.store(slotFor(object.entries, key), value, false);
  if (draft.mapKeys) m.store((object.mapKeys ??= newSlot()), draft.mapKeys, false);
  for (const source of draft.spreadFrom) {
    if (source !== object) object.spreadFrom.add(source);
    noteCollisions(m, source, [...draft.fields.keys()], false);
  }
  object.isCopy = draft.isCopy && (isNew || object.isCopy);
  return object;
}

/** Makes one object for each member of a union, so that a discriminant stays with its fields. */
export function forEachVariant(
  m: Machine,
  node: ts.Node,
  source: Value,
  fill: (member: Value) => Draft,
): Value {
  const variants = new Set(source.objects.map(({ variant }) => variant));
  if (variants.size === 0) return objectValue(create(m, node, fill(source)));
  const made = [...variants].map((variant) => {
    const objects = source.objects.filter((object) => object.variant === variant);
    return create(m, node, fill({ ...source, objects }), variant);
  });
  return objectValue(...made);
}

/** `{ ...source }`, or what a rest pattern leaves. */
export function restOf(m: Machine, node: ts.Node, source: Value, taken: string[]): Value {
  return forEachVariant(m, node, source, (member) => {
    const draft = new Draft("object").spread(m, member, taken);
    draft.isCopy = taken.length === 0 && !member.leaves.some(isNullish);
    return draft;
  });
}

export function listOf(m: Machine, node: ts.Node, elements: Value, name = ""): Value {
  return objectValue(create(m, node, new Draft("list").add(elements), name));
}

export function tupleOf(m: Machine, node: ts.Node, elements: readonly Value[], name = ""): Value {
  const draft = new Draft("list");
  elements.forEach((value, index) => draft.set(`${index}`, { value, optional: false }));
  return objectValue(create(m, node, draft, name));
}

export function recordOf(
  m: Machine,
  node: ts.Node,
  fields: Record<string, Value>,
  name = "",
): Value {
  const draft = new Draft("object");
  for (const [key, value] of Object.entries(fields)) draft.set(key, { value, optional: false });
  return objectValue(create(m, node, draft, name));
}

/** A list of some or all of the elements of `source`. */
export function sublistOf(m: Machine, node: ts.Node, source: Value, elements: Value): Value {
  const draft = new Draft("list").add(elements);
  draft.spreadFrom.push(...source.objects);
  draft.isCopy = source.objects.every(({ kind }) => kind === "list");
  // Its length depends on whatever chose the elements.
  return derive(m, objectValue(create(m, node, draft)), choiceBy(elements));
}

/** What iterating over a value gives. */
export function elementsOf(m: Machine, value: Value, node: ts.Node): Value {
  const elements = value.objects.map((object) => {
    // An iterable that is known only by its type gives anything that went into it.
    if (object.type) return fromType(m, m.checker.getAnyType(), node, objectValue(object));
    const values = valuesOf(m, objectValue(object));
    if (object.kind !== "map") return values;
    const keys = object.mapKeys ? readSlot(m, object, object.mapKeys) : EMPTY;
    return tupleOf(m, node, [keys, values], "entry");
  });
  const text = leavesIn(m, value);
  const hasKind = (kind: string): boolean => value.leaves.some((leaf) => leaf.kind === kind);
  return join(
    ...elements,
    hasKind("string") ? primitive(m, "string", text) : EMPTY,
    hasKind("native") ? primitive(m, "number", text) : EMPTY,
  );
}

/** `structuredClone(value)` */
export function deepCopy(m: Machine, node: ts.Node, value: Value): Value {
  const copies = new Map<HeapObject, HeapObject>();
  const shared = m.frame.memo(node, "shared", (): HeapObject["shared"] => new Map());
  const copyValue = (each: Value, holder?: HeapObject): Value => ({
    ...each,
    objects: each.objects.map((object) => copy(object, holder)),
  });

  function copy(object: HeapObject, holder: HeapObject | undefined): HeapObject {
    if (copies.has(object)) return copies.get(object)!;
    const { kind, source, shape, type, variant, parent } = object;
    // In a loop, copies come back to be copied again. All copies of one object are one.
    const original = object.original ?? object;
    const made = m.frame.memo(node, original, () =>
      m.createObject({
        ...{ kind, source, shape, type, variant, node, shared, original },
        parent: holder?.shape && parent ? [holder, parent[1]] : undefined,
        region: object.region === undefined && holder ? undefined : m.region,
      }),
    );
    if (made === object || [...copies.values()].includes(made)) m.generalise(made);
    copies.set(object, made);
    if (made.region !== undefined) made.region = m.region;
    made.expanded ||= object.expanded;
    made.editedAt ??= object.editedAt;
    made.escapedAt ??= ancestry(object).find(({ escapedAt }) => escapedAt)?.escapedAt;
    made.isCopy = source === "built";
    if (source === "built" && made !== object) made.spreadFrom.add(object);
    derive(m, objectValue(made), ingredientsOf(object));

    for (const [key, { value, optional, deleted }] of object.fields) {
      const slot = Object.assign(slotFor(made.fields, key), { optional, deleted });
      m.store(slot, copyValue(value, made), made.region !== undefined);
    }
    for (const [key, slot] of object.entries) {
      m.store(slotFor(made.entries, key), copyValue(slot.value, made), false);
    }
    if (object.mapKeys) {
      m.store((made.mapKeys ??= newSlot()), copyValue(object.mapKeys.value, made), false);
    }
    return made;
  }
  return copyValue(value);
}
