import type { Nesting } from "../load/types.js";
import { peek, type Chunks } from "./chunks.js";
import { CR, FileError, LF } from "./problem.js";

/**
 * - `jsonl`: a record per line.
 * - `array`: one array, whose elements are the records.
 * - `record`: one record, or several that follow each other, as `jq` prints them.
 */
export type Format = "jsonl" | "array" | "record";

/** What `--format` takes. `json` is `array` or `record`, whichever the file is. */
export const FORMATS = ["json", "jsonl", "array", "record"] as const;
export type FormatOption = (typeof FORMATS)[number];

export interface Framing {
  readonly format: Format;
  /** The byte that ends lines: `CR` only where no `LF` follows it. */
  readonly newline: number;
}

const HEAD_SIZE = 1 << 20;

export async function detectFraming(
  chunks: Chunks,
  name: string,
  option: FormatOption | undefined,
  nesting: Nesting,
): Promise<[Framing, Chunks]> {
  const [head, all] = await peek(chunks, isEnoughToDetect);
  const given = option ?? (isJsonLines(name, head) ? "jsonl" : "json");
  const format = given === "json" ? documentFormat(head.toString(), nesting) : given;
  const newline = !head.includes(LF) && head.includes(CR) ? CR : LF;
  return [{ format, newline }, all];
}

/** Two whole lines that hold more than opening brackets show a file's format. */
function isEnoughToDetect(head: Buffer): boolean {
  const whole = linesOf(head).slice(0, -1);
  return head.length >= HEAD_SIZE || whole.filter((line) => /[^\s[]/.test(line)).length > 1;
}

function linesOf(head: Buffer): string[] {
  return head.toString().split(/[\r\n]/);
}

/**
 * A .jsonl or .ndjson file is JSON Lines, unless its first line opens a multi-line value. Any other
 * file is JSON Lines if its first two lines cannot belong to one value, and one of them parses.
 */
function isJsonLines(name: string, head: Buffer): boolean {
  const [first = "", second] = linesOf(head).filter((line) => line.trim() !== "");
  if (/\.(jsonl|ndjson)$/i.test(name)) {
    return second === undefined || !/^(\{|\[(.*[,{])?)$/.test(first.trim());
  }
  if (second === undefined) return false;
  const isCutRecord = first.startsWith("{") && !/[[:,]$/.test(first.trimEnd());
  return isJson(first) || (isCutRecord && second.startsWith("{") && isJson(second));
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Where a model is itself an array, the number of opening brackets tells one from many. */
function documentFormat(head: string, { min, max }: Nesting): Format {
  const [opening] = /^[\s[]*/.exec(head)!;
  const depth = opening.split("[").length - 1;
  if (depth === 0) return "record";
  const isEmpty = head[opening.length] === "]";
  const fits = (brackets: number): boolean => brackets <= max && (isEmpty || brackets >= min);
  if (fits(depth) && fits(depth - 1) && !(isEmpty && depth === 1 && min > 0)) {
    throw new FileError(
      "ambiguous",
      "This array may be one record or a list of them. Pass --format record or --format array.",
    );
  }
  return depth > max ? "array" : "record";
}
