import type { Issue, Path, UnknownVersionReason } from "../../../src/types/error.js";

/** Both count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** What is wrong with a record, or with a whole file. */
export interface Problem extends Partial<Position> {
  readonly code: string;
  readonly reason?: UnknownVersionReason | undefined;
  readonly message: string;
  /** The record's index, in a file that is an array of records. */
  readonly index?: number | undefined;
  readonly path?: Path | undefined;
  readonly issues?: readonly Issue[] | undefined;
}

/** A problem past which a file cannot be read or written. */
export class FileError extends Error {
  readonly problem: Problem;

  constructor(code: string, message: string, place?: Partial<Problem>) {
    super(message);
    this.problem = { ...place, code, message };
  }
}

export const LF = 10;
export const CR = 13;

/** The position after UTF-8 `bytes`, whose lines end with `newline`. */
export function advance({ line, column }: Position, bytes: Buffer, newline = LF): Position {
  let start = 0;
  for (let at; (at = bytes.indexOf(newline, start)) >= 0; start = at + 1) line++;
  return { line, column: (start === 0 ? column : 1) + bytes.toString("utf8", start).length };
}
