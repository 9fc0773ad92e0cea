import { createHash } from "node:crypto";
import path from "node:path";
import { decode, entriesOf, kindOf, readBytes, realPathOf, stampOf } from "./disk.js";
import type { Entries } from "./disk.js";
import { outlineOf } from "./outline.js";

/** Which entries of a folder a glob can match. Patterns are regular expressions of whole paths. */
export interface Filter {
  readonly extensions?: readonly string[] | undefined;
  readonly includeFilePattern?: string | undefined;
  readonly includeDirectoryPattern?: string | undefined;
  readonly excludePattern?: string | undefined;
}

/** One query of the file system, and its result. Plain data, so that it can be stored. */
export interface Read {
  readonly query: "content" | "outline" | "kind" | "realPath" | "entries";
  readonly path: string;
  /** For `entries`: those that it rejects do not count. */
  readonly filter?: Filter | undefined;
  /** `null` if the build got two different results. */
  readonly result: string | null;
  /** While a file keeps its stamp, it need not be read again. */
  stamp?: string | undefined;
}

const QUERIES: Record<Read["query"], (read: Read) => string> = {
  content: ({ path }) => hashOf(readBytes(path)),
  outline({ path }) {
    const bytes = readBytes(path);
    return hashOf(bytes && outlineOf(decode(bytes)));
  },
  kind: ({ path }) => kindOf(path),
  realPath: ({ path }) => realPathOf(path),
  entries: ({ path, filter }) => hashOfEntries(path, entriesOf(path), filter),
};

/**
 * All that a build read. While the results stay the same, so would the build's. That covers what a
 * list of files misses: a new file that a glob matches, an import that starts to resolve.
 */
export class ReadLog {
  private readonly reads = new Map<string, Read>();

  constructor(reads: Iterable<Read> = []) {
    for (const read of reads) this.add(read);
  }

  [Symbol.iterator](): Iterator<Read> {
    return this.reads.values();
  }

  add(read: Read): void {
    const key = keyOf(read);
    const earlier = this.reads.get(key);
    if (!earlier) this.reads.set(key, read);
    else if (earlier.result !== read.result) this.reads.set(key, { ...read, result: null });
  }

  isCurrent(): boolean {
    return [...this.reads.values()].every(isUnchanged);
  }

  readFile(name: string): string | undefined {
    const stamp = stampOf(name);
    const bytes = readBytes(name);
    this.add({ query: "content", path: path.resolve(name), result: hashOf(bytes), stamp });
    return bytes && decode(bytes);
  }

  kindOf(name: string): ReturnType<typeof kindOf> {
    const result = kindOf(name);
    this.add({ query: "kind", path: path.resolve(name), result });
    return result;
  }

  realPathOf(name: string): string {
    const result = realPathOf(path.resolve(name));
    this.add({ query: "realPath", path: path.resolve(name), result });
    return result;
  }

  entriesOf(folder: string, filter: Filter): Entries {
    const absolute = path.resolve(folder);
    const entries = entriesOf(absolute);
    const result = hashOfEntries(absolute, entries, filter);
    this.add({ query: "entries", path: absolute, filter, result });
    return entries;
  }

  /** Says that of a file, which was read as `text`, only the outline bears on the result. */
  keepOnlyOutline(name: string, text: string): void {
    const key = keyOf({ query: "content", path: path.resolve(name) });
    const read = this.reads.get(key);
    if (!read?.result) return;
    this.reads.delete(key);
    this.add({ ...read, query: "outline", result: hashOf(outlineOf(text)) });
  }
}

export function hashOf(content: Uint8Array | string | undefined): string {
  return content === undefined ? "" : createHash("sha256").update(content).digest("base64url");
}

function isUnchanged(read: Read): boolean {
  if (read.result === null) return false;
  const stamp = "stamp" in read ? stampOf(read.path) : undefined;
  if (stamp !== undefined && stamp === read.stamp) return true;
  if (QUERIES[read.query](read) !== read.result) return false;
  if (stamp !== undefined) read.stamp = stamp;
  return true;
}

function keyOf({ query, path, filter }: Omit<Read, "result">): string {
  return `${query}\n${path}\n${filter ? JSON.stringify(filter) : ""}`;
}

function hashOfEntries(folder: string, entries: Entries, filter: Filter = {}): string {
  const { extensions = [""], excludePattern = "^$" } = filter;
  const select = (names: string[], pattern = ""): string[] => {
    const [include, exclude] = [new RegExp(pattern, "i"), new RegExp(excludePattern)];
    return names
      .map((name) => path.join(folder, name).replaceAll(path.sep, "/"))
      .filter((name) => include.test(name) && !exclude.test(name));
  };
  const files = entries.files.filter((file) => extensions.some((end) => file.endsWith(end)));
  const selected = [
    select(files, filter.includeFilePattern),
    select(entries.directories, filter.includeDirectoryPattern),
  ];
  return hashOf(JSON.stringify(selected));
}
