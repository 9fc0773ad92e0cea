import { readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { LockError, damaged } from "./format.js";
import { restoreLock, type LockedVersion } from "./restore.js";

export const LOCK_FILE = "instar.lock.json";

/**
 * Where a program's lock file is, or would be: beside its tsconfig.json. Hosts should watch this
 * path even while there is no such file. A program that was made without a tsconfig.json has none.
 */
export function lockPathOf(program: ts.Program): string | undefined {
  const { configFilePath } = program.getCompilerOptions();
  if (typeof configFilePath !== "string") return undefined;
  return path.resolve(program.getCurrentDirectory(), path.dirname(configFilePath), LOCK_FILE);
}

/** `undefined` if there is no such file. Throws a `LockError` if the file is invalid. */
export function readLock(file: string): LockedVersion[] | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return undefined;
    throw new LockError(`it cannot be read (${code}). Make it a file that this user may read.`);
  }
  return restoreLock(parse(decode(bytes)));
}

function decode(bytes: Buffer): string {
  const mark = bytes.toString("hex", 0, 2);
  const encoding = mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8";
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    if (!text.includes("\0")) return text;
  } catch {
    // Reported below.
  }
  throw damaged("it is neither UTF-8 nor UTF-16 with a byte-order mark");
}

function parse(text: string): unknown {
  const lineAt = (offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length;
  const conflict = text.search(/^(?:<{7}|={7}|>{7})/m);
  if (conflict >= 0) {
    throw new LockError(
      `it has a merge conflict at line ${lineAt(conflict)}. ` +
        "Keep the released versions of both sides, then run `instar lock`.",
    );
  }
  if (text.trim() === "") throw damaged("it is empty");

  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch (error) {
    const offset =
      /at position (\d+)/.exec((error as Error).message)?.[1] ??
      ts.parseConfigFileTextToJson(LOCK_FILE, text).error?.start;
    const place = offset === undefined ? "" : ` at line ${lineAt(Number(offset))}`;
    throw damaged(`it is not valid JSON${place}`);
  }
  const repeated = findRepeatedKey(text);
  if (!repeated) return content;
  throw damaged(
    `it repeats the key ${JSON.stringify(repeated.text)} at line ${lineAt(repeated.end)}`,
  );
}

/** A careless merge can leave two records of one version, and `JSON.parse` would keep the last. */
function findRepeatedKey(text: string): ts.StringLiteral | undefined {
  return ts.forEachChild(ts.parseJsonText(LOCK_FILE, text), function visit(node):
    ts.StringLiteral | undefined {
    const seen = new Set<string>();
    for (const { name } of ts.isObjectLiteralExpression(node) ? node.properties : []) {
      const key = name as ts.StringLiteral;
      if (seen.has(key.text)) return key;
      seen.add(key.text);
    }
    return ts.forEachChild(node, visit);
  });
}
