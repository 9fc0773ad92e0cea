/** Turns what a step returns into shapes, which the planner reads. */
import { mapChildren } from "../../../ir/map-children.js";
import {
  NEVER,
  UNDEFINED,
  UNKNOWN,
  isContainer,
  membersOf,
  sameBrand,
  unionOf,
  type Container,
  type Field,
  type Member,
  type Origin,
  type Shape,
} from "../../../ir/shapes.js";
import { siteOf } from "../../syntax/nodes.js";
import type { Machine } from "./machine.js";
import { carriedBrandOf, originOf, ownBrandOf } from "./origins.js";
import {
  EMPTY,
  ancestry,
  reachableFrom,
  type HeapObject,
  type Slot,
  type Value,
} from "./values.js";

export function shapeOfResult(m: Machine, result: Value, input: Value): Shape {
  const shapes = new Map<HeapObject, Shape>();

  const convert = ({ objects, leaves }: Value): Shape =>
    unionOf([...objects.map(shapeOf), ...leaves]);

  function shapeOf(object: HeapObject): Shape {
    if (isUntouched(object)) return object.shape!;
    if (shapes.has(object)) return shapes.get(object)!;
    const isRoot = result.objects.includes(object) && input.objects.length === 1;
    const origin = originOf(object, isRoot ? input.objects : []);
    if (!object.expanded || object.kind === "unknown") {
      const declared = object.shape ?? (object.type ? m.shapeOf(object.type) : UNKNOWN);
      shapes.set(object, withOrigin(declared, origin));
      return shapes.get(object)!;
    }
    // Registered before its contents are converted, since they may lead back to it.
    const brand = carriedBrandOf(object);
    const shape = {
      kind: object.kind,
      name: undefined,
      brand,
      tags: [],
      description: undefined,
      origin,
    } as unknown as Container;
    shapes.set(object, shape);
    return Object.assign(shape, contentsOf(object));
  }

  function contentsOf({ kind, fields, entries, mapKeys }: HeapObject): object {
    const rest = entries.get(undefined);
    const elements = rest ? convert(rest.value) : NEVER;
    if (kind === "set") return { element: elements };
    if (kind === "map") return { key: convert(mapKeys?.value ?? EMPTY), value: elements };
    if (kind === "list") {
      const head = [...fields.values()];
      return {
        head: head.map(({ value, optional }) =>
          unionOf([convert(value), optional ? UNDEFINED : NEVER]),
        ),
        rest: rest && elements,
        tail: [],
        minLength: head.filter(({ optional }) => !optional).length,
      };
    }
    const indexes = [...entries].map(([key, { value }]) => ({ key: key!, value: convert(value) }));
    return {
      fields: [...fields].map(([key, slot]) => fieldFor(key, slot)),
      indexes: indexes.sort((a, b) => b.key.tags.length - a.key.tags.length),
    };
  }

  function fieldFor(key: string, { value, optional, deleted, writtenAt }: Slot): Field {
    const members = membersOf(convert(value));
    return {
      key,
      shape: unionOf(members.filter((member) => member !== UNDEFINED)),
      optional: optional || members.includes(UNDEFINED),
      alias: undefined,
      description: undefined,
      computed: value.computed || value.missing,
      ...(deleted && { deleted }),
      ...(writtenAt && { writtenAt: siteOf(writtenAt) }),
    };
  }

  return convert(result);
}

/** Whether an object is the input's own, just as it came, and no type says otherwise. */
function isUntouched(object: HeapObject): boolean {
  const isAsItCame = (each: HeapObject): boolean => {
    const { source, shape, expanded, fields, editedAt, stated } = each;
    const isReordered = expanded && shape?.kind === "list" && fields.size !== shape.head.length;
    return (
      source === "input" &&
      !editedAt &&
      !isReordered &&
      stated.every((brand) => sameBrand(brand, ownBrandOf(each))) &&
      !ancestry(each).some((holder) => holder.escapedAt ?? holder.mayBeCloned ?? holder.original)
    );
  };
  return [...reachableFrom([object])].every(isAsItCame);
}

/** A copy of a type in which every part has the origin of the whole, less what was said of it. */
function withOrigin(root: Shape, origin: Origin): Shape {
  const inner = { ...origin, stated: [], implied: [], spreadFrom: [], madeByStep: false };
  const copies = new Map<Shape, Member>();

  function copy(shape: Shape, own: Origin = inner): Shape {
    if (shape.kind === "union") return unionOf(shape.members.map((member) => copy(member, own)));
    if (shape.kind === "unsupported") return { kind: "unknown", written: "unknown", origin: own };
    if (shape.kind === "unknown") return { ...shape, origin: own };
    if (!isContainer(shape)) return shape;
    if (own === inner && copies.has(shape)) return copies.get(shape)!;
    const made = { ...shape, origin: own };
    if (own === inner) copies.set(shape, made);
    return Object.assign(made, mapChildren(shape, copy));
  }

  return copy(root, origin);
}
