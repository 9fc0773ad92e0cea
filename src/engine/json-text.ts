import type { Run } from "../types/compiled.js";
import { failure, invalid } from "./failures.js";
import { isPlain, isRecord, kindOf, type Fields } from "./values.js";

export function parseJson(text: string, run: Run): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (cause) {
    throw failure("invalid_input", run, "the text is not JSON; see the cause", { cause });
  }
}

/** Refuses what `JSON.stringify` would drop or change: no type says how to bring it back. */
export function printJson(stored: unknown, run: Run): string {
  const path: (string | number)[] = [];
  const visit = (value: unknown): void => {
    if (value === null || typeof value === "string" || typeof value === "boolean") return;
    if (Number.isFinite(value)) return;
    const isList = Array.isArray(value);
    if (!isList && !isPlain(value)) {
      const received = isRecord(value) ? "an instance of a class" : kindOf(value);
      throw invalid("invalid_input", run, [{ path, expected: "what JSON can hold", received }]);
    }
    for (const key of isList ? value.keys() : Object.keys(value)) {
      const child = (value as Fields)[key];
      path.push(key);
      if (isList || child !== undefined) visit(child);
      path.pop();
    }
  };
  visit(stored);
  return JSON.stringify(stored);
}
