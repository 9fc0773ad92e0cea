import { readFile, rename, rm, writeFile } from "node:fs/promises";
import path from "node:path";

/** Reads UTF-8, or the UTF-16 that a byte-order mark declares. Never replaces a byte. */
export async function readText(file: string): Promise<string> {
  const bytes = await readFile(file);
  const mark = bytes.toString("hex", 0, 2);
  const encoding = mark === "fffe" ? "UTF-16LE" : mark === "feff" ? "UTF-16BE" : "UTF-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new Error(`the file is not valid ${encoding}; save it as UTF-8`);
  }
}

/** Leaves `file` either whole or as it was. */
export async function writeAtomically(file: string, text: string): Promise<void> {
  const draft = path.join(path.dirname(file), `.${process.pid}.tmp`);
  try {
    await writeFile(draft, text, { flush: true });
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
}
