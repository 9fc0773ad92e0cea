import { parseDate } from "../../../src/engine/date-text.js";
import { isRecord, read, type Fields } from "../../../src/engine/values.js";
import { indexesOf } from "../../ir/indexes.js";
import {
  membersOf,
  type Field,
  type Member,
  type ObjectShape,
  type Shape,
} from "../../ir/shapes.js";
import { satisfiesTag } from "../../typia/index.js";

const REFUSED = Symbol("refused");

/** Gives the value that fills a field when it is absent, boxed; or `undefined` if it has none. */
export type FillerOf = (field: Field) => { readonly value: unknown } | undefined;

/**
 * The in-memory form of a `@default` or a `@fallback`, boxed; or `undefined` if the shape refuses
 * it. It is read as `Model.parse` would, except that it may have no undeclared key.
 */
export function decodeReplacement(
  shape: Shape,
  json: unknown,
  fillerOf: FillerOf,
): { value: unknown } | undefined {
  function decode(shape: Shape, json: unknown): unknown {
    // Members that take the JSON as it is come before those that convert it.
    const converts = ({ kind }: Member): number =>
      Number(["native", "bigint", "set", "map"].includes(kind));
    for (const member of membersOf(shape).toSorted((a, b) => converts(a) - converts(b))) {
      const value = decodeMember(member, json);
      if (value === REFUSED) continue;
      if (!("tags" in member) || member.tags.every((tag) => satisfiesTag(tag, member.kind, value)))
        return value;
    }
    return REFUSED;
  }

  function decodeAll(
    json: unknown,
    shapeAt: (index: number) => Shape | undefined,
  ): unknown[] | typeof REFUSED {
    if (!Array.isArray(json)) return REFUSED;
    const items = json.map((item, index) => {
      const shape = shapeAt(index);
      return shape ? decode(shape, item) : REFUSED;
    });
    return items.includes(REFUSED) ? REFUSED : items;
  }

  function decodeMember(member: Member, json: unknown): unknown {
    switch (member.kind) {
      case "literal": {
        const value = typeof member.value === "bigint" ? toBigInt(json) : json;
        return value === member.value ? value : REFUSED;
      }
      case "bigint":
        return toBigInt(json);
      case "native": {
        const parsed = member.name === "Date" && typeof json === "string" && parseDate(json);
        return typeof parsed === "object" && !parsed.inexact ? parsed.date : REFUSED;
      }
      case "unknown":
        return member.written !== "object" || (typeof json === "object" && json) ? json : REFUSED;
      case "object":
        return isRecord(json) ? decodeObject(member, json) : REFUSED;
      case "list": {
        const { head, rest, tail, minLength } = member;
        if (!Array.isArray(json) || json.length < minLength) return REFUSED;
        return decodeAll(json, (i) => head[i] ?? tail[i - json.length + tail.length] ?? rest);
      }
      case "set": {
        const items = decodeAll(json, () => member.element);
        return items === REFUSED ? items : new Set(items);
      }
      case "map": {
        if (!Array.isArray(json)) return REFUSED;
        const entries = json.map((entry) => decodeAll(entry, (i) => [member.key, member.value][i]));
        const arePairs = entries.every((entry) => entry !== REFUSED && entry.length === 2);
        return arePairs ? new Map(entries as [unknown, unknown][]) : REFUSED;
      }
      default:
        return typeof json === member.kind && json !== Infinity && json !== -Infinity
          ? json
          : REFUSED;
    }
  }

  function decodeObject(shape: ObjectShape, json: Fields): unknown {
    const entries = Object.keys(json).map((key): [string, unknown] => {
      const field = shape.fields.find((each) => each.key === key || each.alias === key);
      const fits = ({ key: { tags } }: ObjectShape["indexes"][number]): boolean =>
        tags.every((tag) => satisfiesTag(tag, "string", key));
      const type = field?.shape ?? indexesOf(shape).find(fits)?.value;
      return [field?.key ?? key, type ? decode(type, read(json, key)) : REFUSED];
    });
    for (const field of shape.fields) {
      if (field.optional || entries.some(([key]) => key === field.key)) continue;
      const filler = fillerOf(field);
      entries.push([field.key, filler ? filler.value : REFUSED]);
    }
    return entries.some(([, value]) => value === REFUSED) ? REFUSED : Object.fromEntries(entries);
  }

  const value = decode(shape, json);
  return value === REFUSED ? undefined : { value };
}

function toBigInt(json: unknown): bigint | typeof REFUSED {
  const isWhole = typeof json === "string" ? /^-?\d+$/.test(json) : Number.isSafeInteger(json);
  return isWhole ? BigInt(json as string | number) : REFUSED;
}
