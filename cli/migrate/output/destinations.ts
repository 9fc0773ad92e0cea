import path from "node:path";
import { UsageError } from "../../shared/errors.js";
import { DATA_FILE, type Input, type Inputs } from "../input/inputs.js";
import { contentId, descriptorOf, entryId, realPath, statOf } from "./paths.js";

export interface OutputFlags {
  readonly out?: string;
  readonly inPlace?: boolean;
  readonly rejects?: string;
  readonly json?: boolean;
}

export interface Destinations {
  readonly toStdout: boolean;
  /** The real path that each readable input is written to, unless they go to standard output. */
  readonly files: ReadonlyMap<Input, string>;
  readonly rejects: string | undefined;
}

const [STDIN, STDOUT, STDERR] = [0, 1, 2];

/** The path that `--out` gives, or `undefined` if it is absent or a name of standard output. */
export function outPathOf({ out }: OutputFlags): string | undefined {
  if (out === undefined || out === "-") return undefined;
  const descriptor = descriptorOf(out);
  if (!descriptor) return out;
  if (descriptor.isOwn && descriptor.number === STDOUT) return undefined;
  throw new UsageError(
    `--out ${out} is an open stream, not a file to replace. ` +
      "Leave out --out, and redirect standard output.",
  );
}

/** Settles where everything goes before anything is read, and refuses what would lose data. */
export function planDestinations(inputs: Inputs, flags: OutputFlags): Destinations {
  const { inPlace = false, rejects, json } = flags;
  const out = outPathOf(flags);
  const toStdout = out === undefined && !inPlace;
  const readable = inputs.files.filter(({ problem }) => !problem);

  // Appending changes a file under all its hard links. Renaming replaces only one of them.
  const contents = new Map<string | undefined, string>();
  const entries = new Map<string | undefined, string>();
  for (const { file, name } of readable) {
    const id = contentId(file ?? STDIN);
    if (!id) continue;
    contents.set(id, `the input ${name}`);
    entries.set(file ? entryId(realPath(file)) : id, `the input ${name}`);
  }
  const [stdout, stderr] = [contentId(STDOUT), contentId(STDERR)];
  if (toStdout && contents.has(stdout)) {
    throw new UsageError(`Standard output is ${contents.get(stdout)}. Use --in-place.`);
  }
  if (stderr) entries.set(stderr, "standard error");
  if (stdout && (!inPlace || json)) entries.set(stdout, "standard output");

  function claim(flag: "--out" | "--rejects", name: string, owner: string): string {
    const refuse = (why: string): never => {
      throw new UsageError(`${flag} would write ${name}, which ${why}.`);
    };
    if (statOf(name)?.isFile() === false) refuse("is not a regular file");
    const real = realPath(name);
    const [entry, content] = [entryId(real), contentId(real)];
    const earlier =
      entries.get(entry) ??
      entries.get(content) ??
      (flag === "--rejects" ? contents.get(content) : undefined);
    if (earlier) refuse(`is ${earlier}`);
    const holds = (folder: string): boolean => real.startsWith(path.join(folder, path.sep));
    if (DATA_FILE.test(real) && inputs.folders.some(holds)) {
      refuse("is inside an input folder, where the next run would read it");
    }
    entries.set(entry, owner);
    return real;
  }

  const files = new Map<Input, string>();
  const isFolder = out !== undefined && needsFolder(inputs, out);
  for (const input of readable) {
    const { file, name, relative, size } = input;
    if (inPlace) {
      if (!file || size === undefined) {
        throw new UsageError(`--in-place needs regular files, and ${name} is not one.`);
      }
      files.set(input, realPath(file));
    } else if (out !== undefined) {
      const target = isFolder ? path.join(out, relative) : out;
      files.set(input, claim("--out", target, `also the output for ${name}`));
    }
  }
  if (rejects === "-") throw new UsageError("--rejects needs a file.");
  return {
    toStdout,
    files,
    rejects: rejects === undefined ? undefined : claim("--rejects", rejects, "the rejects"),
  };
}

function needsFolder({ files, folders }: Inputs, out: string): boolean {
  const isFolder = statOf(path.resolve(out))?.isDirectory();
  if (folders.length === 0 && files.length === 1 && !/[/\\]$/.test(out)) return isFolder === true;
  if (isFolder !== false) return true;
  throw new UsageError(`--out ${out} is a file, but these inputs need a folder.`);
}
