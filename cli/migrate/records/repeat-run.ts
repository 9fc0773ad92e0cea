import { formatPath } from "../../../src/engine/failures.js";
import type { Path } from "../../../src/types/error.js";
import { isObject, read } from "../../../src/engine/values.js";
import { JsonError } from "../json/tree.js";
import type { Build, FieldPattern } from "../load/types.js";
import type { Methods } from "./convert.js";

/**
 * Migrating a record twice would overwrite its new fields. With no version field to go by, a record
 * that already has one of those fields counts as migrated.
 */
export function detectRepeatRun(
  data: unknown,
  build: Build,
  model: Methods,
): JsonError | undefined {
  const { from, to } = build;
  const path = findField(data, build.addedFields);
  if (!path || model.detect(data) !== undefined || !model.validate(data, to).ok) return undefined;
  const message =
    `The record looks migrated already: it is a valid ${build.model} ${to}, and ${from} has ` +
    `no field ${formatPath(path)}. --force migrates it all the same.`;
  return new JsonError("already_migrated", message, { path });
}

/** The path of the first value in `data` that one of the patterns leads to. */
function findField(data: unknown, patterns: readonly FieldPattern[]): Path | undefined {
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
