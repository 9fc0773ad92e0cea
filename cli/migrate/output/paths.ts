import { fstatSync, readlinkSync, realpathSync, statSync, type BigIntStats } from "node:fs";
import path from "node:path";
import { UsageError } from "../../shared/errors.js";

/** Where Linux and the BSDs list a process's open files. */
const DESCRIPTOR = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;

/** The system's own limit on a chain of links. */
const MAX_LINKS = 40;

export function statOf(file: string | number): BigIntStats | undefined {
  const options = { bigint: true } as const;
  try {
    return typeof file === "number" ? fstatSync(file, options) : statSync(file, options);
  } catch {
    return undefined;
  }
}

/** Identifies a regular file's contents, which all its hard links share. */
export function contentId(file: string | number): string | undefined {
  const stats = statOf(file);
  return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}

/** Identifies what a rename onto `real` replaces: one hard link, under any of its paths. */
export function entryId(real: string): string {
  const stats = statOf(real);
  if (stats?.isFile() && stats.nlink === 1n) return `${stats.dev}:${stats.ino}`;
  const folder = statOf(path.dirname(real));
  return folder ? `${folder.dev}:${folder.ino}/${path.basename(real)}` : real;
}

/** Follows symbolic links, also where the file or its folders do not exist yet. */
export function realPath(file: string): string {
  try {
    return realpathSync.native(file);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== "ENOENT" || path.dirname(file) === file) throw new UsageError(message);
  }
  const entry = inRealFolder(file);
  const target = linkTarget(entry);
  return target === undefined ? entry : realPath(target);
}

/** The open file that `file` names, as `/dev/stdout`, `/dev/fd/3` or a link to one of them does. */
export function descriptorOf(file: string): { isOwn: boolean; number: number } | undefined {
  let next: string | undefined = file;
  for (let links = 0; next !== undefined && links < MAX_LINKS; links++) {
    const entry = inRealFolder(next);
    const [, pid, number] = DESCRIPTOR.exec(entry) ?? [];
    if (number) return { isOwn: !pid || Number(pid) === process.pid, number: Number(number) };
    next = linkTarget(entry);
  }
  return undefined;
}

function inRealFolder(file: string): string {
  return path.join(realPath(path.dirname(file)), path.basename(file));
}

function linkTarget(entry: string): string | undefined {
  try {
    return path.resolve(path.dirname(entry), readlinkSync(entry));
  } catch {
    return undefined;
  }
}
