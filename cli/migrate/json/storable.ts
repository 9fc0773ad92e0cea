import { formatPath } from "../../../src/engine/failures.js";
import { isPlain, isRecord, kindOf } from "../../../src/engine/values.js";
import { JsonError, MAX_NESTING } from "./tree.js";

/** Throws if `JSON.stringify` would drop or change a part of `root`. Dates become their text. */
export function assertStorable(root: unknown): void {
  const path: (string | number)[] = [];
  const refuse = (what: string): never => {
    const message = `The result has ${what} at ${formatPath(path)}, which JSON cannot hold.`;
    throw new JsonError("not_json", message, { path: path.slice(0, 100) });
  };
  const visitChild = (key: string | number, value: unknown): void => {
    if (typeof value === "string" || typeof value === "boolean" || value === null) return;
    path.push(key);
    visit(value);
    path.pop();
  };
  const visit = (value: unknown): void => {
    if (Number.isFinite(value)) return;
    if (path.length > MAX_NESTING) refuse("a cycle or too deep a value");
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) visitChild(index, value[index]);
    } else if (isPlain(value)) {
      for (const key in value) if (value[key] !== undefined) visitChild(key, value[key]);
    } else if (value instanceof Date) {
      if (Number.isNaN(value.getTime())) refuse("an invalid Date");
    } else if (isRecord(value)) refuse("an instance of a class");
    else refuse(value === undefined ? "undefined" : kindOf(value));
  };
  visit(root);
}
