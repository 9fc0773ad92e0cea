/** The global functions that move or copy objects. All others are known by their signatures. */
import ts from "typescript";
import { assignAll } from "./assign.js";
import { Draft, create, deepCopy, elementsOf, listOf, tupleOf } from "./build.js";
import { arrayFrom } from "./collections.js";
import {
  computedKeyOf,
  noteAllKeysRead,
  noteUnseenReads,
  primitive,
  readField,
  readKeyed,
  readSlot,
  remove,
  stringKey,
  valuesOf,
  write,
} from "./heap.js";
import { keysOf } from "./iteration.js";
import { callLibrary } from "./library.js";
import { objectFrom } from "./literals.js";
import type { Machine, Model } from "./machine.js";
import { resolvedBy, settledAll } from "./promises.js";
import { computedAt, derive, expand, fromType } from "./typed.js";
import {
  EMPTY,
  NOTHING,
  argumentAt,
  argumentsFrom,
  functionValue,
  join,
  keysIn,
  objectValue,
  slotsOf,
  sourcesOf,
  type Call,
  type Value,
} from "./values.js";

const first: Model = (_, call) => argumentAt(call, 0);
const firstSettled: Model = (m, call) => elementsOf(m, argumentAt(call, 0), call.node);

/** `[key, value]` pairs, one for each named field, so that a key stays with its value. */
function entriesOf(m: Machine, { node, given: [source = EMPTY] }: Call): Value {
  const pairs = source.objects.flatMap((object) => {
    const { kind, fields, entries } = expand(m, object);
    noteAllKeysRead(m, object);
    const key = computedKeyOf(m, object);
    const named = [...fields].map(([name, slot]) => {
      const value = readSlot(m, object, slot);
      return tupleOf(m, node, [m.literal(name), value], `${object.variant} ${name}`);
    });
    const unnamed = [...entries.values()].map((slot) => readSlot(m, object, slot));
    if (kind === "unknown") unnamed.push(objectValue(object));
    return unnamed.length > 0
      ? [...named, tupleOf(m, node, [key, join(...unnamed)], "entry")]
      : named;
  });
  return listOf(m, node, join(...pairs));
}

function pairsIn(m: Machine, call: Call): [key: Value, value: Value][] {
  const { node } = call;
  return elementsOf(m, argumentAt(call, 0), node).objects.map((pair) => [
    readField(m, objectValue(pair), "0", node),
    readField(m, objectValue(pair), "1", node),
  ]);
}

function fromEntries(m: Machine, call: Call): Value {
  const draft = new Draft("object");
  for (const [key, value] of pairsIn(m, call)) {
    const keys = keysIn(key);
    if (!keys) draft.addComputed(m, key, value);
    else for (const each of keys) draft.set(each, { value, optional: true, deleted: true });
  }
  return objectValue(create(m, call.node, draft));
}

const collection =
  (kind: "map" | "set"): Model =>
  (m, call) => {
    const source = call.given[0] ?? EMPTY;
    const draft = new Draft(kind);
    if (kind === "set") draft.add(elementsOf(m, source, call.node));
    else {
      const pairs = pairsIn(m, { ...call, given: [source] });
      draft.add(join(...pairs.map(([, value]) => value)));
      draft.mapKeys = join(...pairs.map(([key]) => key));
    }
    draft.isCopy = source.objects.length > 0 && source.objects.every((each) => each.kind === kind);
    if (draft.isCopy) draft.spreadFrom.push(...source.objects);
    return objectValue(create(m, call.node, draft));
  };

const groupBy =
  (kind: "map" | "object"): Model =>
  (m, call) => {
    const elements = elementsOf(m, argumentAt(call, 0), call.node);
    const index = primitive(m, "number");
    const keys = m.repeat(() => m.invoke(argumentAt(call, 1), call.node, elements, index));
    const draft = new Draft(kind);
    draft.add(listOf(m, call.node, elements), kind === "object" ? stringKey(m) : undefined);
    draft.mapKeys = kind === "map" ? keys : sourcesOf(keys);
    return objectValue(create(m, call.node, draft));
  };

const MODELS: Readonly<Record<string, Model>> = {
  Array(m, call) {
    const [length = EMPTY] =
      call.given.length === 1 && !call.given[0]!.objects[0] ? call.given : [];
    return derive(m, listOf(m, call.node, argumentsFrom(call, length === EMPTY ? 0 : 1)), length);
  },
  "Array.from": arrayFrom,
  "Array.isArray": (m) => primitive(m, "boolean"),
  "Array.of": (m, call) => listOf(m, call.node, argumentsFrom(call, 0)),
  Boolean: (m, call) => primitive(m, "boolean", { ...argumentAt(call, 0), objects: [] }),
  "JSON.parse"(m, { node, given: [text = EMPTY, reviver] }) {
    if (reviver) return undefined;
    if (text.json.length > 0) return deepCopy(m, node, objectValue(...text.json));
    return fromType(m, m.checker.getAnyType(), node, text);
  },
  "JSON.stringify"(m, { given: [value = EMPTY, replacer = NOTHING] }) {
    if (replacer.functions.length + replacer.objects.length > 0) return undefined;
    noteUnseenReads(m, value);
    return { ...primitive(m, "string", value), json: value.objects };
  },
  Map: collection("map"),
  "Map.groupBy": groupBy("map"),
  "Object.assign": assignAll,
  "Object.create": (m, { node, given }) =>
    given.some(({ objects }) => objects[0]) ? undefined : objectFrom(m, node, []),
  "Object.entries": entriesOf,
  "Object.freeze": first,
  "Object.fromEntries": fromEntries,
  "Object.groupBy": groupBy("object"),
  "Object.hasOwn": (m) => primitive(m, "boolean"),
  "Object.keys": (m, call) => listOf(m, call.node, keysOf(m, argumentAt(call, 0))),
  "Object.values": (m, call) => listOf(m, call.node, valuesOf(m, argumentAt(call, 0))),
  Promise: (m, call) => resolvedBy(m, argumentAt(call, 0), call.node),
  "Promise.all"(m, call) {
    const source = argumentAt(call, 0);
    const isBuilt = source.objects.every(
      (each) => each.kind === "list" && slotsOf(each).length > 0,
    );
    return isBuilt ? source : listOf(m, call.node, elementsOf(m, source, call.node));
  },
  "Promise.allSettled": settledAll,
  "Promise.any": firstSettled,
  "Promise.race": firstSettled,
  "Promise.reject": (m, call) => (m.store(m.thrown, argumentAt(call, 0), false), EMPTY),
  "Promise.resolve": first,
  "Reflect.deleteProperty"(m, call) {
    remove(m, argumentAt(call, 0), argumentAt(call, 1), call.node);
    return primitive(m, "boolean");
  },
  "Reflect.get": (m, call) => readKeyed(m, argumentAt(call, 0), argumentAt(call, 1), call.node),
  "Reflect.has": (m) => primitive(m, "boolean"),
  "Reflect.set"(m, call) {
    if (call.given.length !== 3) return undefined;
    m.mergesInLibrary = true;
    write(m, argumentAt(call, 0), argumentAt(call, 1), argumentAt(call, 2), call.node);
    return primitive(m, "boolean");
  },
  Set: collection("set"),
  structuredClone: (m, call) => deepCopy(m, call.node, argumentAt(call, 0)),
};

/** The model of a global that `node` names, if there is one. */
export function globalNamed(m: Machine, node: ts.Node, declaration: ts.Node): Value | undefined {
  const isGlobal =
    !ts.isExternalModule(declaration.getSourceFile()) ||
    ts.findAncestor(declaration, ({ flags }) => Boolean(flags & ts.NodeFlags.GlobalAugmentation));
  const name = node.getText();
  const isKnown = Object.keys(MODELS).some((each) => `${each}.`.startsWith(`${name}.`));
  return isGlobal && isKnown
    ? modelled(m, name, m.checker.getTypeAtLocation(node), node)
    : undefined;
}

function modelled(m: Machine, name: string, type: ts.Type, node: ts.Node): Value {
  const callable = m.module.memo("global", name, () => ({
    call: (call: Call) => MODELS[name]?.(m, call) ?? callLibrary(m, type, call),
    member(key: string) {
      const property = type.getProperty(key);
      const member = property && m.checker.getTypeOfSymbol(property);
      if (!member) return computedAt(m, node);
      const path = `${name}.${key}`;
      return path in MODELS ? modelled(m, path, member, node) : fromType(m, member, node);
    },
  }));
  return functionValue(callable);
}
