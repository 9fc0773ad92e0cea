import path from "node:path";
import type { Edits } from "../files/edits.js";
import type { Package } from "../files/package.js";

const PLUGIN = '"instar/bun"';

/** `bun run` reads the `preload` at the top of bunfig.toml, and `bun test` the one under [test]. */
export function setUpBun(edits: Edits, { root }: Package): void {
  const file = path.join(root, "bunfig.toml");
  if (!edits.exists(file)) {
    return edits.create(file, `preload = [${PLUGIN}]\n\n[test]\npreload = [${PLUGIN}]\n`);
  }
  const text = edits.read(file);
  if (/^\s*test\s*[.=]/m.test(text)) {
    if (text.includes("instar/bun")) return;
    return void edits.todo.push(`In bunfig.toml, add ${PLUGIN} to preload and to test.preload.`);
  }
  const newLine = text.includes("\r\n") ? "\r\n" : "\n";
  const [mark] = /^\uFEFF?/.exec(text)!;
  // The first part is what precedes all tables, even if that is nothing.
  const [top, ...tables] = `\n${text.slice(mark.length)}`.split(
    /^(?=[ \t]*\[+[\w.-]+\]+[ \t]*(?:#.*)?$)/m,
  );
  const isTest = (table: string): boolean => /^\s*\[test\]/.test(table);
  if (!tables.some(isTest))
    tables.push(`${text.endsWith("\n") ? "" : newLine}${newLine}[test]${newLine}`);

  const edited = [
    mark,
    addPreload(top!.slice(1), 0, newLine),
    ...tables.map((table) => {
      if (!isTest(table)) return table;
      const whole = table.endsWith("\n") ? table : table + newLine;
      return addPreload(whole, whole.indexOf("\n", whole.indexOf("]")) + 1, newLine);
    }),
  ].join("");
  if (edited !== text) edits.edit(file, edited, "preloads instar/bun");
}

/** A new line goes at `start`. */
function addPreload(table: string, start: number, newLine: string): string {
  if (/^[^#\n]*["']instar\/bun["']/m.test(table)) return table;
  const edited = table
    .replace(/^(\s*preload\s*=\s*)(["'].*?["'])/m, "$1[$2]")
    .replace(/^(\s*preload\s*=\s*\[)(\s*\])?/m, (_, open: string, close?: string) =>
      close ? `${open}${PLUGIN}]` : `${open}${PLUGIN}, `,
    );
  if (edited !== table) return edited;
  return `${table.slice(0, start)}preload = [${PLUGIN}]${newLine}${table.slice(start)}`;
}
