import { isAscii, isUtf8 } from "node:buffer";
import { inspect } from "node:util";
import { MigrationError } from "../../../src/types/error.js";
import { isLossy } from "../../../src/types/repair.js";
import { parseJson } from "../json/parse.js";
import { JsonError } from "../json/tree.js";
import { CR, LF, advance, type Position, type Problem } from "../input/problem.js";
import type { Batch } from "../input/split.js";
import { countRecord } from "./counters.js";
import type { Convert } from "./convert.js";
import { assertLossless, countRepairs, noRepairs } from "./repairs.js";
import { type BatchResult, type RecordPlace, type Task } from "./task.js";
import { TextBuffer } from "./text-buffer.js";

/** What may precede a record. Concatenated files have byte-order marks at the starts of lines. */
const LEAD = /^[ \t\r\n\uFEFF]*/;
const LEAD_WITH_COMMA = /^[ \t\r\n]*,?[ \t\r\n]*/;
const LEAD_OF_FIRST = /^[ \t\r\n]*/;

export async function runBatch(batch: Batch, convert: Convert, task: Task): Promise<BatchResult> {
  const { format, newline, ends } = batch;
  const bytes = Buffer.from(batch.bytes.buffer, batch.bytes.byteOffset, batch.bytes.length);
  // In ASCII, offsets in bytes are offsets in the text, so the batch is decoded only once.
  const ascii = isAscii(bytes) ? bytes.toString("latin1") : undefined;
  const isAllUtf8 = ascii !== undefined || isUtf8(bytes);
  const locate = locator(batch, bytes);
  const problems: Problem[] = [];
  const rejected: Buffer[] = [];
  const output = new TextBuffer(task.action === "migrate" ? bytes.length : 0);
  let [changed, unchanged] = [0, 0];
  let fatal: Problem | undefined;
  const repairCounts = noRepairs();
  const kept: RecordPlace[] = [];

  function keepOriginal(from: number, to: number, lead: string): void {
    const verbatim = bytes.subarray(format === "jsonl" ? from : from + Buffer.byteLength(lead), to);
    rejected.push(verbatim);
    if (verbatim.at(-1) !== newline || newline !== LF) rejected.push(Buffer.of(LF));
  }

  for (let at = 0; at < ends.length && !fatal; at++) {
    const from = at === 0 ? 0 : ends[at - 1]!;
    const to = ends[at]!;
    const piece = ascii?.slice(from, to) ?? bytes.toString("utf8", from, to);
    const index = format === "array" ? batch.index + at : undefined;
    const lead = index === undefined ? LEAD : index === 0 ? LEAD_OF_FIRST : LEAD_WITH_COMMA;
    const start = piece[0] === "{" ? 0 : lead.exec(piece)![0].length;
    const end = endOf(piece, start);
    let converted = piece;
    try {
      if (start < end) {
        if (!isAllUtf8) assertUtf8(bytes.subarray(from, to), piece);
        if (index && !piece.slice(0, start).includes(",")) failForComma(piece, start);
        const outcome = convert(piece.slice(0, end), start);
        const { text: record, repairs } = outcome instanceof Promise ? await outcome : outcome;
        if (repairs) {
          countRepairs(repairCounts, repairs);
          if (task.rejects && repairs.some(isLossy)) {
            keepOriginal(from, to, piece.slice(0, start));
            kept.push({
              line: locate(from + Buffer.byteLength(piece.slice(0, start))).line,
              index,
            });
          } else if (task.inPlace) assertLossless(repairs, task.force);
        }
        if (record === undefined) unchanged++;
        else {
          converted = piece.slice(0, start) + record + piece.slice(end);
          changed++;
        }
      }
      if (task.action === "migrate" && (task.rejects || problems.length === 0))
        output.write(converted);
    } catch (error) {
      const { offset, ...problem } = describe(error);
      const { line, column } = locate(from + Buffer.byteLength(piece.slice(0, offset ?? start)));
      const place = offset === undefined ? { line, index } : { line, column, index };
      if (problem.code === "syntax" && format !== "jsonl") fatal = { ...problem, ...place };
      else problems.push({ ...problem, ...place });
      if (task.rejects && !fatal) keepOriginal(from, to, piece.slice(0, start));
    } finally {
      if (task.counters) countRecord(task.counters, start < end, to - from);
    }
  }
  const result = { output: output.bytes(), rejected: Buffer.concat(rejected) };
  return { ...result, changed, unchanged, repairs: repairCounts, kept, problems, fatal };
}

function endOf(piece: string, start: number): number {
  let end = piece.length;
  while (end > start && isSpace(piece.charCodeAt(end - 1))) end--;
  return end;
}

function isSpace(code: number): boolean {
  return code === LF || code === CR || code === 0x20 || code === 0x09;
}

/** Offsets must be asked for in order. */
function locator({ position, newline }: Batch, bytes: Buffer): (offset: number) => Position {
  let at = 0;
  return (offset) => {
    position = advance(position, bytes.subarray(at, offset), newline);
    at = offset;
    return position;
  };
}

function assertUtf8(bytes: Buffer, decoded: string): void {
  if (isUtf8(bytes)) return;
  const again = Buffer.from(decoded);
  const at = again.findIndex((byte, index) => byte !== bytes[index]);
  throw new JsonError(
    "encoding",
    "Not valid UTF-8. If the file is in a legacy code page, such as Windows-1252, save it as UTF-8.",
    { offset: bytes.toString("utf8", 0, at).replace(/\uFFFD$/, "").length },
  );
}

function failForComma(piece: string, start: number): never {
  // If there is a comment instead of the comma, the parser's message is the better one.
  parseJson(piece, { start });
  throw new JsonError("syntax", 'Not valid JSON: expected "," or "]".', { offset: start });
}

function describe(error: unknown): Problem & { offset?: number } {
  if (error instanceof JsonError) {
    return { code: error.code, message: error.message, ...error.place };
  }
  if (!(error instanceof MigrationError)) throw error;
  const { code, reason, path, issues, cause } = error;
  const message = error.message
    .replace("; see the cause.", () => `: ${textOf(cause)}`)
    .replace('pass "from"', "pass --from");
  return { code, reason, message, path, issues: issues.length > 0 ? issues : undefined };
}

function textOf(thrown: unknown): string {
  return thrown instanceof Error ? String(thrown) : inspect(thrown, { breakLength: Infinity });
}
