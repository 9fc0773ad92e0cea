import { isDeepStrictEqual } from "node:util";
import type { Payloads } from "./format3.js";
import type { Metadata, MimeBundle } from "./format4.js";
import { parseJson } from "./json.js";
import { isText, joinLines, toLines } from "./text.js";

const MIME_TYPES = new Map([
  ["text", "text/plain"],
  ["html", "text/html"],
  ["svg", "image/svg+xml"],
  ["latex", "text/latex"],
  ["javascript", "application/javascript"],
  ["json", "application/json"],
  ["png", "image/png"],
  ["jpeg", "image/jpeg"],
]);

export function toMimeBundle(payloads: Payloads): MimeBundle {
  return toMimeKeys(payloads, (key, value) => {
    if (!isText(value)) return value;
    if (key === "json" || key === "application/json") return parseJson(joinLines(value));
    return MIME_TYPES.has(key) && key !== "png" && key !== "jpeg" ? toLines(value) : value;
  });
}

/** Renames the short keys to MIME types. Throws if that would overwrite another value. */
export function toMimeKeys(
  fields: object,
  convert = (_key: string, value: unknown): unknown => value,
): Metadata {
  const renamed = new Map<string, unknown>();
  for (const [key, old] of Object.entries(fields)) {
    const mimeType = MIME_TYPES.get(key) ?? key;
    const value = convert(key, old);
    if (renamed.has(mimeType) && !isSame(renamed.get(mimeType), value)) {
      throw new Error(`"${mimeType}" and its short name hold different values`);
    }
    renamed.set(mimeType, value);
  }
  return Object.fromEntries(renamed);
}

function isSame(a: unknown, b: unknown): boolean {
  return isText(a) && isText(b)
    ? [a].flat().join("") === [b].flat().join("")
    : isDeepStrictEqual(a, b);
}
