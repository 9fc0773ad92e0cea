import type { Chunks } from "./chunks.js";
import { ValueScanner, lineScanner, type Scanner } from "./scanners.js";
import type { Framing } from "./format.js";
import { FileError, advance, type Position, type Problem } from "./problem.js";

/** Whole records, each with the blanks and the comma before it, or the line end after it. */
export interface Batch extends Framing {
  readonly bytes: Uint8Array;
  readonly ends: Uint32Array;
  readonly position: Position;
  /** The index of its first record. */
  readonly index: number;
}

/** The segments of a file hold each of its bytes once, in order. */
export type Segment =
  | { readonly kind: "batch"; readonly batch: Batch }
  /** The start or the end of an array of records. */
  | { readonly kind: "opening" | "closing"; readonly bytes: Buffer }
  /** A part of a line that is too long to hold. The first part has the problem. */
  | { readonly kind: "overflow"; readonly bytes: Buffer; readonly problem?: Problem };

/** Holds no more than one record of up to `limit` bytes, and a chunk. Throws `FileError`. */
export async function* split(
  chunks: Chunks,
  framing: Framing,
  limit: number,
): AsyncGenerator<Segment> {
  const { format, newline } = framing;
  const scanner: Scanner =
    format === "jsonl" ? lineScanner(newline) : new ValueScanner(format === "array");
  let state: "opening" | "records" | "overflow" = format === "array" ? "opening" : "records";
  let position: Position = { line: 1, column: 1 };
  let index = 0;
  let pending: Buffer[] = [];
  let size = 0;

  /** Takes what is pending, and `more`. Knowing the number of lines saves counting them again. */
  function take(more: Buffer = Buffer.alloc(0), wholeLines = 0): Buffer {
    const bytes = Buffer.concat([...pending, more]);
    position =
      wholeLines > 0
        ? { line: position.line + wholeLines, column: 1 }
        : advance(position, bytes, newline);
    [pending, size] = [[], 0];
    return bytes;
  }

  function batch(ends: number[], chunk?: Buffer): Segment {
    const start = { position, index, ends: new Uint32Array(ends).map((end) => size + end) };
    index += ends.length;
    const wholeLines = chunk && format === "jsonl" ? ends.length : 0;
    const bytes = take(chunk?.subarray(0, ends.at(-1)), wholeLines);
    return { kind: "batch", batch: { ...framing, ...start, bytes } };
  }

  function* overflow(part: Buffer): Generator<Segment> {
    const place = { line: position.line, index: format === "array" ? index : undefined };
    const message = `The record is over the limit of ${limit} bytes. --max-record-size raises it.`;
    if (format !== "jsonl") throw new FileError("too_large", message, place);
    const problem = state === "overflow" ? undefined : { code: "too_large", message, ...place };
    state = part.at(-1) === newline ? "records" : "overflow";
    yield { kind: "overflow", bytes: take(part), problem };
  }

  function* feed(chunk: Buffer): Generator<Segment> {
    if (state === "opening") {
      const at = chunk.toString("latin1").search(/[^ \t\r\n]/);
      if (at >= 0 && chunk.toString("latin1", at, at + 1) !== "[") {
        throw syntaxError('expected "[", the start of an array of records', chunk.subarray(0, at));
      }
      yield { kind: "opening", bytes: take(at < 0 ? chunk : chunk.subarray(0, at + 1)) };
      if (at < 0) return;
      [state, chunk] = ["records", chunk.subarray(at + 1)];
    }
    let ends = scanner.findEnds(chunk);
    const first = ends[0] ?? chunk.length;
    if (state === "overflow" || size + first > limit) {
      yield* overflow(chunk.subarray(0, first));
      [chunk, ends] = [chunk.subarray(first), ends.slice(1).map((end) => end - first)];
    }
    if (ends.length > 0) yield batch(ends, chunk);
    const rest = chunk.subarray(ends.at(-1));
    pending.push(rest);
    size += rest.length;
  }

  function syntaxError(cause: string, before: Buffer): FileError {
    return new FileError("syntax", `Not valid JSON: ${cause}.`, advance(position, before, newline));
  }

  // With chunks no longer than the limit, only a chunk's first record can be over it.
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += limit) yield* feed(chunk.subarray(at, at + limit));
  }

  const rest = Buffer.concat(pending);
  const text = rest.toString("latin1");
  if (scanner.closed) {
    const comma = /^[ \t\r\n]*,/.exec(text)?.[0].length;
    if (comma) throw syntaxError("JSON has no trailing commas", rest.subarray(0, comma - 1));
    const end = /^[ \t\r\n]*\][ \t\r\n]*/.exec(text)?.[0].length ?? 0;
    if (end < text.length) {
      const hint = /^(\/[/*]|#)/.test(text.slice(end)) ? "; JSON has no comments" : "";
      throw syntaxError(`expected nothing more after the array${hint}`, rest.subarray(0, end));
    }
    yield { kind: "closing", bytes: rest };
    return;
  }
  if (format === "record" && index === 0 && text.trim() === "") {
    throw new FileError("empty", "There is no record: the file is empty.");
  }
  if (size > 0) yield batch([0]);
  if (format === "array") throw syntaxError('the text ends before the array\'s "]"', take());
}
