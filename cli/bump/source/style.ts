import ts from "typescript";
import type { Literal } from "../../../transformer/ir/shapes.js";

/** How a file is formatted. Drafted code uses `\n`, which becomes `newline` when it is inserted. */
export interface Style {
  readonly newline: string;
  readonly indent: string;
  readonly quote: string;
  readonly semicolon: string;
}

export const DEFAULT_STYLE: Style = { newline: "\n", indent: "  ", quote: '"', semicolon: ";" };

export function styleOf(file: ts.SourceFile): Style {
  const { text, statements } = file;
  const simple = statements.find(
    (each) =>
      ts.isImportDeclaration(each) ||
      ts.isVariableStatement(each) ||
      ts.isTypeAliasDeclaration(each),
  );
  return {
    newline: /\r\n|\n|\r/.exec(text)?.[0] ?? "\n",
    indent: /\{\r?\n(\t| +)[^\s*]/.exec(text)?.[1] ?? DEFAULT_STYLE.indent,
    quote: /(?:\bfrom\s*|<)(["'])/.exec(text)?.[1] ?? DEFAULT_STYLE.quote,
    semicolon: !simple || text[simple.end - 1] === ";" ? ";" : "",
  };
}

export function printLiteral(value: Literal, { quote }: Style): string {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "string") return String(value).replace("Infinity", "1e999");
  const json = JSON.stringify(value);
  // As formatters do, prefer the other quote to escaping.
  const preferred = value.includes(quote) ? (quote === '"' ? "'" : '"') : quote;
  if (preferred === '"' || value.includes("'")) return json;
  return `'${json.slice(1, -1).replace(/\\./g, (escape) => (escape === '\\"' ? '"' : escape))}'`;
}

export function isIdentifier(text: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(text);
}

export function printKey(key: string, style: Style): string {
  return isIdentifier(key) ? key : printLiteral(key, style);
}

/** The whitespace that starts the line on which a node starts. */
export function indentOf(node: ts.Node): string {
  const file = node.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(node.getStart());
  return /^[ \t]*/.exec(file.text.slice(file.getLineStarts()[line], node.getStart()))![0];
}

/** Moves every line but the first from one indentation to another. */
export function reindent(text: string, from: string, to: string): string {
  return text.replace(/(\r\n|\n|\r)([^\r\n]*)/g, (_, __, line: string) =>
    line === "" ? "\n" : `\n${to}${line.startsWith(from) ? line.slice(from.length) : line}`,
  );
}

/** Where a node ends with the comments that close its line. */
export function endOfLine(file: ts.SourceFile, position: number): number {
  const end = ts.getTrailingCommentRanges(file.text, position)?.at(-1)?.end ?? position;
  return /^[ \t]*(?:[\r\n]|$)/.test(file.text.slice(end, end + 200)) ? end : position;
}

/** Where a node starts with the comments right above it. A blank line ends them. */
export function startOfComments(node: ts.Node): number {
  const file = node.getSourceFile();
  const own = node.pos === 0 ? 0 : endOfLine(file, node.pos);
  const comments = [
    ...(own > 0 ? (ts.getTrailingCommentRanges(file.text, own) ?? []) : []),
    ...(ts.getLeadingCommentRanges(file.text, own) ?? []),
  ];
  let start = node.getStart();
  for (const { pos, end } of comments.reverse()) {
    const isDoc = file.text.startsWith("/**", pos) && own > 0;
    if (!isDoc && /\n\s*\n/.test(file.text.slice(end, start))) break;
    start = pos;
  }
  return start;
}
