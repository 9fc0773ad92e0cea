import type { Literal } from "../../ir/shapes.js";
import { array, code, commas, quote, type Code } from "./code.js";

/** An expression that makes a fresh copy of some data each time that it runs. */
export function construct(value: unknown): Code {
  if (typeof value !== "object" || value === null) return quote(value as Literal);
  if (Array.isArray(value)) return array(value.map(construct));
  if (value instanceof Date) return code`new Date(${value.getTime()})`;
  if (value instanceof Set) return code`new Set(${construct([...value])})`;
  if (value instanceof Map) return code`new Map(${construct([...value])})`;
  // Computed keys, since a literal `__proto__` would set the prototype.
  const entries = Object.entries(value).map(
    ([key, each]) => code`[${quote(key)}]: ${construct(each)}`,
  );
  return code`{ ${commas(entries)} }`;
}
