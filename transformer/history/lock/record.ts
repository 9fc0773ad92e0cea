import { constraintsOf } from "../compare/constraints.js";
import { sortedFields, sortedIndexes, type Equivalence } from "../compare/equivalence.js";
import { findNesting } from "../compare/nesting.js";
import {
  childrenOf,
  isContainer,
  segmentOf,
  unionOf,
  type Brand,
  type Container,
  type Literal,
  type Member,
  type Shape,
  type Tag,
} from "../../ir/shapes.js";
import type { StoredField, StoredType, StoredVersion } from "./format.js";

/** Records a nested type. `at` is its path, or the last part of that. */
type Write = (shape: Shape, at: string) => StoredType;

/**
 * Records a version so that equivalent shapes give the same record. A type that is held in
 * several places is written once, under the path at which it first occurs.
 */
export function recordVersion(
  root: Shape,
  equivalence: Equivalence,
  shapeOf: (brand: Brand) => Shape | undefined,
): StoredVersion {
  /** Nested types go through `place`, which writes each inline or as a shared reference. */
  function recordShape(shape: Shape, path: string, place: Write): StoredType {
    const members = equivalence.membersOf(shape);
    const { models, others } =
      path === ""
        ? { models: [], others: members }
        : findNesting(unionOf(members), equivalence, shapeOf);
    const write: Write = (child, segment) => place(child, path + segment);
    const types = [
      ...models.map(({ model, version }) => ({ type: "model", model, version })),
      ...others.map((member) =>
        members.length > 1 && path !== ""
          ? place(member, path)
          : recordMember(member, write, path === ""),
      ),
    ];
    if (types.length === 1) return types[0]!;
    return types.length === 0 ? { type: "never" } : { type: "union", members: types };
  }

  function isWorthSharing(shape: Shape): boolean {
    const { others } = findNesting(shape, equivalence, shapeOf);
    const isObject = (each: Member): boolean => each.kind === "object" && each.fields.length > 0;
    const canNest = (each: Member): boolean =>
      childrenOf(each).some(([, child]) =>
        findNesting(child, equivalence, shapeOf).others.some(isContainer),
      );
    // The members of a short union are shared on their own.
    const containers = equivalence.membersOf(unionOf(others)).filter(isContainer);
    if (equivalence.membersOf(shape).length > 1) return containers.length > 1;
    return containers.some((each) => isObject(each) || canNest(each));
  }

  const uses = new Map<string, number>();
  recordShape(root, "", function count(shape, path): StoredType {
    if (!isWorthSharing(shape)) return recordShape(shape, path, count);
    const key = equivalence.keyOf(shape);
    uses.set(key, (uses.get(key) ?? 0) + 1);
    return uses.get(key) === 1 ? recordShape(shape, path, count) : { type: "shared" };
  });

  const names = new Map<string, string>();
  const shared = new Map<string, StoredType | undefined>();
  const stored = recordShape(root, "", function write(shape, path): StoredType {
    const key = equivalence.keyOf(shape);
    if ((uses.get(key) ?? 0) < 2) return recordShape(shape, path, write);
    if (!names.has(key)) {
      const name = unusedName(path.replace(/^\./, ""), shared);
      names.set(key, name);
      shared.set(name, undefined).set(name, recordShape(shape, path, write));
    }
    return { type: "shared", name: names.get(key)! };
  });
  if (shared.size === 0) return stored;
  return { ...stored, shared: Object.fromEntries(shared as Map<string, StoredType>) };
}

/** The members of a union have the same path. */
function unusedName(path: string, taken: ReadonlyMap<string, unknown>): string {
  let name = path;
  for (let n = 2; taken.has(name); n++) name = `${path} ${n}`;
  return name;
}

function recordMember(member: Member, write: Write, isRoot: boolean): StoredType {
  switch (member.kind) {
    case "literal":
      return recordLiteral(member.value);
    case "native":
      if (member.methods) return { type: "opaque" };
      return member.name === "Date" ? { type: "date" } : { type: "binary", name: member.name };
    case "unknown":
      return { type: member.written === "object" ? "nonPrimitive" : "unknown" };
    case "unsupported":
      throw new Error(`${member.text} is not part of any model that compiles.`);
    case "string":
    case "number":
    case "bigint":
    case "boolean":
      return { type: member.kind, ...recordTags(member.tags) };
    default: {
      const { type, ...contents } = recordContents(member, write);
      const brand = !isRoot && member.brand;
      return {
        type,
        ...(brand && { model: brand.model, version: brand.version }),
        ...recordTags(member.tags),
        ...contents,
      };
    }
  }
}

function recordLiteral(value: Literal): StoredType {
  if (value == null) return { type: String(value) };
  const isText = typeof value === "bigint" || value === Infinity || value === -Infinity;
  return { type: typeof value, const: isText ? String(value) : value };
}

function recordTags(tags: readonly Tag[]): Pick<StoredType, "tags"> {
  const stored = constraintsOf(tags).map(({ kind, value }) => ({
    [kind]: typeof value === "bigint" ? String(value) : value,
  }));
  return stored.length > 0 ? { tags: stored } : {};
}

function recordContents(shape: Container, write: Write): StoredType {
  switch (shape.kind) {
    case "object": {
      const fields = sortedFields(shape).map(({ key, shape, optional, alias, repairs }) => {
        const { type, ...rest } = write(shape, segmentOf(key));
        const field: StoredField = {
          type,
          ...(optional && { optional }),
          ...(alias !== undefined && { alias }),
          ...(repairs?.default && { default: repairs.default.text }),
          ...(repairs?.fallback && { fallback: repairs.fallback.text }),
          ...(repairs?.dropInvalid && { dropInvalid: true }),
          ...rest,
        };
        return [key, field] as const;
      });
      const indexes = sortedIndexes(shape).map(({ key, value }) => ({
        key: write(key, "[key]"),
        value: write(value, "[*]"),
      }));
      return {
        type: "object",
        ...(fields.length > 0 && { fields: Object.fromEntries(fields) }),
        ...(indexes.length > 0 && { indexes }),
      };
    }
    case "list": {
      const { head, rest, tail, minLength } = shape;
      return {
        type: "array",
        ...(minLength > 0 && { required: minLength }),
        ...(head.length > 0 && { head: head.map((each, i) => write(each, `[${i}]`)) }),
        ...(rest && { items: write(rest, "[]") }),
        ...(tail.length > 0 && { tail: tail.map((each) => write(each, "[]")) }),
      };
    }
    case "map":
      return { type: "map", key: write(shape.key, "[key]"), value: write(shape.value, "[*]") };
    case "set":
      return { type: "set", items: write(shape.element, "[]") };
  }
}
