/**
 * Types as plain data: what `read/` makes of the checker's types, and all that later stages see.
 * Shapes form a graph, with cycles where types are recursive, and are compared by identity.
 */
import type { Brand, Origin, Site } from "./origin.js";

export type { Brand, Origin, Site };

export type Shape = Member | UnionShape;

/** Any shape but a union: unions are flat. */
export type Member = Leaf | Container;
export type Leaf = PrimitiveShape | LiteralShape | NativeShape | UnknownShape | UnsupportedShape;
export type Container = ObjectShape | ListShape | MapShape | SetShape;

export type Literal = string | number | bigint | boolean | null | undefined;

/** One of typia's tags, written as a type or as a comment. */
export interface Tag {
  /** As it is written: `MinLength<1>`. */
  readonly name: string;
  /** `minLength`, `format`, `default` and so on. */
  readonly kind: string;
  readonly value: unknown;
  /** An expression over `$input`. Tags without one only annotate. */
  readonly validate: string | undefined;
  /** The JSON Schema keywords that say the same. */
  readonly schema: Readonly<Record<string, unknown>> | undefined;
  /** Set where TypeScript itself demands it, as of a template literal type. */
  readonly implied?: true;
}

/** A template literal type is a string with a `pattern` tag. Numbers are finite. */
export interface PrimitiveShape {
  readonly kind: "string" | "number" | "bigint" | "boolean";
  readonly tags: readonly Tag[];
}

/** `null`, `undefined` and enum members included. */
export interface LiteralShape {
  readonly kind: "literal";
  readonly value: Literal;
}

export interface NativeShape {
  readonly kind: "native";
  /** A global class such as `Date`, `Blob` or `Uint8Array`; or `Opaque<ObjectId>`. */
  readonly name: string;
  /** For an opaque value: some methods of its class, by which it is known at run time. */
  readonly methods?: readonly string[];
}

export interface UnknownShape {
  readonly kind: "unknown";
  /** `object` admits no primitive. */
  readonly written: "unknown" | "any" | "object";
  readonly origin?: Origin;
}

/** Never part of a model that compiles. */
export interface UnsupportedShape {
  readonly kind: "unsupported";
  readonly reason: "not_data" | "class" | "open_type" | "unresolved" | "endless" | "bad_tag";
  readonly text: string;
}

/** A literal with the title and description that `tags.Constant` gives it. */
export interface Constant {
  readonly value: Literal;
  readonly schema: Readonly<Record<string, unknown>>;
}

export interface BaseContainer {
  /** The type's own name, if it has one. For messages only: a rename changes no data. */
  readonly name: string | undefined;
  /** Each member of a model that is a union carries the model's brand. */
  readonly brand: Brand | undefined;
  /** In place of `brand`, on an object that was spread together from several models. */
  readonly mixedBrands?: readonly Brand[];
  readonly tags: readonly Tag[];
  readonly description: string | undefined;
  /** By the segment of the child that holds them. Equal literals are one shape, so they stand here. */
  readonly constants?: ReadonlyMap<string, readonly Constant[]>;
  /** Only in what a step returns, and there on all but the untouched parts of its input. */
  readonly origin?: Origin;
}

export interface Field {
  readonly key: string;
  /** Without the `undefined` that `optional` implies. */
  readonly shape: Shape;
  /** Declared with `?`, or admits `undefined`, which JSON stores as an absent key. */
  readonly optional: boolean;
  readonly alias: string | undefined;
  readonly description: string | undefined;
  /** Where the key stands in an object literal, if that is what declares it. */
  readonly writtenAt?: Site;
  /** In what a step returns: whether it may hold a primitive that nothing has validated. */
  readonly computed?: boolean;
  /** In what a step returns: whether code that removes keys may have left it out. */
  readonly deleted?: boolean;
  readonly repairs?: FieldRepairs;
  /** Where it inherits tags from a field that it narrows: what it would be without them. */
  readonly uninherited?: Pick<Field, "shape" | "alias">;
}

/** What is done to stored input in which the field is absent or invalid. */
export interface FieldRepairs {
  readonly default?: Replacement;
  readonly fallback?: Replacement;
  readonly dropInvalid?: true;
}

export interface Replacement {
  /** As JSON, with no spaces. */
  readonly text: string;
  /** In its in-memory form. */
  readonly value: unknown;
}

/** An index signature. A key that is not a field belongs to the first one that it matches. */
export interface Index {
  /** Always a string: a `number` key is a string with a pattern. */
  readonly key: PrimitiveShape;
  readonly value: Shape;
}

export interface ObjectShape extends BaseContainer {
  readonly kind: "object";
  readonly fields: readonly Field[];
  readonly indexes: readonly Index[];
}

/** An array or a tuple: `[...head, ...rest[], ...tail]`. An array has only `rest`. */
export interface ListShape extends BaseContainer {
  readonly kind: "list";
  readonly head: readonly Shape[];
  readonly rest: Shape | undefined;
  readonly tail: readonly Shape[];
  /** The number of required elements in `head` and `tail`. */
  readonly minLength: number;
}

export interface MapShape extends BaseContainer {
  readonly kind: "map";
  readonly key: Shape;
  readonly value: Shape;
}

export interface SetShape extends BaseContainer {
  readonly kind: "set";
  readonly element: Shape;
}

/** With no members, `never`. */
export interface UnionShape {
  readonly kind: "union";
  readonly members: readonly Member[];
  /** What messages say in place of `never`. */
  readonly name?: string;
}

export function membersOf(shape: Shape): readonly Member[] {
  return shape.kind === "union" ? shape.members : [shape];
}

export const NEVER: UnionShape = { kind: "union", members: [] };
export const UNDEFINED: LiteralShape = { kind: "literal", value: undefined };
export const UNKNOWN: UnknownShape = { kind: "unknown", written: "unknown" };

const ids = new WeakMap<Shape, number>();
let nextId = 0;

/** A key for memo tables. It depends on what was read before, so it must never reach output. */
export function idOf(shape: Shape): number {
  if (!ids.has(shape)) ids.set(shape, nextId++);
  return ids.get(shape)!;
}

const unions = new WeakMap<Member, Map<string, UnionShape>>();

/** The same members in the same order give the same shape, so searches over unions end. */
export function unionOf(shapes: readonly Shape[]): Shape {
  const members = [...new Set(shapes.flatMap(membersOf))];
  if (members.length <= 1) return members[0] ?? NEVER;
  // Kept by a member that is not one of the shared constants, so that it goes with its program.
  const owner = members.find((member) => member !== UNDEFINED && member !== UNKNOWN) ?? UNKNOWN;
  if (!unions.has(owner)) unions.set(owner, new Map());
  const known = unions.get(owner)!;
  const key = members.map(idOf).join();
  if (!known.has(key)) known.set(key, { kind: "union", members });
  return known.get(key)!;
}

export function isContainer(shape: Shape): shape is Container {
  return (
    shape.kind === "object" || shape.kind === "list" || shape.kind === "map" || shape.kind === "set"
  );
}

export function brandOf(shape: Shape): Brand | undefined {
  return isContainer(shape) ? shape.brand : undefined;
}

export function originOf(shape: Shape): Origin | undefined {
  return "origin" in shape ? shape.origin : undefined;
}

export function sameBrand(a: Brand | undefined, b: Brand | undefined): boolean {
  return a?.model === b?.model && a?.version === b?.version;
}

export function distinctBrands<Each extends Brand>(brands: readonly Each[]): Each[] {
  return brands.filter((brand, i) => brands.findIndex((each) => sameBrand(each, brand)) === i);
}

export function isDate(shape: Shape): boolean {
  return shape.kind === "native" && shape.name === "Date";
}

export function isNullish(shape: Shape): boolean {
  return shape.kind === "literal" && shape.value == null;
}

export function fieldOf(shape: ObjectShape, key: string): Field | undefined {
  return shape.fields.find((field) => field.key === key);
}

/** The shapes directly inside one, each with the text that it adds to a path in a message. */
export function childrenOf(shape: Shape): (readonly [segment: string, child: Shape])[] {
  switch (shape.kind) {
    case "union":
      return shape.members.map((member) => ["", member]);
    case "object":
      return [
        ...shape.fields.map((field) => [segmentOf(field.key), field.shape] as const),
        ...shape.indexes.map((index) => ["[*]", index.value] as const),
      ];
    case "list":
      return [
        ...shape.head.map((element, index) => [`[${index}]`, element] as const),
        ...[shape.rest ?? [], shape.tail].flat().map((element) => ["[]", element] as const),
      ];
    case "map":
      return [
        ["[key]", shape.key],
        ["[*]", shape.value],
      ];
    case "set":
      return [["[]", shape.element]];
    default:
      return [];
  }
}

export function segmentOf(key: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

/** Every shape that `root` can hold, itself included, with the shortest path to it. */
export function reachable(
  root: Shape,
  enter: (shape: Shape) => boolean = () => true,
): Map<Shape, string> {
  const paths = new Map<Shape, string>([[root, ""]]);
  for (const [shape, path] of paths) {
    if (!enter(shape)) continue;
    for (const [segment, child] of childrenOf(shape)) {
      if (!paths.has(child)) paths.set(child, path + segment);
    }
  }
  return paths;
}

/** Every shape inside a value of `root`: its own members too, only if they are recursive. */
export function heldBy(root: Shape): Set<Shape> {
  const held = new Set(
    membersOf(root).flatMap((each) => childrenOf(each).map(([, child]) => child)),
  );
  for (const shape of held) for (const [, child] of childrenOf(shape)) held.add(child);
  return held;
}
