import { readlinkSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { UsageError } from "../errors.js";
import type { Input, Inputs } from "../read/inputs.js";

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

/** Settles where everything goes before anything is read, and refuses what would lose data. */
export function planDestinations(inputs: Inputs, flags: OutputFlags): Destinations {
  const { out = "-", inPlace, rejects } = flags;
  const owners = new Map<string, string>();
  for (const { file, name, size } of inputs.files) {
    if (file && size !== undefined) owners.set(realPath(file), `the input ${name}`);
  }

  function claim(flag: string, name: string, owner: string): string {
    const real = realPath(name);
    const refuse = (why: string): never => {
      throw new UsageError(`${flag} would write ${name}, which ${why}.`);
    };
    if (owners.has(real)) refuse(`is ${owners.get(real)}`);
    if (inputs.folders.some((folder) => real.startsWith(path.join(folder, path.sep)))) {
      refuse("is inside an input folder, where the next run would read it");
    }
    if (statOf(real)?.isFile() === false) refuse("is not a regular file");
    owners.set(real, owner);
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
  return { files, rejects: rejects === undefined ? undefined : claim("--rejects", rejects, "") };
}

function statOf(file: string): ReturnType<typeof statSync> {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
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
