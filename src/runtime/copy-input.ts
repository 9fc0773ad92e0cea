import type { BoundStep } from "../engine/step-results.js";
import { isObject, type Fields } from "../engine/values.js";
import { containersIn } from "./containers.js";

/** Past this depth, values are copied without recursion, and one that recurs is copied once. */
const MAX_RECURSION = 100;

/**
 * A deep copy, for a step that may write to its input. An object that stands in two places becomes
 * two, so that an edit of one is no edit of the other. An instance of a class is copied only where
 * the model declares an object: elsewhere it is someone else's value, and stays as it is.
 */
export function copyInput(step: BoundStep, input: unknown): unknown {
  let declared: Set<unknown> | undefined;
  const isDeclared = (value: object): boolean =>
    (declared ??= new Set(containersIn(step, step.step.from, input).map((each) => each.value))).has(
      value,
    );
  const open: object[] = [];
  const copies: object[] = [];
  const deep = new Map<object, object>();

  function copy(value: unknown): unknown {
    if (!isObject(value)) return value;
    const known = copies[open.indexOf(value)] ?? deep.get(value);
    if (known) return known;
    const made = emptyCopy(value, isDeclared);
    if (open.length >= MAX_RECURSION) deep.set(value, made);
    else if (made !== value) {
      open.push(value);
      copies.push(made);
      fill(made, value, copy);
      open.pop();
      copies.pop();
    }
    return made;
  }

  const result = copy(input);
  open.length = MAX_RECURSION;
  for (const [value, made] of deep) if (made !== value) fill(made, value, copy);
  return result;
}

/** A container with the keys and not yet the values, or a whole copy of what holds no objects. */
function emptyCopy(value: object, isDeclared: (value: object) => boolean): object {
  if (Array.isArray(value)) return (value as unknown[]).slice();
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (!prototype || !Object.getPrototypeOf(prototype)) return { ...value };
  if (value instanceof Date) return new Date(+value);
  if (value instanceof Map) return new Map();
  if (value instanceof Set) return new Set();
  if (value instanceof ArrayBuffer) return value.slice(0);
  // A Buffer's own `slice` would share its memory.
  if (ArrayBuffer.isView(value) && !(value instanceof DataView)) {
    return (Object.getPrototypeOf(Uint8Array.prototype) as Uint8Array).slice.call(value);
  }
  return isDeclared(value) ? (Object.setPrototypeOf({ ...value }, prototype) as object) : value;
}

function fill(made: object, value: object, copy: (value: unknown) => unknown): void {
  if (Array.isArray(made)) {
    for (let i = 0; i < made.length; i++) if (isObject(made[i])) made[i] = copy(made[i]);
  } else if (made instanceof Map) {
    for (const [key, each] of value as Map<unknown, unknown>) made.set(copy(key), copy(each));
  } else if (made instanceof Set) {
    for (const each of value as Set<unknown>) made.add(copy(each));
  } else if (!ArrayBuffer.isView(made)) {
    const fields = made as Fields;
    for (const key of Object.keys(made)) if (isObject(fields[key])) fields[key] = copy(fields[key]);
  }
}
