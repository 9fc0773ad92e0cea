import type { Path } from "../../../src/types/error.js";

/** A JSON value, and where it stands in its text. */
export interface Node {
  readonly start: number;
  readonly end: number;
  readonly value: unknown;
  /** The whitespace that starts the line on which the value starts. */
  readonly indent: string;
  /** Of an object or an array, in the text's order. */
  readonly members?: readonly Member[];
}

export interface Member {
  /** For an array element, its index. */
  readonly key: string | number;
  /** The span of the key, which is empty for an array element. */
  readonly start: number;
  readonly keyEnd: number;
  readonly node: Node;
}

export interface Tree {
  readonly text: string;
  readonly root: Node;
  /** The numbers that a double cannot hold. */
  readonly inexact: readonly Inexact[];
}

export interface Inexact {
  readonly spelling: string;
  readonly path: Path;
}

/** A number to write digit for digit. */
export class RawNumber {
  constructor(readonly spelling: string) {}
}

type JsonErrorCode =
  | "syntax"
  | "encoding"
  | "duplicate_key"
  | "too_deep"
  | "inexact_number"
  | "not_json"
  | "lossy_repair"
  | "already_migrated";

/** Why a record cannot be read or written. Like `MigrationError`, it never quotes a value. */
export class JsonError extends Error {
  constructor(
    readonly code: JsonErrorCode,
    message: string,
    readonly place: { readonly offset?: number; readonly path?: Path },
  ) {
    super(message);
  }
}

/** Parsing and printing recurse. Workers have the stack for this much. */
export const MAX_NESTING = 10_000;
