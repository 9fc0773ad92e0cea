/** Reading and writing objects. */
import type ts from "typescript";
import type { PrimitiveShape } from "../../../ir/shapes.js";
import { noteCollisions } from "./collisions.js";
import { newSlot, type Machine } from "./machine.js";
import { derive, expand, fromType, leavesOf } from "./typed.js";
import {
  EMPTY,
  NOTHING,
  ancestry,
  choiceBy,
  ingredientsOf,
  isOwnInput,
  join,
  keysIn,
  objectValue,
  reachableFrom,
  slotsOf,
  sourcesOf,
  spreadSources,
  type HeapObject,
  type Slot,
  type Value,
} from "./values.js";

export function primitive(m: Machine, kind: "string" | "number" | "boolean", from = EMPTY): Value {
  const { checker } = m;
  const types = {
    string: checker.getStringType(),
    number: checker.getNumberType(),
    boolean: checker.getBooleanType(),
  };
  return { ...sourcesOf(from), leaves: leavesOf(m.shapeOf(types[kind])), computed: true };
}

export function stringKey(m: Machine): PrimitiveShape {
  return primitive(m, "string").leaves[0] as PrimitiveShape;
}

/** Marks the leaves of a value as read from `holder`. */
function readOutOf(holder: HeapObject, value: Value): Value {
  return value.leaves.length > 0 ? join(value, { ...EMPTY, readFrom: [holder] }) : value;
}

/** No value, but as if a primitive had been read from each of the objects. */
export function glanceAt({ objects }: Value): Value {
  return { ...EMPTY, readFrom: objects };
}

export function readSlot(m: Machine, holder: HeapObject, slot: Slot): Value {
  return readOutOf(holder, m.load(slot));
}

export function readField(m: Machine, holder: Value, key: string, node: ts.Node): Value {
  m.reads?.add(key);
  const ofLeaves =
    key === "length" && holder.leaves.some(({ kind }) => kind === "string" || kind === "native")
      ? primitive(m, "number", { ...holder, objects: [] })
      : EMPTY;
  const found = join(
    ofLeaves,
    ...holder.functions.map(({ member }) => member?.(key) ?? typeAt(m, node, EMPTY)),
    ...holder.objects.map((object) => fieldOf(m, object, key, node)),
  );
  // In `(isLarge ? HIGH : LOW).amount`, the field depends on what chose its holder.
  return holder.objects.some(({ source }) => source !== "input")
    ? join(found, choiceBy(holder))
    : found;
}

function typeAt(m: Machine, node: ts.Node, from: Value): Value {
  return fromType(m, m.checker.getTypeAtLocation(node), node, from);
}

function fieldOf(m: Machine, object: HeapObject, key: string, node: ts.Node): Value {
  expand(m, object).readKeys.add(key);
  const self = objectValue(object);
  const slot = object.fields.get(key);
  const entries = [...object.entries.values()].map((each) => readSlot(m, object, each));
  if (object.kind === "unknown") {
    const property = object.type?.getProperty(key);
    const type = property
      ? m.checker.getTypeOfSymbol(property)
      : object.type && m.checker.getTypeAtLocation(node);
    return join(
      type ? fromType(m, type, node, self) : self,
      slot ? m.load(slot) : EMPTY,
      ...entries,
    );
  }
  if (slot && !slot.optional) return readSlot(m, object, slot);
  if (slot) return join(readSlot(m, object, slot), NOTHING, ...entries);
  if (object.kind !== "object" && !/^\d+$/.test(key)) return typeAt(m, node, glanceAt(self));
  if (entries.length > 0) return { ...join(...entries), missing: true };

  // Stored data and unseen values may have keys that their types lack.
  const isOpen = [object, ...object.spreadFrom].some(({ shape, escapedAt }) => shape ?? escapedAt);
  for (const each of spreadSources(object)) each.readKeys.add(key);
  return isOpen ? join(typeAt(m, node, glanceAt(self)), NOTHING) : NOTHING;
}

/** `holder[key]` */
export function readKeyed(m: Machine, holder: Value, key: Value, node: ts.Node): Value {
  const keys = keysIn(key);
  const found = keys
    ? join(...keys.map((each) => readField(m, holder, each, node)))
    : { ...valuesOf(m, holder), missing: true };
  const isText = holder.leaves.some(({ kind }) => kind === "string" || kind === "native");
  const character = isText ? typeAt(m, node, leavesIn(m, holder)) : EMPTY;
  return join(found, character, choiceBy(holder), sourcesOf(key));
}

/** Stored data may have keys that no type declares, so no list of names covers all of its keys. */
export function noteAllKeysRead(m: Machine, object: HeapObject): void {
  const { kind, fields } = expand(m, object);
  if (kind !== "object" && kind !== "unknown") return;
  for (const key of fields.keys()) m.reads?.add(key);
  if (kind === "unknown" || mayBeStored(object)) m.reads = undefined;
}

/** Notes that unfollowed code may read any key in `value`. */
export function noteUnseenReads(m: Machine, value: Value): void {
  if ([...exposedBy(value)].some(mayBeStored)) m.reads = undefined;
}

function mayBeStored(object: HeapObject): boolean {
  return [...spreadSources(object)].some(
    (each) =>
      each.source === "input" ||
      each.source === "migrated" ||
      ingredientsOf(each).readFrom.length > 0,
  );
}

/** The values of all keys, or all elements. */
export function valuesOf(m: Machine, holder: Value): Value {
  return join(
    ...holder.objects.flatMap((object) => {
      const { kind, fields, entries } = expand(m, object);
      noteAllKeysRead(m, object);
      const values = [...fields.values(), ...entries.values()].map((slot) => {
        for (const each of slot.value.objects) m.generalise(each);
        return readSlot(m, object, slot);
      });
      return kind === "unknown" ? [objectValue(object), ...values] : values;
    }),
  );
}

export function slotFor<Key>(slots: Map<Key, Slot>, key: Key, optional = false): Slot {
  if (!slots.has(key)) slots.set(key, { ...newSlot(), optional });
  return slots.get(key)!;
}

/** Whether a write to `holder` is sure to reach just this one object. */
function isCertain(m: Machine, holder: Value, object: HeapObject): boolean {
  const isKnown = !ancestry(object).some(({ mayBeCloned }) => mayBeCloned);
  return holder.objects.length === 1 && object.region === m.region && isKnown;
}

/** Notes a change to an object. One that only reorders or removes elements has no `node`. */
export function touch(m: Machine, object: HeapObject, node?: ts.Node): void {
  expand(m, object);
  if (node) object.editedAt = node;
  m.touched.add(object);
  if (isOwnInput(object) || object.source === "migrated") m.mayMutate = true;
  // It may be one of the objects that it was made from, or an undeclared part of the input.
  if (object.source === "unseen") lend(m, objectValue(object));
  if (object.source === "unseen" && node) escape(m, ingredientsOf(object), node);
}

/** Notes a change inside a date or binary data. */
export function touchLeaves(m: Machine, holder: Value, node: ts.Node, written: Value): void {
  const { readFrom } = holder;
  if (!isNative(holder)) return;
  m.store(m.writtenToNatives, sourcesOf(written), false);
  for (const owner of readFrom) {
    m.mayMutate = true;
    m.touched.add(owner);
    owner.editedAt = node;
  }
}

/** Whether it may be a date or binary data. An opaque value is never copied, so it does not count. */
function isNative({ leaves }: Value): boolean {
  return leaves.some((leaf) => leaf.kind === "native" && !leaf.methods);
}

/** A value's leaves, with the sources of all that the step may have written into them. */
export function leavesIn(m: Machine, value: Value): Value {
  const leaves = { ...value, objects: [], functions: [] };
  return isNative(value) ? join(leaves, m.writtenToNatives.value) : leaves;
}

/** A key of an object, where its name is not known. */
export function computedKeyOf(m: Machine, object: HeapObject): Value {
  return primitive(
    m,
    "string",
    join(glanceAt(objectValue(object)), object.mapKeys?.value ?? EMPTY),
  );
}

/** `holder[key] = value` */
export function write(m: Machine, holder: Value, key: Value, value: Value, node: ts.Node): void {
  const keys = keysIn(key);
  const written = value.leaves.length > 0 ? join(value, m.condition) : value;
  touchLeaves(m, holder, node, value);
  for (const object of holder.objects) {
    if (object.kind === "list" && keys?.[0] === "length") touch(m, object);
    else if (keys && (object.kind !== "list" || keys.every((each) => object.fields.has(each)))) {
      touch(m, object, node);
      noteCollisions(m, object, keys, false);
      if (object.source === "unseen" && object.kind === "unknown") noteHeld(m, object, value);
      const certain = keys.length === 1 && isCertain(m, holder, object);
      for (const each of keys) {
        const isNew = !object.fields.has(each);
        const slot = slotFor(object.fields, each, true);
        if (isNew && (m.caseName || keys.length > 1)) slot.deleted = true;
        if (certain) slot.optional = slot.deleted = false;
        else for (const entry of object.entries.values()) m.store(slot, entry.value, false);
        m.store(slot, written, certain);
      }
    } else {
      touch(m, object, node);
      for (const slot of object.fields.values()) m.store(slot, written, false);
      addEntry(m, object, written);
      if (object.kind === "object") m.store((object.mapKeys ??= newSlot()), sourcesOf(key), false);
    }
  }
}

/** An unseen object is known by its type, so its parts must be taken to be made of what it is given. */
function noteHeld(m: Machine, holder: HeapObject, { objects }: Value): void {
  const known = objects.filter(({ kind }) => kind !== "unknown");
  derive(m, objectValue(holder), objectValue(...known));
}

/** Adds an element, or a value under a key that is not known. */
export function addEntry(m: Machine, object: HeapObject, value: Value): void {
  const { kind, entries } = expand(m, object);
  if (object.source === "unseen") noteHeld(m, object, value);
  if (entries.size === 0) slotFor(entries, kind === "object" ? stringKey(m) : undefined);
  for (const slot of entries.values()) m.store(slot, value, false);
}

/** `delete holder[key]` */
export function remove(m: Machine, holder: Value, key: Value, node: ts.Node): void {
  const keys = keysIn(key);
  for (const object of holder.objects) {
    touch(m, object, node);
    for (const each of keys ?? [...object.fields.keys()]) {
      if (keys) for (const source of spreadSources(object)) source.removedKeys.add(each);
      const slot = object.fields.get(each);
      if (keys?.length === 1 && isCertain(m, holder, object)) object.fields.delete(each);
      else if (slot) slot.optional = slot.deleted = true;
    }
  }
}

/** The objects that code can reach through `value`. */
function exposedBy(value: Value): Set<HeapObject> {
  const objects = reachableFrom(value.objects);
  for (const object of objects) {
    for (const source of ingredientsOf(object).objects) objects.add(source);
    for (const { value } of slotsOf(object)) for (const child of value.objects) objects.add(child);
  }
  return objects;
}

/** Notes that unfollowed code has a value, and so may change the input through it. */
export function lend(m: Machine, value: Value): void {
  const objects = exposedBy(value);
  const leaves = [value, ...[...objects].flatMap(slotsOf).map((slot) => slot.value)];
  const hasInput =
    [...objects].some(({ source }) => source === "input" || source === "migrated") ||
    [...objects].some((object) => !object.type && ingredientsOf(object).readFrom.length > 0) ||
    leaves.some((each) => each.readFrom[0] && isNative(each));
  if (hasInput) m.mayMutate = true;
  noteUnseenReads(m, value);
}

/** Notes that the call at `node` may have changed anything in `value`, and put `others` in it. */
export function escape(m: Machine, value: Value, node: ts.Node, others: Value = value): void {
  lend(m, value);
  for (const object of reachableFrom(value.objects)) {
    if (!object.escapedAt) m.changes++;
    object.escapedAt = node;

    derive(m, objectValue(object), others);
    if (object.source === "built" && (object.kind !== "object" || slotsOf(object).length === 0)) {
      addEntry(m, object, fromType(m, m.checker.getAnyType(), node, others));
    }
  }
}
