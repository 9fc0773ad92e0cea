/**
 * Keeps the results of builds in node_modules/.cache/instar, each with all that was read to make
 * it. Nothing here loads the compiler. Any failure, of the disk or of an entry, is only a miss.
 */
import { mkdirSync } from "node:fs";
import path from "node:path";
import { deserialize, serialize } from "node:v8";
import writeFileAtomic from "write-file-atomic";
import { INSTAR_ROOT, ancestorsOf, kindOf, readBytes } from "./disk.js";
import { ReadLog, hashOf, type Read } from "./reads.js";

const CACHE_FORMAT = 1;

interface Entry {
  readonly reads: readonly Read[];
  readonly value: unknown;
}

/**
 * The value that was stored under `key`, if a build would still give it. `folder` is any folder of
 * the project. The key is JSON, and must hold all that the build was told: flags, the working folder.
 */
export function readCache<Value>(folder: string, key: unknown): Value | undefined {
  const file = entryPathOf(folder, key);
  const bytes = file && readBytes(file);
  if (!bytes) return undefined;
  const body = bytes.subarray(bytes.indexOf("\n") + 1);
  if (bytes.toString("utf8", 0, bytes.length - body.length) !== headerOf(body)) return undefined;
  const { reads, value } = deserialize(body) as Entry;
  return new ReadLog(reads).isCurrent() ? (value as Value) : undefined;
}

/** `value` is anything that `structuredClone` takes. `log` is from `recordReads`. */
export function writeCache(folder: string, key: unknown, value: unknown, log: ReadLog): void {
  const file = entryPathOf(folder, key);
  if (!file) return;
  const entry: Entry = { reads: [...log, ...readTools(folder)], value };
  const body = serialize(entry);
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    const bytes = Buffer.concat([Buffer.from(headerOf(body)), body]);
    // An entry may hold a secret, as from the file that `--context` names.
    writeFileAtomic.sync(file, bytes, { fsync: false, mode: 0o600 });
  } catch {
    // The next run builds again.
  }
}

/** Entries hold code that will be run, so they never go in a folder that other users share. */
function entryPathOf(folder: string, key: unknown): string | undefined {
  const modules = modulesAbove(folder).find((each) => kindOf(each) === "folder");
  // Each engine has its own form of serialised data.
  const { v8, bun } = process.versions;
  const name = hashOf(JSON.stringify([key, INSTAR_ROOT, v8, bun]));
  return modules && path.join(modules, ".cache", "instar", name);
}

function headerOf(body: Uint8Array): string {
  return `instar cache ${CACHE_FORMAT} ${hashOf(body)}\n`;
}

/** The versions of instar and of the compilers that it may use. A git install has no new number. */
function readTools(folder: string): ReadLog {
  const log = new ReadLog();
  log.readFile(path.join(INSTAR_ROOT, "package.json"));
  for (const file of Object.keys(require.cache)) {
    if (file.startsWith(path.join(INSTAR_ROOT, "dist"))) log.readFile(file);
  }
  for (const start of [folder, INSTAR_ROOT]) {
    modulesAbove(start).some((each) => log.readFile(path.join(each, "typescript/package.json")));
  }
  return log;
}

function modulesAbove(folder: string): string[] {
  return ancestorsOf(path.resolve(folder)).map((each) => path.join(each, "node_modules"));
}
