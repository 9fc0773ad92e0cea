/** What the analysis knows of a value: everything that it may be, and where that came from. */
import type ts from "typescript";
import {
  UNDEFINED,
  isNullish,
  type Brand,
  type Container,
  type Leaf,
  type PrimitiveShape,
  type Shape,
} from "../../../ir/shapes.js";

export interface Value {
  readonly objects: readonly HeapObject[];
  /** Primitives, dates and binary data. */
  readonly leaves: readonly Leaf[];
  readonly functions: readonly Callable[];
  /** The objects that the leaves were read from. */
  readonly readFrom: readonly HeapObject[];
  /** The objects whose whole contents went into the leaves. */
  readonly madeFrom: readonly HeapObject[];
  /** For JSON text, the objects that it spells out. */
  readonly json: readonly HeapObject[];
  /** Whether a leaf is known only by its type, which `NaN` or a cast can belie. */
  readonly computed: boolean;
  /** Whether it may be `undefined` although its type does not say so, as `items[0]` may. */
  readonly missing: boolean;
}

/** A function whose effect is known: one in the user's source, or a modelled built-in. */
export interface Callable {
  readonly call?: (call: Call) => Value;
  /** For a namespace such as `Object`. */
  readonly member?: (key: string) => Value | undefined;
  readonly declaration?: ts.FunctionLikeDeclaration;
  /** Whether its results are already claimed by a function type. */
  readonly isAnnotated?: boolean;
}

export interface Call {
  readonly node: ts.Node;
  readonly receiver: Value;
  readonly given: readonly Value[];
  /** What a spread adds at every position after `given`. */
  readonly spread?: Value | undefined;
}

/** A variable, a field, or all the elements of a collection. */
export interface Slot {
  value: Value;
  /** All that it has ever held. A loop is run until this stops growing. */
  history: Value;
  optional: boolean;
  /** Whether a write may have left an earlier value in it. */
  merged: boolean;
  /** Whether a `delete`, or a test in a loop over keys, may have left it out. */
  deleted?: boolean;
  /** The key in an object literal that made it. */
  writtenAt?: ts.Node | undefined;
}

/** One object, or all the objects that one place in the code or in the input stands for. */
export interface HeapObject {
  readonly id: number;
  /** An `unknown` one may be anything: `any`, or a value from a library that is not data. */
  readonly kind: Container["kind"] | "unknown";
  /**
   * - `input`: a part of the step's input, or of a deep copy of it.
   * - `built`: made by code that was followed.
   * - `unseen`: made by code that was not followed, or taken from the context.
   * - `migrated`: returned by a migrator.
   */
  readonly source: "input" | "built" | "unseen" | "migrated";
  /** The code that made it. */
  readonly node: ts.Node | undefined;
  /** Tells the members of a union apart through spreads. */
  readonly variant: string;
  /** The declared type. Slots are made from it when they are first asked for. */
  readonly shape?: Shape;
  /** In place of `shape`, for a type that is too large to read whole, such as a database client. */
  readonly type?: ts.Type;
  /** For a part of a typed value: what holds it, and under which key (`null` for an element). */
  readonly parent?: readonly [holder: HeapObject, key: string | null];
  /** The parts of one typed value that share a type and are treated as one. */
  readonly shared?: Map<Shape, HeapObject>;
  /** For a deep copy, what it copies. */
  readonly original?: HeapObject;
  expanded: boolean;
  /** A tuple's elements too, by index. */
  readonly fields: Map<string, Slot>;
  /** Index signatures by key type. Under `undefined`, a collection's elements or a map's values. */
  readonly entries: Map<PrimitiveShape | undefined, Slot>;
  /** A map's keys or, for an object, the sources of the keys that were computed. */
  mapKeys?: Slot;
  /** A write replaces the old value only in this region. Unset if it stands for several objects. */
  region: number | undefined;
  /** The objects that were spread into it, or that it is a shallow copy of. */
  readonly spreadFrom: Set<HeapObject>;
  /** Those of them that `Object.assign` laid over it, after any annotation had its say. */
  assignedFrom?: Set<HeapObject>;
  /** For an unseen object, as for the leaves of a `Value`. */
  readonly madeFrom: Set<HeapObject>;
  readonly readFrom: Set<HeapObject>;
  /** Whether it holds all that `spreadFrom` held, or some of their elements, and nothing else. */
  isCopy: boolean;
  /** Whether it spreads a value that holds no object yet, as in the first pass of a loop. */
  isPartial?: boolean;
  /** The last place that wrote to it. */
  editedAt?: ts.Node;
  /** A call that was given it and may have changed it, or anything in it. */
  escapedAt?: ts.Node;
  /** Whether it passed through a library function, which may have returned a copy of it. */
  mayBeCloned?: boolean;
  /** For an unseen object: whether the call that made it could only pass on what it was given. */
  passesOn?: boolean;
  /** Whether it only told a library what to select, as the list in `sortBy(items, ["name"])` does. */
  isSelector?: boolean;
  /** The keys that a pattern or `delete` took from it. */
  readonly removedKeys: Set<string>;
  readonly readKeys: Set<string>;
  /** Versions that the code states for it, and those that it states only for an ancestor. */
  readonly stated: Brand[];
  readonly implied: Brand[];
  /** Whether a model's step, called by hand, returned it. */
  madeByStep?: boolean;
}

export const EMPTY: Value = {
  objects: [],
  leaves: [],
  functions: [],
  readFrom: [],
  madeFrom: [],
  json: [],
  computed: false,
  missing: false,
};

export const NOTHING: Value = { ...EMPTY, leaves: [UNDEFINED] };

export function objectValue(...objects: HeapObject[]): Value {
  return { ...EMPTY, objects };
}

export function functionValue(callable: Callable): Value {
  return { ...EMPTY, functions: [callable] };
}

function union<Item>(a: readonly Item[], b: readonly Item[]): readonly Item[] {
  if (a === b || b.length === 0) return a;
  if (a.length === 0) return b;
  const added = b.filter((item) => !a.includes(item));
  return added.length === 0 ? a : [...a, ...added];
}

export function join(...values: readonly Value[]): Value {
  return values.reduce(
    (a, b) => ({
      objects: union(a.objects, b.objects),
      leaves: union(a.leaves, b.leaves),
      functions: union(a.functions, b.functions),
      readFrom: union(a.readFrom, b.readFrom),
      madeFrom: union(a.madeFrom, b.madeFrom),
      json: union(a.json, b.json),
      computed: a.computed || b.computed,
      missing: a.missing || b.missing,
    }),
    EMPTY,
  );
}

/** Grows whenever `join` adds something. */
export function sizeOf(value: Value): number {
  const { objects, leaves, functions, readFrom, madeFrom, json, computed, missing } = value;
  const lists = [objects, leaves, functions, readFrom, madeFrom, json];
  return lists.reduce((sum, { length }) => sum + length, Number(computed) + Number(missing));
}

/** No value, only the sources of `values`: to be joined with what is computed from them. */
export function sourcesOf(...values: readonly Value[]): Value {
  const { readFrom, madeFrom, objects } = join(...values);
  return { ...EMPTY, readFrom, madeFrom: union(madeFrom, objects) };
}

/** No value, only the sources of the primitives in `values`: to be joined with what they choose. */
export function choiceBy(...values: readonly Value[]): Value {
  return sourcesOf({ ...join(...values), objects: [] });
}

/** All that went into an unseen object, which may still hold any of it. */
export function ingredientsOf(object: HeapObject): Value {
  const all = ancestry(object);
  return {
    ...EMPTY,
    objects: all.flatMap(({ madeFrom }) => [...madeFrom]),
    readFrom: all.flatMap(({ readFrom }) => [...readFrom]),
  };
}

export function withoutNullish(value: Value): Value {
  return { ...value, leaves: value.leaves.filter((leaf) => !isNullish(leaf)), missing: false };
}

export function withoutUndefined(value: Value): Value {
  return { ...value, leaves: value.leaves.filter((leaf) => leaf !== UNDEFINED), missing: false };
}

export function mayBeUndefined({ leaves, objects, missing }: Value): boolean {
  return missing || leaves.includes(UNDEFINED) || objects.some(({ kind }) => kind === "unknown");
}

/** The keys that a value may be, if they are all known. */
export function keysIn({ leaves, objects }: Value): string[] | undefined {
  const keys = leaves.flatMap((leaf) => (leaf.kind === "literal" ? String(leaf.value) : []));
  return objects.length === 0 && keys.length > 0 && keys.length === leaves.length
    ? keys
    : undefined;
}

export function argumentAt({ given, spread }: Call, index: number): Value {
  return given[index] ?? join(spread ?? EMPTY, NOTHING);
}

export function argumentsFrom({ given, spread }: Call, index: number): Value {
  return join(...given.slice(index), spread ?? EMPTY);
}

export function slotsOf({ fields, entries, mapKeys }: HeapObject): Slot[] {
  return [...fields.values(), ...entries.values(), ...(mapKeys ? [mapKeys] : [])];
}

/** An object, and the typed objects that it is a part of. */
export function ancestry(object: HeapObject): HeapObject[] {
  return object.parent ? [object, ...ancestry(object.parent[0])] : [object];
}

/** The objects, and all that is in their slots so far. */
export function reachableFrom(objects: Iterable<HeapObject>): Set<HeapObject> {
  const found = new Set(objects);
  for (const object of found) {
    for (const { value } of slotsOf(object)) for (const child of value.objects) found.add(child);
  }
  return found;
}

/** An object, and all that was spread into it at any remove. */
export function spreadSources(object: HeapObject): Set<HeapObject> {
  const found = new Set([object]);
  for (const each of found) for (const source of each.spreadFrom) found.add(source);
  return found;
}

/** Whether it is a part of the very input that the step was given, and not of a copy. */
export function isOwnInput(object: HeapObject): boolean {
  return object.source === "input" && !ancestry(object).some(({ original }) => original);
}

export function isListOfObjects(object: HeapObject): boolean {
  const isData = ({ value }: Slot): boolean => withoutNullish(value).leaves.length > 0;
  return object.kind === "list" && !slotsOf(object).some(isData);
}

/** Notes that a library may have returned any part of `value` itself, or a copy of it. */
export function noteMayBeCloned(value: Value): void {
  for (const object of reachableFrom(value.objects)) object.mayBeCloned = true;
}
