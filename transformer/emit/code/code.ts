import type { Literal } from "../../ir/shapes.js";

/** JavaScript source. A plain string is not `Code`, so a user's text enters only through `quote`. */
export class Code {
  private constructor(readonly text: string) {}

  /** For text that we or typia wrote. */
  static trusted(this: void, text: string): Code {
    return new Code(text);
  }
}

/** A list is joined by line breaks, and `undefined` or `false` leaves nothing. */
type Part = Code | number | undefined | false | readonly Part[];

export function code(texts: TemplateStringsArray, ...parts: Part[]): Code {
  return Code.trusted(texts.map((text, index) => text + textOf(parts[index])).join(""));
}

function textOf(part: Part): string {
  if (part instanceof Code) return part.text;
  if (typeof part === "number") return String(part);
  return part ? part.map(textOf).filter(Boolean).join("\n") : "";
}

export function quote(value: Literal): Code {
  if (typeof value === "bigint") return Code.trusted(`BigInt("${value}")`);
  if (typeof value !== "string") return Code.trusted(Object.is(value, -0) ? "-0" : String(value));
  // JSON allows these two in a string, but older JavaScript does not.
  const escape = (separator: string): string => `\\u${separator.charCodeAt(0).toString(16)}`;
  return Code.trusted(JSON.stringify(value).replace(/[\u2028\u2029]/g, escape));
}

function join(parts: readonly Code[], separator: string): Code {
  return Code.trusted(parts.map(({ text }) => text).join(separator));
}

export function commas(parts: readonly Code[]): Code {
  return join(parts, ", ");
}

export function array(elements: readonly Code[]): Code {
  return code`[${commas(elements)}]`;
}

/** An object whose keys are ours. Entries that are `undefined` or `false` are left out. */
export function record(entries: Readonly<Record<string, Code | undefined | false>>): Code {
  const present = Object.entries(entries).filter(([, value]) => value);
  return code`{ ${commas(present.map(([key, value]) => code`${Code.trusted(key)}: ${value}`))} }`;
}

export const TRUE = code`true`;

/** Each operand must bind at least as tightly as `&&`, and so does the result. */
export function and(operands: readonly (Code | undefined | false)[]): Code {
  const present = operands.filter((each): each is Code => Boolean(each) && each !== TRUE);
  return present.length === 0 ? TRUE : join(present, " && ");
}

export function or(operands: readonly Code[]): Code {
  if (operands.includes(TRUE)) return TRUE;
  const distinct = [...new Set(operands.map(({ text }) => text))].map(Code.trusted);
  if (distinct.length <= 1) return distinct[0] ?? code`false`;
  return code`(${join(distinct, " || ")})`;
}
