/** Values that are known by their types: the input, and what unfollowed code returns. */
import ts from "typescript";
import {
  UNDEFINED,
  isContainer,
  membersOf,
  unionOf,
  type Leaf,
  type Member,
  type Shape,
} from "../../../ir/shapes.js";
import { alternativesOf, builtinOf } from "../../types/classify.js";
import { newSlot, type Machine } from "./machine.js";
import {
  EMPTY,
  ancestry,
  join,
  objectValue,
  sourcesOf,
  type HeapObject,
  type Slot,
  type Value,
} from "./values.js";

/** Below this depth, and in recursive types, the parts of a value that share a type are one. */
const MAX_DISTINCT_DEPTH = 8;

/** How far into a type to look for a method. */
const SERVICE_DEPTH = 3;

function isObjectLike(member: Member): boolean {
  return isContainer(member) || member.kind === "unknown" || member.kind === "unsupported";
}

function kindOf(member: Member): HeapObject["kind"] {
  return isContainer(member) ? member.kind : "unknown";
}

export function leavesOf(shape: Shape): Leaf[] {
  return membersOf(shape).filter((member): member is Leaf => !isObjectLike(member));
}

/** A value of `shape`, as the input or as made at `node` from the given values. */
export function fromShape(
  m: Machine,
  shape: Shape,
  source: HeapObject["source"],
  node: ts.Node | undefined,
  from: Value = EMPTY,
): Value {
  const objects = membersOf(shape)
    .filter(isObjectLike)
    .map((member) =>
      m.frame.memo(node, member, () =>
        m.createObject({ kind: kindOf(member), source, node, shape: member, shared: new Map() }),
      ),
    );
  const leaves = leavesOf(shape);
  return derive(m, { ...EMPTY, objects, leaves, computed: source !== "input" }, from);
}

/** As `fromShape`, for the checker's type. A promise stands for what it gives. */
export function fromType(m: Machine, type: ts.Type, node: ts.Node, from: Value = EMPTY): Value {
  const settled = m.checker.getAwaitedType(type) ?? type;
  const members = alternativesOf(settled);
  if (!members.some((member) => isService(m, member))) {
    return fromShape(m, m.shapeOf(settled), "unseen", node, from);
  }
  const values = members.map((member) => {
    if (!isService(m, member)) return fromShape(m, m.shapeOf(member), "unseen", node, from);
    const make = (): HeapObject =>
      m.createObject({ kind: "unknown", source: "unseen", node, type: member });
    return derive(m, objectValue(m.frame.memo(node, member, make)), from);
  });
  return join(...values);
}

/** The value of an expression that was computed from `operands`. */
export function computedAt(m: Machine, node: ts.Node, ...operands: Value[]): Value {
  return fromType(m, m.checker.getTypeAtLocation(node), node, join(...operands));
}

/** Notes that `value` was made from `from`. */
export function derive(m: Machine, value: Value, from: Value): Value {
  const sources = sourcesOf(from);
  for (const { madeFrom, readFrom } of value.objects) {
    const size = madeFrom.size + readFrom.size;
    for (const each of sources.madeFrom) madeFrom.add(each);
    for (const each of sources.readFrom) readFrom.add(each);
    m.changes += madeFrom.size + readFrom.size - size;
  }
  return join(value, value.leaves.length > 0 ? sources : EMPTY);
}

/** Whether a type is a function or has methods, and so is not worth reading as data. */
function isService(m: Machine, type: ts.Type, depth = 0): boolean {
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return false;
  return m.module.memo(type, depth, () => {
    const { checker } = m;
    if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) return true;
    const isPrimitive = type.isIntersection() && leavesOf(m.shapeOf(type)).length > 0;
    if (isPrimitive || checker.isArrayLikeType(type)) return false;
    if (depth > SERVICE_DEPTH || builtinOf(m.surroundings.reader.program, type)) return false;
    const inner = (key: ts.Symbol): ts.Type =>
      checker.getNonNullableType(checker.getTypeOfSymbol(key));
    return type.getProperties().some((key) => isService(m, inner(key), depth + 1));
  });
}

/** Makes the slots of a typed object. */
export function expand(m: Machine, object: HeapObject): HeapObject {
  const { shape, expanded } = object;
  if (expanded || !shape) return object;
  object.expanded = true;
  const slot = (child: Shape, key: string | null, optional = false): Slot => {
    const objects = membersOf(child)
      .filter(isObjectLike)
      .map((member) => partOf(m, object, key, member));
    const leaves = leavesOf(child).filter((leaf) => !optional || leaf !== UNDEFINED);
    const value = { ...EMPTY, objects, leaves, computed: object.source === "unseen" };
    return { ...newSlot(), value, history: value, optional };
  };

  if (shape.kind === "object") {
    for (const { key, shape: child, optional } of shape.fields) {
      object.fields.set(key, slot(child, key, optional));
    }
    for (const { key, value } of shape.indexes) object.entries.set(key, slot(value, null));
  } else if (shape.kind === "list") {
    shape.head.forEach((child, i) => {
      object.fields.set(`${i}`, slot(child, `${i}`, i >= shape.minLength));
    });
    const rest = [shape.rest ?? [], shape.tail].flat();
    if (rest.length > 0) object.entries.set(undefined, slot(unionOf(rest), null));
  } else if (shape.kind === "map") {
    object.mapKeys = slot(shape.key, null);
    object.entries.set(undefined, slot(shape.value, null));
  } else if (shape.kind === "set") object.entries.set(undefined, slot(shape.element, null));
  return object;
}

function partOf(m: Machine, holder: HeapObject, key: string | null, shape: Member): HeapObject {
  const { source, node, shared, region } = holder;
  const ancestors = ancestry(holder);
  const isShared =
    ancestors.length > MAX_DISTINCT_DEPTH || ancestors.some((each) => each.shape === shape);
  const part =
    (isShared ? shared!.get(shape) : undefined) ??
    m.createObject({
      kind: kindOf(shape),
      source,
      node,
      shape,
      shared,
      parent: [holder, key],
      region: isShared || key === null ? undefined : region,
    });
  if (isShared) shared!.set(shape, part);
  return part;
}
