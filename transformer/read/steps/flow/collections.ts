/** What the methods of arrays, maps and sets do with their elements. */
import ts from "typescript";
import { elementsOf, listOf, recordOf, sublistOf, tupleOf } from "./build.js";
import { addEntry, glanceAt, primitive, readField, readSlot, touch, valuesOf } from "./heap.js";
import { forEachElement } from "./iteration.js";
import { Unfollowable, newSlot, type Machine } from "./machine.js";
import { narrow } from "./narrowing.js";
import { derive, expand } from "./typed.js";
import {
  EMPTY,
  NOTHING,
  argumentAt,
  argumentsFrom,
  choiceBy,
  join,
  objectValue,
  withoutNullish,
  type Call,
  type Value,
} from "./values.js";

type Method = (m: Machine, call: Call) => Value;

/** An index, a key or a count decides which elements come out, so they depend on its sources. */
const items = (m: Machine, call: Call): Value =>
  join(valuesOf(m, call.receiver), choiceBy(call.receiver, argumentsFrom(call, 0)));

function keys(m: Machine, call: Call): Value {
  const each = call.receiver.objects.map((object) => {
    if (object.kind === "list") return primitive(m, "number");
    if (object.kind === "set") return items(m, call);
    return expand(m, object).mapKeys ? readSlot(m, object, object.mapKeys!) : EMPTY;
  });
  return join(...each);
}

/** Calls the first argument with each element, and gives all that it returns. */
function visit(m: Machine, call: Call): Value {
  const { node, receiver } = call;
  refuseThisArgument(call, 1);
  return forEachElement(
    m,
    () => items(m, call),
    (item) => m.invoke(argumentAt(call, 0), node, item, keys(m, call), receiver),
  );
}

/** In `items.forEach(set.add, set)`, the method has come loose from what it changes. */
function refuseThisArgument(call: Call, index: number): void {
  if (argumentAt(call, index).objects.length > 0) throw new Unfollowable(call.node);
}

function sorted(m: Machine, call: Call): Value {
  const compare = (): Value =>
    m.invoke(argumentAt(call, 0), call.node, items(m, call), items(m, call));
  return join(items(m, call), choiceBy(m.repeat(compare)));
}

/** The elements that pass the first argument, which may be `Boolean` or a type guard. */
function selected(m: Machine, call: Call, isList: boolean): Value {
  const { node } = call;
  const all = join(choiceBy(visit(m, call)), items(m, call));
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return all;
  if (node.arguments[0]?.getText() === "Boolean") return withoutNullish(all);
  if (all.objects.length + all.leaves.length < 2) return all;

  let outer: ts.Node = node;
  while (ts.isParenthesizedExpression(outer.parent) || ts.isAsExpression(outer.parent)) {
    outer = outer.parent;
  }
  const before = m.checker.getTypeAtLocation(node.expression.expression).getNumberIndexType();
  const result = m.checker.getTypeAtLocation(outer);
  const after = isList ? result.getNumberIndexType() : result;
  return before && after ? narrow(m, all, before, after) : all;
}

/** Changes the receiver in place. Positions are forgotten, since elements may move. */
function change(m: Machine, call: Call, added?: Value, order = EMPTY): void {
  const choice = choiceBy(m.condition, order, added ? EMPTY : argumentsFrom(call, 0));
  for (const object of call.receiver.objects) {
    touch(m, object, added && call.node);
    const positions = [...object.fields.values()].map((slot) => slot.value);
    object.fields.clear();
    if (added || positions.length > 0 || object.entries.size > 0)
      addEntry(
        m,
        object,
        join(...positions, added ?? EMPTY, object.source === "built" ? choice : EMPTY),
      );
  }
}

/** Lists give their elements, and all else itself. */
function flattened(m: Machine, value: Value): Value {
  const lists = value.objects.filter(({ kind }) => kind === "list");
  const others = value.objects.filter((object) => !lists.includes(object));
  return join({ ...value, objects: others }, valuesOf(m, { ...EMPTY, objects: lists }));
}

function flat(m: Machine, call: Call): Value {
  const [depth] = call.given[0]?.leaves ?? [];
  const levels = depth ? Number(depth.kind === "literal" ? depth.value : Infinity) : 1;
  let elements = items(m, call);
  for (let level = 0; level < Math.min(levels, 8); level++) elements = flattened(m, elements);
  return listOf(m, call.node, elements);
}

function reduce(m: Machine, call: Call): Value {
  const total = m.frame.memo(call.node, "total", newSlot);
  m.store(total, call.given[1] ?? items(m, call), false);
  forEachElement(
    m,
    () => items(m, call),
    (item) => {
      const given = [m.load(total), item, keys(m, call), call.receiver];
      m.store(total, m.invoke(argumentAt(call, 0), call.node, ...given), false);
    },
  );
  return total.value;
}

const copy: Method = (m, call) => sublistOf(m, call.node, call.receiver, items(m, call));

/** A copy with the arguments from `index` on added. */
const copyWith =
  (index: number): Method =>
  (m, call) =>
    call.given.length > index || call.spread
      ? listOf(m, call.node, join(items(m, call), argumentsFrom(call, index)))
      : copy(m, call);

const gives =
  (
    kind: "string" | "number" | "boolean",
    effect?: (m: Machine, call: Call) => Value | void,
  ): Method =>
  (m, call) =>
    primitive(
      m,
      kind,
      join(glanceAt(call.receiver), choiceBy(effect?.(m, call) ?? EMPTY, argumentsFrom(call, 0))),
    );

const reorder: Method = (m, call) => (change(m, call), call.receiver);
const take: Method = (m, call) => (change(m, call), join(items(m, call), NOTHING));
const lookUp: Method = (m, call) => join(items(m, call), NOTHING);
const find: Method = (m, call) => join(selected(m, call, false), NOTHING);
const append = gives("number", (m, call) => change(m, call, argumentsFrom(call, 0)));

const SHARED: Readonly<Record<string, Method>> = {
  forEach: (m, call) => (visit(m, call), NOTHING),
  keys: (m, call) => listOf(m, call.node, keys(m, call)),
  values: (m, call) => listOf(m, call.node, items(m, call)),
  entries: (m, call) =>
    listOf(m, call.node, tupleOf(m, call.node, [keys(m, call), items(m, call)], "entry")),
};

/** Iterators count as lists, so their helpers are here too. */
const LIST: Readonly<Record<string, Method>> = {
  ...SHARED,
  at: lookUp,
  concat: (m, call) =>
    listOf(m, call.node, join(items(m, call), flattened(m, argumentsFrom(call, 0)))),
  drop: copy,
  every: gives("boolean", visit),
  fill: (m, call) => (change(m, call, argumentAt(call, 0)), call.receiver),
  filter: (m, call) => sublistOf(m, call.node, call.receiver, selected(m, call, true)),
  find,
  findIndex: gives("number", visit),
  findLast: find,
  findLastIndex: gives("number", visit),
  flat,
  flatMap: (m, call) => listOf(m, call.node, flattened(m, visit(m, call))),
  includes: gives("boolean", items),
  indexOf: gives("number", items),
  join: (m, call) => primitive(m, "string", join(items(m, call), argumentsFrom(call, 0))),
  lastIndexOf: gives("number", items),
  map: (m, call) => listOf(m, call.node, visit(m, call)),
  next: (m, call) =>
    recordOf(m, call.node, {
      done: primitive(m, "boolean", glanceAt(call.receiver)),
      value: { ...items(m, call), missing: true },
    }),
  pop: take,
  push: append,
  reduce,
  reduceRight: reduce,
  reverse: reorder,
  shift: take,
  slice: copy,
  some: gives("boolean", visit),
  sort: (m, call) => (change(m, call, undefined, sorted(m, call)), call.receiver),
  splice(m, call) {
    change(m, call, call.given.length > 2 || call.spread ? argumentsFrom(call, 2) : undefined);
    return copy(m, call);
  },
  take: copy,
  toArray: copy,
  toReversed: copy,
  toSorted: (m, call) => sublistOf(m, call.node, call.receiver, sorted(m, call)),
  toSpliced: copyWith(2),
  unshift: append,
  with: copyWith(1),
};

const KEYED: Readonly<Record<string, Method>> = {
  ...SHARED,
  add: (m, call) => (change(m, call, argumentAt(call, 0)), call.receiver),
  clear: (m, call) => (change(m, call), NOTHING),
  delete: gives("boolean", (m, call) => change(m, call)),
  get: lookUp,
  has: gives("boolean"),
  set(m, call) {
    change(m, call, argumentAt(call, 1));
    for (const object of call.receiver.objects) {
      m.store((object.mapKeys ??= newSlot()), argumentAt(call, 0), false);
    }
    return call.receiver;
  },
};

export function collectionMethod(kind: string, name: string): Method | undefined {
  const methods = kind === "list" ? LIST : kind === "map" || kind === "set" ? KEYED : {};
  return Object.hasOwn(methods, name) ? methods[name] : undefined;
}

/** `Array.from(source, callback?)` */
export function arrayFrom(m: Machine, call: Call): Value {
  const source = argumentAt(call, 0);
  const iterable = { ...source, objects: source.objects.filter(({ kind }) => kind !== "object") };
  const counted = objectValue(...source.objects.filter(({ kind }) => kind === "object"));
  const length = choiceBy(readField(m, counted, "length", call.node));
  const elements = join(elementsOf(m, iterable, call.node), length);
  const callback = call.given[1];
  if (!callback) return sublistOf(m, call.node, source, elements);
  refuseThisArgument(call, 2);
  const index = primitive(m, "number", length);
  const answers = m.repeat(() => m.invoke(callback, call.node, elements, index));
  return derive(m, listOf(m, call.node, answers), length);
}
