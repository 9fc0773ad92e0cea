import ts from "typescript";
import type { Entries } from "./disk.js";
import { ReadLog, type Filter } from "./reads.js";

/** What `ts.sys.readDirectory` is made of. It is left out of the compiler's declarations. */
interface Internals {
  matchFiles(
    folder: string,
    extensions: readonly string[] | undefined,
    excludes: readonly string[] | undefined,
    includes: readonly string[] | undefined,
    isCaseSensitive: boolean,
    currentFolder: string,
    depth: number | undefined,
    entriesOf: (folder: string) => Entries,
    realPathOf: (name: string) => string,
  ): string[];
  getFileMatcherPatterns(
    folder: string,
    excludes: readonly string[] | undefined,
    includes: readonly string[] | undefined,
    isCaseSensitive: boolean,
    currentFolder: string,
  ): Filter;
}

type Queries = Pick<
  ts.System,
  "readFile" | "fileExists" | "directoryExists" | "getDirectories" | "realpath" | "readDirectory"
>;

let active: ReadLog | undefined;

/**
 * Runs `work`, which must be synchronous, and adds to `log` all that it reads through `ts.sys`. The
 * methods are replaced meanwhile, since the compiler's helpers call them without being told to.
 */
export function recordReads<Result>(log: ReadLog, work: () => Result): Result {
  const [outer, before] = [active, { ...ts.sys }];
  Object.assign(ts.sys, queriesOf(log));
  active = log;
  try {
    return work();
  } finally {
    Object.assign(ts.sys, before);
    active = outer;
    replay(log);
  }
}

/** Keeps values in memory, each for as long as what was read to compute it stays the same. */
export class Memo<Value> {
  private readonly entries = new Map<string, { version: string; log: ReadLog; value: Value }>();

  /** A value that was computed for another `version` of the key is replaced. */
  get(key: string, version: string, compute: (log: ReadLog) => Value): Value {
    const known = this.entries.get(key);
    if (known?.version === version && known.log.isCurrent()) {
      replay(known.log);
      return known.value;
    }
    this.entries.delete(key);
    const log = new ReadLog();
    const value = recordReads(log, () => compute(log));
    this.entries.set(key, { version, log, value });
    return value;
  }
}

function replay(log: ReadLog): void {
  if (active) for (const read of log) active.add(read);
}

function queriesOf(log: ReadLog): Queries {
  return {
    readFile: (file) => log.readFile(file),
    fileExists: (file) => log.kindOf(file) === "file",
    directoryExists: (folder) => log.kindOf(folder) === "folder",
    getDirectories: (folder) => log.entriesOf(folder, { extensions: [] }).directories,
    realpath: (name) => log.realPathOf(name),
    readDirectory(folder, extensions, excludes, includes, depth) {
      // A tsconfig.json asks for JSON files, but keeps only those of a pattern that names them.
      const namesJson = includes?.some((pattern) => pattern.endsWith(".json"));
      const relevant = extensions?.filter((extension) => namesJson || extension !== ".json");
      const internals = ts as unknown as Internals;
      const glob = [excludes, includes, ts.sys.useCaseSensitiveFileNames, process.cwd()] as const;
      const filter = { ...internals.getFileMatcherPatterns(folder, ...glob), extensions: relevant };
      return internals.matchFiles(
        folder,
        relevant,
        ...glob,
        depth,
        (each) => log.entriesOf(each, filter),
        (name) => log.realPathOf(name),
      );
    },
  };
}
