import { constraintOf } from "../../transformer/history/compare/constraints.js";
import type { Tag } from "../../transformer/ir/shapes.js";
import type { JsonSchema } from "../shared/types.js";
import { casingPattern, portablePattern } from "./patterns.js";

/** typia's own schemas for these leave out the bounds that its checks enforce. */
const NUMBER_TYPES: Readonly<Record<string, JsonSchema>> = {
  int32: { type: "integer", minimum: -(2 ** 31), maximum: 2 ** 31 - 1 },
  uint32: { type: "integer", minimum: 0, maximum: 2 ** 32 - 1 },
  int64: { type: "integer", minimum: -(2 ** 63), maximum: 2 ** 63 },
  uint64: { type: "integer", minimum: 0, maximum: 2 ** 64 },
  float: { minimum: -3.4028235e38, maximum: 3.4028235e38 },
};

/** A tag's JSON Schema keywords, or `undefined` if JSON Schema cannot express it. */
export function keywordsOf(tag: Tag): JsonSchema | undefined {
  const constraint = constraintOf(tag);
  if (!constraint) return annotationsOf(tag);
  const { kind, value } = constraint;
  switch (kind) {
    case "validate":
      // An extension keyword demands nothing of a validator that does not know it.
      return Object.keys(tag.schema ?? {}).some((key) => !key.startsWith("x-"))
        ? tag.schema
        : undefined;
    case "type":
      return NUMBER_TYPES[String(value)];
    case "casing":
      return { pattern: casingPattern(String(value)) };
    case "pattern": {
      const pattern = portablePattern(String(value));
      return pattern === undefined ? undefined : { pattern };
    }
    default:
      return { [kind]: value };
  }
}

function annotationsOf({ kind, value, schema }: Tag): JsonSchema {
  if (kind === "example") return { examples: [value] };
  if (kind === "examples") return { examples: Object.values(value as object) };
  // `UniqueItems<false>` demands nothing, and a `Sequence` is for Protocol Buffers.
  return kind === "uniqueItems" || kind === "sequence" ? {} : { ...schema };
}

/** A schema that demands both. */
export function merge(schema: JsonSchema, more: JsonSchema): JsonSchema {
  const merged = { ...schema };
  for (const [keyword, value] of Object.entries(more)) {
    const present = merged[keyword];
    const both = [present, value] as number[];
    if (present === undefined || present === value) merged[keyword] = value;
    else if (keyword === "type" && present === "number") merged.type = value;
    else if (keyword === "type" && value === "number") continue;
    else if (/^min(?:imum|Length|Items)$/.test(keyword)) merged[keyword] = Math.max(...both);
    else if (/^max(?:imum|Length|Items)$/.test(keyword)) merged[keyword] = Math.min(...both);
    else merged.allOf = [...((merged.allOf as unknown[]) ?? []), { [keyword]: value }];
  }
  return merged;
}
