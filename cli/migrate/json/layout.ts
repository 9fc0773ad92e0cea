import type { Node, Tree } from "./tree.js";

/** The text between the parts of an object or an array. */
export interface Separators {
  readonly open: string;
  readonly colon: string;
  readonly comma: string;
  readonly close: string;
}

/** Infers a record's whitespace style, to format the members and containers that a step adds. */
export class Layout {
  private readonly colon: string;
  private readonly comma: string;
  private readonly newline: string;
  private readonly unit: string;

  constructor(private readonly tree: Tree) {
    const { text, root } = tree;
    const nodes = [root];
    let colon: string | undefined;
    let comma: string | undefined;
    for (const { members = [] } of nodes) {
      const [first, second] = members;
      if (typeof first?.key === "string") colon ??= text.slice(first.keyEnd, first.node.start);
      if (second) comma ??= text.slice(first!.node.end, second.start);
      if (colon !== undefined && comma !== undefined) break;
      for (const member of members) nodes.push(member.node);
    }
    const isSpaced = (colon ?? comma ?? "").includes(" ");
    this.colon = colon ?? (isSpaced ? ": " : ":");
    this.comma = comma === undefined || hasLineBreak(comma) ? (isSpaced ? ", " : ",") : comma;
    this.newline = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
    const inner = /[\r\n]([ \t]*)[^\s\]}]/.exec(text.slice(root.start, root.end))?.[1];
    this.unit = inner?.startsWith(root.indent) ? inner.slice(root.indent.length) : "  ";
  }

  /** The source between two offsets inside `node`, for a copy of it on a line with `indent`. */
  slice(node: Node, start: number, end: number, indent: string): string {
    const text = this.tree.text.slice(start, end);
    const last = this.newline.at(-1)!;
    return node.indent === indent ? text : text.replaceAll(last + node.indent, last + indent);
  }

  /** `isMultiline` says whether the container's parent has a line per member. */
  separators(node: Node | undefined, indent: string, isMultiline: boolean): Separators {
    const { colon, comma, newline, unit } = this;
    const [first, second] = node?.members ?? [];
    if (!node || !first) {
      const open = newline + indent + unit;
      return isMultiline
        ? { open, colon, comma: `,${open}`, close: newline + indent }
        : { open: "", colon, comma, close: "" };
    }
    const open = this.slice(node, node.start + 1, first.start, indent);
    const assumed = hasLineBreak(open) ? `,${open}` : comma;
    return {
      open,
      colon: this.slice(node, first.keyEnd, first.node.start, indent) || colon,
      comma: second ? this.slice(node, first.node.end, second.start, indent) : assumed,
      close: this.slice(node, node.members!.at(-1)!.node.end, node.end - 1, indent),
    };
  }
}

export function hasLineBreak(text: string): boolean {
  return /[\r\n]/.test(text);
}

/** The indentation that follows `gap`, if that starts a line. */
export function indentAfter(gap: string): string | undefined {
  const newline = Math.max(gap.lastIndexOf("\n"), gap.lastIndexOf("\r"));
  return newline < 0 ? undefined : /^[ \t]*/.exec(gap.slice(newline + 1))![0];
}
