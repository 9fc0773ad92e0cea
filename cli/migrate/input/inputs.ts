import { lstatSync, readdirSync, realpathSync, statSync, type Stats } from "node:fs";
import path from "node:path";
import { UsageError } from "../../shared/errors.js";
import type { Problem } from "./problem.js";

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
  /** Why it cannot be read, if that is known before the run. The other inputs still run. */
  readonly problem?: Problem;
}

export interface Inputs {
  readonly files: readonly Input[];
  /** The real paths of the arguments that are folders. */
  readonly folders: readonly string[];
}

export const DATA_FILE = /\.(json|jsonl|ndjson)$/i;

/**
 * Lists each file once, however many arguments and symbolic links lead to it. With `listsLinks`,
 * each link is an input of its own, so that a copy of the folder lacks no name.
 */
export function findInputs(names: readonly string[], listsLinks: boolean): Inputs {
  const files = new Map<string, Input>();
  const folders: string[] = [];

  function add(name: string, relative: string, stats: Stats): void {
    const [size, mode] = stats.isFile() ? [stats.size, stats.mode & 0o777] : [];
    const id = size === undefined ? name : listsLinks ? entryOf(name) : realpathSync(name);
    if (!files.has(id)) files.set(id, { name, file: name, relative, size, mode });
  }

  function addUnreadable(name: string, error: unknown): void {
    const problem = readProblem(name, error);
    const input = { name, file: name, relative: name, size: 0, mode: undefined, problem };
    files.set(path.resolve(name), input);
  }

  /** Returns the number of inputs in it, new or not. */
  function walk(root: string, folder: string): number {
    let count = 0;
    for (const entry of readdirSync(folder, { withFileTypes: true }).sort(byName)) {
      if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
      const name = path.join(folder, entry.name);
      try {
        if (entry.isDirectory()) count += walk(root, name);
        else if (DATA_FILE.test(name)) {
          const stats = statSync(name);
          if (!stats.isFile()) continue;
          add(name, path.relative(root, name), stats);
          count++;
        }
      } catch (error) {
        addUnreadable(name, error);
        count++;
      }
    }
    return count;
  }

  for (const name of names) {
    if (name === "-") {
      const stdin = { name: "<stdin>", file: undefined, size: undefined, mode: undefined };
      files.set(name, { ...stdin, relative: "stdin.json" });
      continue;
    }
    try {
      const stats = statSync(name);
      if (!stats.isDirectory()) add(name, path.basename(name), stats);
      else if (walk(name, name) > 0) folders.push(realpathSync(name));
      else throw new UsageError(`${name} holds no .json, .jsonl or .ndjson file.`);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === undefined) throw error;
      // The shell's `*.json` lists broken links too.
      if (names.length > 1 && isLink(name)) addUnreadable(name, error);
      else
        throw new UsageError(code === "ENOENT" ? `There is no file or folder ${name}.` : message);
    }
  }
  return { files: [...files.values()], folders };
}

function readProblem(name: string, error: unknown): Problem {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === undefined) throw error;
  const isBrokenLink = (code === "ENOENT" || code === "ELOOP") && isLink(name);
  const cause = isBrokenLink ? "it is a link that leads to no file" : message;
  return { code: "read_failed", message: `Could not read: ${cause}.` };
}

/** The real path, except that the last part may be a link. */
function entryOf(name: string): string {
  return path.join(realpathSync(path.dirname(name)), path.basename(name));
}

function isLink(name: string): boolean {
  try {
    return lstatSync(name).isSymbolicLink();
  } catch {
    return false;
  }
}

function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : 1;
}
