/** The versions that code states for its values, by casts, annotations and type arguments. */
import ts from "typescript";
import {
  brandOf,
  fieldOf,
  membersOf,
  sameBrand,
  unionOf,
  type Brand,
  type Member,
  type Shape,
} from "../../../ir/shapes.js";
import type { Claim, Machine } from "./machine.js";
import { expand, fromType } from "./typed.js";
import { EMPTY, join, objectValue, type Callable, type HeapObject, type Value } from "./values.js";

/** Notes that the code gives `value` this type. A value that was `any` takes the type on. */
export function claim(
  m: Machine,
  value: Value,
  type: ts.Type,
  node: ts.Node,
  by: Claim["by"] = "type",
): Value {
  const vague = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable;
  if (type.flags & vague) return value;
  if (value.functions.length > 0) return claimResults(m, value, type, node);
  if (value.objects.every((object) => object.type)) return value;

  const unknown = value.objects.filter(({ kind, type }) => kind === "unknown" && !type);
  const known = { ...value, objects: value.objects.filter((each) => !unknown.includes(each)) };
  const viewed = unknown.length > 0 ? fromType(m, type, node, objectValue(...unknown)) : EMPTY;
  const result = join(known, viewed);
  m.claims.push({ value: result, shape: m.shapeOf(type), by });
  return result;
}

/** `const fix: (price: PriceV1) => PriceV1 = …` states the version of what `fix` returns. */
function claimResults(m: Machine, value: Value, type: ts.Type, node: ts.Node): Value {
  const [signature, overload] = type.getCallSignatures();
  if (!signature || overload) return value;
  const functions = value.functions.map((inner) => {
    const { call } = inner;
    if (!call || inner.isAnnotated) return inner;
    return m.module.memo(inner, node, (): Callable => ({
      ...inner,
      isAnnotated: true,
      call: (given) => claim(m, call(given), signature.getReturnType(), node),
    }));
  });
  return { ...value, functions };
}

/** Marks each object with the versions claimed for it. Runs last, when all collections are full. */
export function applyClaims(m: Machine): void {
  const seen = new Map<HeapObject, Map<Shape, Set<string>>>();

  function apply(value: Value, shape: Shape, by: Claim["by"], isDirect: boolean): void {
    for (const object of value.objects) {
      const byShape = seen.get(object) ?? new Map<Shape, Set<string>>();
      const ways = byShape.get(shape) ?? new Set<string>();
      const way = `${by} ${isDirect}`;
      if (ways.has(way)) continue;
      seen.set(object, byShape.set(shape, ways.add(way)));

      const members = membersOf(shape).filter(({ kind }) => kind === object.kind);
      if (members.length === 0 || members.includes(object.shape as Member)) {
        // A type that the value has anyway says something only of an edited or an unseen value.
        if (object.source === "input" && !object.expanded) continue;
      }
      const own = object.shape ?? [...object.spreadFrom].find((each) => each.shape)?.shape;
      const isNews = by !== "parameter" || !((own && brandOf(own)) ?? object.stated[0]);
      if (isNews) mark(object, members, isDirect ? object.stated : object.implied);
      if (by === "step" && isDirect) object.madeByStep = true;
      if (by !== "step") descend(object, members, by, isDirect);
    }
  }

  /** The elements of a collection are stated with it. The fields of an object are only implied. */
  function descend(object: HeapObject, types: Member[], by: Claim["by"], isDirect: boolean): void {
    if (isDirect && types.some((type) => type.kind !== "object" || type.indexes.length > 0)) {
      expand(m, object);
    }
    const elements = unionOf(types.flatMap(elementTypesOf));
    for (const [key, { value }] of object.fields) {
      const declared = types.flatMap((type) => {
        if (type.kind === "list") return type.head[Number(key)] ?? [];
        return (type.kind === "object" && fieldOf(type, key)?.shape) || [];
      });
      const isElement = object.kind === "list" || declared.length === 0;
      apply(value, declared.length > 0 ? unionOf(declared) : elements, by, isDirect && isElement);
    }
    const heads = types.flatMap((type) => (type.kind === "list" ? type.head : []));
    for (const { value } of object.entries.values()) {
      apply(value, unionOf([elements, ...heads]), by, isDirect);
    }
    const keys = types.flatMap((type) => (type.kind === "map" ? type.key : []));
    if (object.mapKeys) apply(object.mapKeys.value, unionOf(keys), by, isDirect);
  }

  const ordered = m.claims.toSorted(
    (a, b) => Number(a.by === "parameter") - Number(b.by === "parameter"),
  );
  for (const { value, shape, by } of ordered) apply(value, shape, by, true);
}

function mark(object: HeapObject, members: readonly Member[], marks: Brand[]): void {
  const brands = members.flatMap((member) => brandOf(member) ?? []);
  // `P | { ref: string }` does not say that the value is a `P`; nor `P1 | P2` which it is.
  const isPartial = brands.length < members.length && marks === object.stated;
  for (const brand of brands) {
    const isAlone = brands.every((other) => other.model !== brand.model || sameBrand(other, brand));
    const list = isPartial ? object.implied : marks;
    if (isAlone && !list.some((each) => sameBrand(each, brand))) list.push(brand);
  }
}

function elementTypesOf(type: Member): Shape[] {
  switch (type.kind) {
    case "list":
      return [type.rest ?? [], type.tail].flat();
    case "object":
      return type.indexes.map(({ value }) => value);
    case "map":
      return [type.value];
    case "set":
      return [type.element];
    default:
      return [];
  }
}
