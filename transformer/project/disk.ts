/** The few file system calls that a build makes, with the compiler's meaning but not its weight. */
import { readFileSync, readdirSync, realpathSync, statSync, type Stats } from "node:fs";
import path from "node:path";

/** Some file systems store times this coarsely, so a newer file can change and keep its time. */
const CLOCK_RESOLUTION_MS = 2500;

/** The folder of this package. */
export const INSTAR_ROOT = path.resolve(__dirname, "../../../..");

export interface Entries {
  readonly files: string[];
  readonly directories: string[];
}

export function readBytes(file: string): Buffer | undefined {
  return attempt(() => readFileSync(file));
}

/** UTF-8, or UTF-16 if there is a byte-order mark. */
export function decode(bytes: Buffer): string {
  const mark = bytes.toString("hex", 0, 2);
  if (mark !== "fffe" && mark !== "feff") return bytes.toString().replace(/^\uFEFF/, "");
  const units = Buffer.from(bytes.subarray(2, bytes.length & ~1));
  return (mark === "feff" ? units.swap16() : units).toString("utf16le");
}

export function kindOf(name: string): "file" | "folder" | "none" {
  const stats = statsOf(name);
  return stats?.isFile() ? "file" : stats?.isDirectory() ? "folder" : "none";
}

export function realPathOf(name: string): string {
  return attempt(() => realpathSync.native(name)) ?? name;
}

/** Sorted, with links followed. */
export function entriesOf(folder: string): Entries {
  const entries: Entries = { files: [], directories: [] };
  for (const entry of attempt(() => readdirSync(folder, { withFileTypes: true })) ?? []) {
    const target = entry.isSymbolicLink() ? statsOf(path.join(folder, entry.name)) : entry;
    if (target?.isFile()) entries.files.push(entry.name);
    else if (target?.isDirectory()) entries.directories.push(entry.name);
  }
  return { files: entries.files.sort(), directories: entries.directories.sort() };
}

/** Text that changes whenever the file does. A missing or very recent file has none. */
export function stampOf(file: string): string | undefined {
  const stats = statsOf(file);
  if (!stats || Date.now() - stats.ctimeMs <= CLOCK_RESOLUTION_MS) return undefined;
  return [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
}

/** A folder and all that are above it, nearest first. */
export function ancestorsOf(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestorsOf(parent)];
}

export function isInstalled(file: string): boolean {
  return /[\\/]node_modules[\\/]/.test(file);
}

function statsOf(name: string): Stats | undefined {
  return attempt(() => statSync(name, { throwIfNoEntry: false }));
}

/** To the compiler, what cannot be read is not there. */
function attempt<Result>(call: () => Result): Result | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}
