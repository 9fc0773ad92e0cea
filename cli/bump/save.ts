import { createTwoFilesPatch } from "diff";
import { accessSync, constants, readFileSync } from "node:fs";
import path from "node:path";
import type ts from "typescript";
import { Failure } from "../shared/errors.js";
import { writeFile } from "../shared/write-file.js";

type Texts = ReadonlyMap<ts.SourceFile, string>;

/** A unified diff that `git apply` takes, from the working directory. */
export function diffOf(texts: Texts): string {
  const patches = [...texts].map(([{ fileName, text }, edited]) => {
    const name = path.relative(".", fileName).replaceAll(path.sep, "/");
    const patch = createTwoFilesPatch(
      `a/${name}`,
      `b/${name}`,
      text,
      edited,
      undefined,
      undefined,
      { context: 3 },
    );
    return patch.slice(patch.indexOf("--- "));
  });
  return patches.join("");
}

/** Writes every file in the encoding that it has, or else leaves them all as they were. */
export function saveAll(texts: Texts): void {
  const files = [...texts].map(([file, text]) => prepare(file, text));
  for (const [index, { name, after }] of files.entries()) {
    try {
      writeFile(name, after);
    } catch (error) {
      for (const written of files.slice(0, index)) writeFile(written.name, written.before);
      throw cannotWrite(name, (error as Error).message);
    }
  }
}

function prepare(
  { fileName: name, text }: ts.SourceFile,
  edited: string,
): { name: string; before: Buffer; after: Buffer } {
  let before: Buffer;
  try {
    accessSync(name, constants.W_OK);
    before = readFileSync(name);
  } catch (error) {
    throw cannotWrite(name, (error as Error).message);
  }
  const encode = ENCODINGS.find((each) => each(text).equals(before));
  if (encode) return { name, before, after: encode(edited) };
  const isUndecodable = text.includes("\uFFFD");
  throw cannotWrite(
    name,
    isUndecodable ? "it is not UTF-8. Save it as that" : "it changed while this command ran",
  );
}

/** Those that the compiler reads. */
const ENCODINGS: readonly ((text: string) => Buffer)[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\uFEFF${text}`),
  (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
];

function cannotWrite(file: string, reason: string): Failure {
  return new Failure(`Cannot write ${path.relative(".", file)}: ${reason}. No file was changed.`);
}
