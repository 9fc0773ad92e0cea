import { readdirSync, realpathSync, statSync, type Stats } from "node:fs";
import path from "node:path";
import { UsageError } from "../../shared/errors.js";

export interface Input {
  /** As messages call it. */
  readonly name: string;
  /** `undefined` for standard input. */
  readonly file: string | undefined;
  /** Its path from the folder that it was found in, or else its base name. */
  readonly relative: string;
  /** `undefined` for a pipe or the like. */
  readonly size: number | undefined;
  /** Its permissions, which copies of its data get too. */
  readonly mode: number | undefined;
}

export interface Inputs {
  readonly files: readonly Input[];
  /** The real paths of the arguments that are folders. */
  readonly folders: readonly string[];
}

export const DATA_FILE = /\.(json|jsonl|ndjson)$/i;

/** Lists each file once, however many arguments and links lead to it. */
export function findInputs(names: readonly string[]): Inputs {
  const files: Input[] = [];
  const folders: string[] = [];
  const seen = new Set<string>();
  const isNew = (id: string): boolean => !seen.has(id) && !!seen.add(id);

  function add(name: string, relative: string, stats: Stats): void {
    const isFile = stats.isFile();
    if (!isNew(isFile ? realpathSync(name) : name)) return;
    const [size, mode] = isFile ? [stats.size, stats.mode & 0o777] : [];
    files.push({ name, file: name, relative, size, mode });
  }

  /** Gives the number of data files, new or not. */
  function walk(root: string, folder: string): number {
    let count = 0;
    for (const entry of readdirSync(folder, { withFileTypes: true }).sort(byName)) {
      if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
      const name = path.join(folder, entry.name);
      if (entry.isDirectory()) count += walk(root, name);
      else if (DATA_FILE.test(name)) {
        const stats = statSync(name);
        if (!stats.isFile()) continue;
        add(name, path.relative(root, name), stats);
        count++;
      }
    }
    return count;
  }

  for (const name of names) {
    if (name === "-") {
      const stdin = { name: "<stdin>", file: undefined, size: undefined, mode: undefined };
      if (isNew(name)) files.push({ ...stdin, relative: "stdin.json" });
      continue;
    }
    try {
      const stats = statSync(name);
      if (!stats.isDirectory()) add(name, path.basename(name), stats);
      else if (walk(name, name) > 0) folders.push(realpathSync(name));
      else throw new UsageError(`${name} holds no .json, .jsonl or .ndjson file.`);
    } catch (error) {
      const { code, path: file = name, message } = error as NodeJS.ErrnoException;
      if (code === undefined) throw error;
      throw new UsageError(code === "ENOENT" ? `There is no file or folder ${file}.` : message);
    }
  }
  return { files, folders };
}

function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : 1;
}
