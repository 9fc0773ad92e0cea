import { fstatSync, readlinkSync, realpathSync, statSync, type BigIntStats } from "node:fs";
import path from "node:path";
import { UsageError } from "../../shared/errors.js";
import { DATA_FILE, type Input, type Inputs } from "../input/inputs.js";

export interface OutputFlags {
  readonly out?: string;
  readonly inPlace?: boolean;
  readonly rejects?: string;
}

export interface Destinations {
  /** The real path that each input is written to. Empty if they go to standard output. */
  readonly files: ReadonlyMap<Input, string>;
  readonly rejects: string | undefined;
}

const [STDIN, STDOUT] = [0, 1];

/** Settles where everything goes before anything is read, and refuses what would lose data. */
export function planDestinations(inputs: Inputs, flags: OutputFlags): Destinations {
  const { out = "-", inPlace, rejects } = flags;
  const owners = new Map<string, string>();
  for (const { file = STDIN, name } of inputs.files) {
    const id = identityOf(file);
    if (id) owners.set(id, `the input ${name}`);
  }
  const stdout = out === "-" && !inPlace && identityOf(STDOUT);
  if (stdout && owners.has(stdout)) {
    throw new UsageError(`Standard output is ${owners.get(stdout)}. Use --in-place.`);
  }
  if (stdout) owners.set(stdout, "standard output");

  function claim(flag: string, name: string, owner: string): string {
    const real = realPath(name);
    const id = identityOf(real) ?? real;
    const refuse = (why: string): never => {
      throw new UsageError(`${flag} would write ${name}, which ${why}.`);
    };
    const holds = (folder: string): boolean => real.startsWith(path.join(folder, path.sep));
    if (owners.has(id)) refuse(`is ${owners.get(id)}`);
    if (DATA_FILE.test(real) && inputs.folders.some(holds)) {
      refuse("is inside an input folder, where the next run would read it");
    }
    if (statOf(real)?.isFile() === false) refuse("is not a regular file");
    owners.set(id, owner);
    return real;
  }

  const files = new Map<Input, string>();
  const isFolder =
    inputs.folders.length > 0 ||
    inputs.files.length > 1 ||
    /[/\\]$/.test(out) ||
    statOf(out)?.isDirectory();
  if (out !== "-" && isFolder && statOf(path.resolve(out))?.isDirectory() === false) {
    throw new UsageError(`--out ${out} is a file, but these inputs need a folder.`);
  }
  for (const input of inputs.files) {
    const { file, name, relative, size } = input;
    if (inPlace) {
      if (!file || size === undefined) {
        throw new UsageError(`--in-place needs regular files, and ${name} is not one.`);
      }
      files.set(input, realPath(file));
    } else if (out !== "-") {
      const target = isFolder ? path.join(out, relative) : out;
      files.set(input, claim("--out", target, `also the output for ${name}`));
    }
  }
  if (rejects === "-") throw new UsageError("--rejects needs a file.");
  return {
    files,
    rejects: rejects === undefined ? undefined : claim("--rejects", rejects, "the rejects"),
  };
}

function statOf(file: string | number): BigIntStats | undefined {
  const options = { bigint: true } as const;
  try {
    return typeof file === "number" ? fstatSync(file, options) : statSync(file, options);
  } catch {
    return undefined;
  }
}

/** The same for a regular file under any of its names. */
function identityOf(file: string | number): string | undefined {
  const stats = statOf(file);
  return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}

/** Follows symbolic links, also where the file or its folders do not exist yet. */
function realPath(file: string): string {
  try {
    return realpathSync.native(file);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== "ENOENT" || path.dirname(file) === file) throw new UsageError(message);
  }
  const folder = realPath(path.dirname(file));
  const real = path.join(folder, path.basename(file));
  let target: string;
  try {
    target = readlinkSync(real);
  } catch {
    return real;
  }
  return realPath(path.resolve(folder, target));
}
