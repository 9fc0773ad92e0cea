export type Fields = Record<string, unknown>;

export function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null;
}

/** Not an array, a `Map`, a `Date` or the like, whose contents a copy of the keys would lose. */
export function isRecord(value: unknown): value is Fields {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** Not an instance of a class. It goes by the prototype chain's length, to hold across realms. */
export function isPlain(value: unknown): value is Fields {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return (
    prototype === Object.prototype ||
    (isRecord(value) && !Object.getPrototypeOf(prototype ?? value))
  );
}

/** Reads a key without taking `toString`, `__proto__` and the like for data. */
export function read(value: Fields, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(value, key) ? undefined : value[key];
}

/** Sets a key, with `__proto__` as an ordinary one. */
export function write(target: Fields, key: string | number, value: unknown): void {
  if (key !== "__proto__") target[key] = value;
  else Object.defineProperties(target, Object.getOwnPropertyDescriptors({ [key]: value }));
}

/** Structural equality of data. */
export function deepEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!isObject(a) || !isObject(b) || kindOf(a) !== kindOf(b)) return false;
  if (a instanceof Date) return +a === Number(b);
  // An instance may keep its data in private fields.
  if (isRecord(a) && !isPlain(a) && Object.keys(a).length === 0) return false;
  if (a instanceof Map || a instanceof Set)
    return deepEqual([...a], [...(b as unknown as typeof a)]);
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length && keys.every((key) => deepEqual(a[key], read(b, key)))
  );
}

/** Names the kind of a value, for messages. */
export function kindOf(value: unknown): string {
  if (value === undefined) return "nothing";
  if (value === null || (typeof value === "number" && !isFinite(value))) return String(value);
  if (Array.isArray(value)) return "an array";
  if (isRecord(value)) return "an object";
  return `a ${isObject(value) ? Object.prototype.toString.call(value).slice(8, -1) : typeof value}`;
}
