/**
 * Edits JSON with comments. jsonc-parser's own `modify` reformats the entry before a new one, and
 * moves the comment at the end of its line on to the new one.
 */
import { createScanner, findNodeAtLocation, parseTree, type Node } from "jsonc-parser";

/** Sets the value at a path of keys, making the objects on the way. */
export function setValue(text: string, at: readonly (string | number)[], value: unknown): string {
  const root = parseTree(text);
  if (!root) return setValue(`${text}\n{}\n`.trimStart(), at, value);
  const present = findNodeAtLocation(root, [...at]);
  if (present) return splice(text, present.offset, inline(value), present.length);

  const outer = at.slice(0, -1);
  const parent = findNodeAtLocation(root, outer);
  if (parent?.type !== "object") return setValue(setValue(text, outer, {}), at, value);
  return addEntry(text, parent, `${JSON.stringify(at.at(-1))}: ${inline(value)}`);
}

/** Appends to the array at a path of keys. */
export function appendValue(text: string, at: readonly string[], value: unknown): string {
  return addEntry(text, findNodeAtLocation(parseTree(text)!, [...at])!, inline(value));
}

function addEntry(text: string, container: Node, entry: string): string {
  const last = container.children?.at(-1);
  const start = last ? last.offset + last.length : container.offset + 1;
  const isOneLine = !text
    .slice(container.offset, container.offset + container.length)
    .includes("\n");
  if (last && isOneLine) return splice(text, start, `, ${entry}`);

  const newLine = text.includes("\r\n") ? "\r\n" : "\n";
  const outer = indentAt(text, container.offset);
  const indent = last
    ? indentAt(text, last.offset)
    : outer + (/^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ");
  const { end, hasComma } = trailerAt(text, start);
  const line =
    newLine + indent + entry + (hasComma ? "," : "") + (isOneLine ? newLine + outer : "");
  return splice(splice(text, end, line), start, last && !hasComma ? "," : "");
}

/** The comma and the comments that follow an entry on its line, and so belong to it. */
function trailerAt(text: string, start: number): { end: number; hasComma: boolean } {
  const scanner = createScanner(text, false);
  scanner.setPosition(start);
  const trailer = { end: start, hasComma: false };
  for (let isSameLine = true; ;) {
    scanner.scan();
    const token = text.slice(scanner.getTokenOffset(), scanner.getPosition());
    if (token === "," || (isSameLine && token.startsWith("/"))) trailer.end = scanner.getPosition();
    if (token === ",") trailer.hasComma = true;
    else if (!/^[\s/]/.test(token)) return trailer;
    else if (/^[\r\n]/.test(token)) isSameLine = false;
  }
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1))![0];
}

function inline(value: unknown): string {
  return JSON.stringify(value, undefined, 1)
    .replace(/(?<=\[)\n *|\n *(?=\])/g, "")
    .replace(/\n */g, " ");
}

function splice(text: string, at: number, inserted: string, removed = 0): string {
  return text.slice(0, at) + inserted + text.slice(at + removed);
}
