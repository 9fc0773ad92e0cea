import { isConstraintKind, tagOf, valueTypeOf } from "../compare/constraints.js";
import { NEVER, type Literal, type Shape, type Tag } from "../../ir/shapes.js";
import type { Entry } from "./entry.js";

/** Reads a recorded type that holds no other. */
export function readLeaf(type: string, entry: Entry): Shape {
  switch (type) {
    case "string":
    case "number":
    case "bigint":
    case "boolean": {
      const value = entry.get("const");
      if (!value.isPresent) return { kind: type, tags: readTags(entry) };
      return { kind: "literal", value: readScalar(value, type) };
    }
    case "null":
    case "undefined":
      return { kind: "literal", value: type === "null" ? null : undefined };
    case "date":
      return { kind: "native", name: "Date" };
    case "binary":
      return { kind: "native", name: entry.get("name").text() };
    case "opaque":
      return { kind: "native", name: "an opaque value", methods: [] };
    case "never":
      return NEVER;
    default:
      return { kind: "unknown", written: type === "unknown" ? type : "object" };
  }
}

function readScalar(entry: Entry, type: string): NonNullable<Literal> {
  const { value } = entry;
  if (typeof value === type) return value as NonNullable<Literal>;
  if (type === "bigint" && /^-?\d+$/.test(entry.text())) return BigInt(entry.text());
  if (type === "number" && (value === "Infinity" || value === "-Infinity")) return Number(value);
  throw entry.error(`must be a ${type}`);
}

export function readTags(owner: Entry): Tag[] {
  const numeric = owner.get("type").value === "bigint" ? "bigint" : "number";
  const entries = owner
    .get("tags")
    .items()
    .flatMap((tag) => tag.entries());
  return entries.map(([kind, entry]) => {
    if (!isConstraintKind(kind)) throw entry.error("is not a tag");
    const type = valueTypeOf(kind);
    const value = readScalar(entry, type === "numeric" ? numeric : type);
    if (kind === "pattern" && !isPattern(String(value))) throw entry.error("is not a pattern");
    return tagOf({ kind, value });
  });
}

function isPattern(source: string): boolean {
  try {
    new RegExp(source);
    return true;
  } catch {
    return false;
  }
}
