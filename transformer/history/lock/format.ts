/** The format of `instar.lock.json`. Every later release must open it: docs/lock.md specifies it. */

export const LOCK_FORMAT = 2;

export interface StoredLock {
  readonly format: number;
  /** By name, then by version. */
  readonly models: Dictionary<Dictionary<StoredVersion>>;
}

export type Dictionary<Value> = Readonly<Record<string, Value>>;
export type Scalar = string | number | boolean;

export interface StoredVersion extends StoredType {
  /** On a record that was carried over unchecked from a file of an older format. */
  readonly format?: number;
  /** The types that it holds in several places, or that hold themselves. */
  readonly shared?: Dictionary<StoredType>;
}

export interface StoredField extends StoredType {
  readonly optional?: true;
  readonly alias?: string;
  /** JSON, as text. */
  readonly default?: string;
  readonly fallback?: string;
  readonly dropInvalid?: true;
}

/** Which keys may be present depends on `type`. */
export interface StoredType {
  readonly type: string;
  /** A literal's value. A bigint or an infinite number is written as text. */
  readonly const?: Scalar;
  /** Each has one key, such as `{ "minLength": 1 }`. */
  readonly tags?: readonly Dictionary<Scalar>[];
  /** With the type `model`, that version as it is locked; on a container, a narrower part of it. */
  readonly model?: string;
  readonly version?: string;
  /** With the type `shared` or `binary`. */
  readonly name?: string;
  readonly members?: readonly StoredType[];
  readonly fields?: Dictionary<StoredField>;
  readonly indexes?: readonly { readonly key: StoredType; readonly value: StoredType }[];
  readonly head?: readonly StoredType[];
  readonly items?: StoredType;
  readonly tail?: readonly StoredType[];
  readonly required?: number;
  readonly key?: StoredType;
  readonly value?: StoredType;
}

/** The lock file cannot be used. The message is printed after the file's name. */
export class LockError extends Error {}

export function damaged(problem: string): LockError {
  return new LockError(`${problem}. Restore it from version control.`);
}

/** Prints one field or union member per line, to keep diffs small. */
export function printLock(lock: StoredLock): string {
  return `${print(lock, "")}\n`;
}

function print(value: unknown, indent: string, isInline = false): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const parts = Object.entries(value).map(([key, child]) => {
    const text = print(child, inner, isInline || (key === "tags" && isType(value)));
    return isList ? text : `${JSON.stringify(key)}: ${text}`;
  });
  const [open, close] = isList ? "[]" : "{}";
  if (parts.length === 0) return `${open}${close}`;
  if (isInline || (isType(value) && !parts.some((part) => part.includes("\n")))) {
    return isList ? `[${parts.join(", ")}]` : `{ ${parts.join(", ")} }`;
  }
  return `${open}\n${parts.map((part) => inner + part).join(",\n")}\n${indent}${close}`;
}

function isType(value: object): boolean {
  return typeof (value as StoredType).type === "string";
}
