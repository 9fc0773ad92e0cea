/**
 * The fast path, for records that are exactly as `JSON.stringify` writes them. Such a record has no
 * spelling or layout to keep, so the built-in parser and printer can do the work.
 */
import { isObject, isPlain, type Fields } from "../../../src/engine/values.js";
import type { SpellDate } from "./dates.js";

/** `JSON.stringify` takes quadratic time in the depth, so deeper records take the other path. */
const MAX_DEPTH = 200;

/** From this length on, measuring the depth costs less than parsing a far too deep record. */
const LONG_RECORD = 1 << 16;

/** Matches most records that are not compact, which saves parsing them twice. */
const SPACED = /^\{(\s|"[^"]*": )/;

/** An integer that may be past 2^53, even if JavaScript prints it back the same. */
const LONG_INTEGER = /(?:^|[:,[])-?\d{16}/;

/** A number with an exponent or many digits: `JSON.stringify` may spell it as long or longer. */
const UNUSUAL_NUMBER = /(?:^|[:,[ \t\r\n])-?\d(?:[\d.]{15}|[\d.]*[eE])/;

/** Parses `text` if `JSON.stringify` would write it back exactly. Otherwise returns `undefined`. */
export function parseCompact(text: string): unknown {
  if (SPACED.test(text) || (text.length > LONG_RECORD && looksTooDeep(text))) return undefined;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  const length = printedLength(value, 0);
  if (length === Infinity) return undefined;
  // Spaces, duplicate keys, escapes and trailing zeros each make a text longer than `length`.
  if (length === text.length && !UNUSUAL_NUMBER.test(text)) return value;
  return !LONG_INTEGER.test(text) && JSON.stringify(value) === text ? value : undefined;
}

/**
 * The length of `JSON.stringify(value)` if no string needs an escape. It is `Infinity` if the value
 * is too deep, and too short if a key may be an integer, which `JSON.parse` moves to the front.
 */
function printedLength(value: unknown, depth: number): number {
  if (typeof value === "string") return value.length + 2;
  if (!isObject(value)) return String(value).length;
  if (depth > MAX_DEPTH) return Infinity;
  let length = 1;
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length; at++) length += printedLength(value[at], depth + 1) + 1;
  } else {
    for (const key in value) {
      length += printedLength(value[key], depth + 1) + 1;
      if (!isDigit(key.charCodeAt(0))) length += key.length + 3;
    }
  }
  return Math.max(length, 2);
}

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

/** Counts brackets inside strings too. A wrong answer costs only time. */
function looksTooDeep(text: string): boolean {
  for (let at = 0, depth = 0; at < text.length; at++) {
    const code = text.charCodeAt(at) | 0x20;
    if (code === 0x7d) depth--;
    else if (code === 0x7b && ++depth > MAX_DEPTH) return true;
  }
  return false;
}

const DECLINED = Symbol("declined");

/**
 * Prints `result` as `printLike` would for a compact `source`. Returns `undefined` if the keys
 * need reordering, or if the result is too deep or holds something that JSON cannot.
 */
export function printCompact(
  result: unknown,
  source: unknown,
  spell: SpellDate,
): string | undefined {
  const json = toJson(result, source, spell, 0);
  return json === DECLINED ? undefined : JSON.stringify(json);
}

/** Replaces each date with its text. Copies only the containers that hold one. */
function toJson(value: unknown, source: unknown, spell: SpellDate, depth: number): unknown {
  if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
  if (typeof value === "number") return Number.isFinite(value) ? value : DECLINED;
  if (depth > MAX_DEPTH) return DECLINED;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? DECLINED : spell(value, source);
  if (Array.isArray(value)) return elementsToJson(value, source, spell, depth + 1);
  return isPlain(value) ? fieldsToJson(value, source, spell, depth + 1) : DECLINED;
}

function elementsToJson(
  elements: unknown[],
  source: unknown,
  spell: SpellDate,
  depth: number,
): unknown {
  let copy: unknown[] | undefined;
  for (let at = 0; at < elements.length; at++) {
    const json = toJson(elements[at], Array.isArray(source) ? source[at] : undefined, spell, depth);
    if (json === DECLINED) return DECLINED;
    if (json !== elements[at]) (copy ??= [...elements])[at] = json;
  }
  return copy ?? elements;
}

function fieldsToJson(fields: Fields, source: unknown, spell: SpellDate, depth: number): unknown {
  const sourceKeys = isObject(source) ? Object.keys(source) : [];
  let next = 0;
  let copy: Fields | undefined;
  for (const key in fields) {
    const value = fields[key];
    if (value === undefined) continue;
    let before: unknown;
    if (key === sourceKeys[next] || (isObject(source) && Object.hasOwn(source, key))) {
      while (next < sourceKeys.length && sourceKeys[next] !== key) next++;
      if (next++ >= sourceKeys.length) return DECLINED;
      before = (source as Fields)[key];
    }
    const json = toJson(value, before, spell, depth);
    if (json === DECLINED) return DECLINED;
    if (json !== value) (copy ??= copyOf(fields))[key] = json;
  }
  return copy ?? fields;
}

/** `Object.assign` is faster than a spread, but would set the prototype from such a key. */
function copyOf(fields: Fields): Fields {
  return Object.hasOwn(fields, "__proto__") ? { ...fields } : Object.assign({}, fields);
}
