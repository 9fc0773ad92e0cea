import { parse, type ParseError } from "jsonc-parser";
import { mkdirSync, readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { Failure } from "../../shared/errors.js";
import { writeFile } from "../../shared/write-file.js";
import { setValue } from "./json.js";

export interface Change {
  /** An absolute path. */
  readonly file: string;
  readonly action: "created" | "edited";
  readonly details: string[];
}

/** Collects edits in memory, so that a project that cannot be set up is left as it was. */
export class Edits {
  /** What the user must do, because we cannot do it safely. */
  readonly todo: string[] = [];
  private readonly files = new Map<string, { text: string; change: Change }>();

  /** The disk as it would be after `save`, for reading configs. */
  readonly system: ts.System = {
    ...ts.sys,
    fileExists: (file) => this.exists(file),
    readFile: (file) => this.files.get(path.resolve(file))?.text ?? ts.sys.readFile(file),
  };

  get changes(): Change[] {
    return [...this.files.values()].map(({ change }) => change);
  }

  exists(file: string): boolean {
    return this.files.has(path.resolve(file)) || ts.sys.fileExists(file);
  }

  read(file: string): string {
    const pending = this.files.get(file);
    if (pending) return pending.text;
    const bytes = readFileSync(file);
    const text = bytes.toString();
    if (bytes.equals(Buffer.from(text))) return text;
    throw new Failure(
      `${path.relative(".", file)} is not UTF-8. Save it as that, and run this again.`,
    );
  }

  /** Does nothing if the file exists. */
  create(file: string, text: string): void {
    if (this.exists(file)) return;
    const change: Change = { file: path.resolve(file), action: "created", details: [] };
    this.files.set(file, { text, change });
  }

  edit(file: string, text: string, detail: string): void {
    const edited: Change = { file: path.resolve(file), action: "edited", details: [] };
    const change = this.files.get(file)?.change ?? edited;
    change.details.push(detail);
    this.files.set(file, { text, change });
  }

  readJson<Content>(file: string): Content {
    const errors: ParseError[] = [];
    const options = { allowTrailingComma: true, allowEmptyContent: true };
    const content: unknown = parse(this.read(file).replace(/^\uFEFF/, ""), errors, options) ?? {};
    if (errors.length === 0 && typeof content === "object" && !Array.isArray(content))
      return content as Content;
    throw new Failure(
      `${path.relative(".", file)} is not a JSON object. Fix it, and run this again.`,
    );
  }

  setJson(file: string, at: readonly string[], value: unknown, detail: string): void {
    this.edit(file, setValue(this.read(file), at, value), detail);
  }

  save(): void {
    for (const [file, { text }] of this.files) {
      try {
        mkdirSync(path.dirname(file), { recursive: true });
        writeFile(file, text);
      } catch (error) {
        throw new Failure(
          `${path.relative(".", file)} could not be written: ${(error as Error).message}`,
        );
      }
    }
  }
}
