/** lodash's functions that take a path or merge objects. Each gives `undefined` where it is not sure. */
import type ts from "typescript";
import { assignAll, spreadAll, spreadParts, writeAll } from "./assign.js";
import { Draft, deepCopy } from "./build.js";
import { readField, write } from "./heap.js";
import { elementsOfTuple } from "./literals.js";
import type { Machine } from "./machine.js";
import { expand } from "./typed.js";
import {
  EMPTY,
  NOTHING,
  argumentAt,
  join,
  keysIn,
  mayBeUndefined,
  noteMayBeCloned,
  withoutUndefined,
  type Call,
  type Value,
} from "./values.js";

/** The keys of `"items[0].price"` or `["items", 0, "price"]`. */
function pathOf(m: Machine, call: Call): string[] | undefined {
  const path = argumentAt(call, 1);
  const listed = elementsOfTuple(m, path);
  const keys = (listed ?? [path]).map(keysIn);
  if (!keys.every((each) => each?.length === 1)) return undefined;
  const names = keys.flat() as string[];
  if (listed) return names;
  const text = names[0]!;
  // lodash tries the whole text as one key first.
  const mayBeKey = argumentAt(call, 0).objects.some(
    (object) => expand(m, object).fields.has(text) || object.entries.size > 0,
  );
  if (/^\w+$/.test(text)) return names;
  return !mayBeKey && /^\w+(?:\.\w+|\[\d+\])*$/.test(text) ? text.match(/\w+/g)! : undefined;
}

function follow(m: Machine, start: Value, keys: readonly string[], node: ts.Node): Value {
  return keys.reduce((holder, key) => {
    const mayLack = holder.leaves.length > 0 || holder.missing;
    return join(readField(m, holder, key, node), mayLack ? NOTHING : EMPTY);
  }, start);
}

export function get(m: Machine, call: Call): Value | undefined {
  const keys = pathOf(m, call);
  const found = keys && follow(m, argumentAt(call, 0), keys, call.node);
  const fallback = call.given[2];
  if (!found || !fallback || !mayBeUndefined(found)) return found;
  return join(withoutUndefined(found), fallback);
}

export function set(m: Machine, call: Call): Value | undefined {
  const keys = pathOf(m, call);
  const target = argumentAt(call, 0);
  const holder = keys && follow(m, target, keys.slice(0, -1), call.node);
  // Where the path breaks off, lodash makes the objects that it needs.
  if (!holder || holder.leaves.length > 0 || mayBeUndefined(holder)) return undefined;
  write(m, holder, m.literal(keys.at(-1)!), argumentAt(call, 2), call.node);
  return target;
}

/** The values that several arguments have under one key, if all their keys are known. */
function rivalsIn(m: Machine, { given }: Call): Value[] | undefined {
  const objects = given.flatMap((value) => value.objects).map((object) => expand(m, object));
  if (objects.some(({ kind, entries }) => kind !== "object" || entries.size > 0)) return undefined;
  const fields = given.map((value) => value.objects.flatMap((object) => [...object.fields]));
  return fields.flatMap((own, index) =>
    own.flatMap(([key, { value }]) =>
      fields.some((other, i) => i !== index && other.some(([name]) => name === key)) ? value : [],
    ),
  );
}

/** As `Object.assign`, unless it must merge two objects or skip an `undefined`. */
export function merge(m: Machine, call: Call): Value | undefined {
  const isPlain = (value: Value): boolean => value.objects.length === 0 && !mayBeUndefined(value);
  if (!rivalsIn(m, call)?.every(isPlain)) return undefined;
  const [target = EMPTY, ...sources] = call.given;
  const copies = sources.map((source) => deepCopy(m, call.node, source));
  // It does not copy an instance of a class.
  noteMayBeCloned(join(...sources, ...copies));
  return assignAll(m, { ...call, given: [target, ...copies] });
}

/** As a spread of the arguments, the last first. */
export function defaults(m: Machine, call: Call): Value | undefined {
  const rivals = rivalsIn(m, call);
  if (!rivals || rivals.some(mayBeUndefined)) return undefined;
  const parts = spreadParts(call);
  if (parts) return spreadAll(m, call.node, parts.toReversed());
  const [target = EMPTY, ...sources] = call.given;
  const added = spreadAll(m, call.node, sources.toReversed());
  const merged = new Draft("object").spread(m, added).spread(m, target);
  const isAdded = (key: string): boolean => added.objects.some(({ fields }) => fields.has(key));
  writeAll(
    m,
    target,
    [...merged.fields].filter(([key]) => isAdded(key)),
    call.node,
  );
  return target;
}
