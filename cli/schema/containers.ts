import { mayBeAbsent } from "../../transformer/history/compare/repairs.js";
import { indexesOf } from "../../transformer/ir/indexes.js";
import {
  segmentOf,
  unionOf,
  type Field,
  type ListShape,
  type ObjectShape,
  type PrimitiveShape,
  type Shape,
} from "../../transformer/ir/shapes.js";
import type { JsonSchema } from "../shared/types.js";
import { keywordsOf } from "./keywords.js";
import { combine, exactly } from "./patterns.js";

export type Subschema = JsonSchema | boolean;

/** Callbacks for the container whose schema is being written. */
export interface Place {
  readonly child: (shape: Shape, segment: string) => Subschema;
  /** Reports that the schema and the validator accept different values here. */
  readonly warn: (problem: string) => void;
}

/** `absentKeys` are the version fields that a version without them must lack. */
export function objectSchema(
  shape: ObjectShape,
  absentKeys: readonly string[],
  place: Place,
): JsonSchema {
  const properties = new Map<string, Subschema>();
  const required: string[] = [];
  const eitherKey: JsonSchema[] = [];
  for (const field of shape.fields) {
    const { key, alias, description, shape: value } = field;
    const keys = alias === undefined ? [key] : [alias, key];
    for (const each of keys) {
      properties.set(
        each,
        described(withRepairs(place.child(value, segmentOf(key)), field), description),
      );
    }
    if (mayBeAbsent(field)) continue;
    if (alias === undefined) required.push(key);
    else
      eitherKey.push({
        anyOf: keys.map((each) => ({ properties: { [each]: true }, required: [each] })),
      });
  }
  for (const key of absentKeys) properties.set(key, false);

  const { patterns, others } = indexSchemas(shape, [...properties.keys()], place);
  // Validators written in JavaScript skip a property of this name, but not a pattern for it.
  if (properties.has("__proto__")) {
    patterns.set(exactly(["__proto__"]), properties.get("__proto__")!);
    properties.delete("__proto__");
  }
  return {
    type: "object",
    ...(properties.size > 0 && { properties: Object.fromEntries(properties) }),
    ...(patterns.size > 0 && { patternProperties: Object.fromEntries(patterns) }),
    ...(others !== undefined && { additionalProperties: others }),
    ...(indexesOf(shape) !== shape.indexes && { propertyNames: keySchema(shape, place) }),
    ...(required.length > 0 && { required }),
    ...(eitherKey.length > 0 && { allOf: eitherKey }),
  };
}

/** The schema still says what a writer should store: only an absent value is let through. */
function withRepairs(schema: Subschema, { repairs }: Field): Subschema {
  if (!repairs || schema === false) return schema;
  const filler = repairs.default ?? repairs.fallback;
  const notes = [
    repairs.dropInvalid && "Invalid elements are dropped.",
    repairs.fallback && `An invalid value is replaced with ${repairs.fallback.text}.`,
  ].filter(Boolean);
  return {
    ...(schema === true ? {} : schema),
    ...(filler && { default: JSON.parse(filler.text) as unknown }),
    ...(notes.length > 0 && { $comment: notes.join(" ") }),
  };
}

function keySchema({ fields, indexes }: ObjectShape, place: Place): Subschema {
  const named = fields.flatMap(({ key, alias }) => [key, ...(alias === undefined ? [] : [alias])]);
  const options = indexes.map(({ key }) => place.child(key, "[key]"));
  if (named.length > 0) options.push({ enum: named });
  return options.length > 1 ? { anyOf: options } : options[0]!;
}

export function described(schema: Subschema, description: string | undefined): Subschema {
  if (description === undefined || schema === false) return schema;
  return Object.assign({ description }, schema, { description });
}

/** instar checks a key against its first match only, so each pattern excludes earlier matches. */
function indexSchemas(
  { indexes }: ObjectShape,
  declared: readonly string[],
  place: Place,
): { patterns: Map<string, Subschema>; others: Subschema | undefined } {
  const patterns = new Map<string, Subschema>();
  const earlier: string[] = [];
  for (const { key, value } of indexes) {
    const wanted = keyPatterns(key, place, indexes.length > 1);
    if (wanted.length === 0) return { patterns, others: place.child(value, "[*]") };
    const own = combine(wanted, []);
    const taken = declared.filter((each) => new RegExp(own, "u").test(each));
    const unwanted = taken.length > 0 ? [exactly(taken), ...earlier] : earlier;
    patterns.set(combine(wanted, unwanted), place.child(value, "[*]"));
    earlier.push(own);
  }
  return { patterns, others: undefined };
}

function keyPatterns({ tags }: PrimitiveShape, place: Place, hasRivals: boolean): string[] {
  return tags.flatMap((tag) => {
    const { pattern } = keywordsOf(tag) ?? {};
    if (typeof pattern === "string") return pattern;
    // Alone, the signature takes every key that `propertyNames` lets through.
    if (tag.validate && hasRivals)
      place.warn(`the schema also checks the values of keys that are not ${tag.name}`);
    return [];
  });
}

export function listSchema({ head, rest, tail, minLength }: ListShape, place: Place): JsonSchema {
  if (tail.length > 0) place.warn("the schema does not check the order of the last elements");
  const items = rest && place.child(unionOf([rest, ...tail]), "[]");
  return {
    type: "array",
    ...(head.length > 0 && { prefixItems: head.map((each, i) => place.child(each, `[${i}]`)) }),
    items: items ?? false,
    ...(minLength > 0 && { minItems: minLength }),
  };
}
