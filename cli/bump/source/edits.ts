import MagicString from "magic-string";
import path from "node:path";
import type ts from "typescript";
import { LayoutError } from "./errors.js";
import { addImport, removeOrphanedImports, type Import } from "./imports.js";
import { contains } from "../../shared/sources.js";
import { styleOf, type Style } from "./style.js";

/** The pending edits to one file. Positions are those of its original text. */
export class FileEdits {
  readonly style: Style;
  private readonly text: MagicString;
  private readonly imports = new Map<string, Import>();
  private readonly replaced: ts.Node[] = [];

  constructor(readonly file: ts.SourceFile) {
    this.style = styleOf(file);
    this.text = new MagicString(file.text);
  }

  insert(position: number, text: string): void {
    this.text.appendLeft(position, this.withNewlines(text));
  }

  /** Replaces a node from `start` on. Later replacements inside it are ignored. */
  replace(node: ts.Node, text: string, start = node.getStart()): void {
    if (this.isReplaced(node)) return;
    this.replaced.push(node);
    if (
      text.replace(/\r\n?/g, "\n") === this.file.text.slice(start, node.end).replace(/\r\n?/g, "\n")
    )
      return;
    this.replaceRange(start, node.end, text);
  }

  replaceRange(start: number, end: number, text: string): void {
    if (start === end) this.insert(start, text);
    else this.text.update(start, end, this.withNewlines(text));
  }

  isReplaced(node: ts.Node): boolean {
    return this.replaced.some((each) => contains(each, node));
  }

  import(wanted: Import): void {
    if (this.imports.get(wanted.binding)?.isType !== false)
      this.imports.set(wanted.binding, wanted);
  }

  toString(): string {
    let text = this.text.toString();
    for (const each of this.imports.values())
      text = addImport(text, this.file.fileName, each, this.style);
    return text === this.file.text ? text : removeOrphanedImports(this.file, text);
  }

  private withNewlines(text: string): string {
    return text.replace(/\r\n?|\n/g, this.style.newline);
  }
}

/** The pending edits to a project. Nothing here touches the disk. */
export class Edits {
  private readonly edits = new Map<ts.SourceFile, FileEdits>();

  constructor(private readonly editable: ReadonlySet<ts.SourceFile>) {}

  /** Those of the file that holds `node`. */
  of(node: ts.Node): FileEdits {
    const file = node.getSourceFile();
    if (!this.editable.has(file)) {
      throw new LayoutError(
        `${path.relative(".", file.fileName)} is not a source of this project.`,
      );
    }
    if (!this.edits.has(file)) this.edits.set(file, new FileEdits(file));
    return this.edits.get(file)!;
  }

  /** The new text of each file that changes. */
  texts(): Map<ts.SourceFile, string> {
    const texts = [...this.edits].map(([file, edits]) => [file, edits.toString()] as const);
    return new Map(texts.filter(([file, text]) => text !== file.text));
  }
}
