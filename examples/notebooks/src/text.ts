import type { Text } from "./format4.js";

// Where Python's `splitlines` breaks: at more characters than JavaScript has line terminators.
const BREAKS = String.raw`\n\v\f\r\x1c-\x1e\x85\u2028\u2029`;
const LINE = new RegExp(String.raw`(?!$)([^${BREAKS}]*)(?:\r\n|[${BREAKS}])?`, "g");

/** Format 3's early writers left out the line ends, and only the first line tells. */
export function joinLines(text: Text): string {
  if (typeof text === "string") return text;
  return text.join(/[\n\r]$/.test(text[0] ?? "") ? "" : "\n");
}

/** Format 3 text as format 4 stores it: lines with their ends. */
export function toLines(text: Text = ""): string[] {
  return joinLines(text).match(LINE) ?? [];
}

export function toOneLine(text: Text = ""): string {
  return Array.from(joinLines(text).matchAll(LINE), ([, line]) => line).join(" ");
}

export function isText(value: unknown): value is Text {
  return Array.isArray(value)
    ? value.every((line) => typeof line === "string")
    : typeof value === "string";
}
