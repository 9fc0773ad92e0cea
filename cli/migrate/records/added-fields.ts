import type { Path } from "../../../src/types/error.js";
import { isObject, read } from "../../../src/engine/values.js";
import type { FieldPattern } from "../load/types.js";

/** The path of the first value in `data` that one of the patterns leads to. */
export function findField(data: unknown, patterns: readonly FieldPattern[]): Path | undefined {
  for (const pattern of patterns) {
    const path = follow(data, pattern, 0);
    if (path) return path;
  }
  return undefined;
}

function follow(value: unknown, pattern: FieldPattern, at: number): Path | undefined {
  if (at === pattern.length) return value === undefined ? undefined : [];
  if (!isObject(value)) return undefined;
  for (const key of pattern[at] ?? Object.keys(value)) {
    const rest = follow(read(value, key), pattern, at + 1);
    if (rest) return [Array.isArray(value) ? Number(key) : key, ...rest];
  }
  return undefined;
}
