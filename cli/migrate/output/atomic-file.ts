import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { retryDelay } from "../../shared/rename-retry.js";
import { makeFolder, syncFolder, writeAll } from "./disk.js";

const TEMPORARY = /^\.instar-(\d+)-[\da-f]{12}\.tmp$/;

const unfinished = new Set<AtomicFile>();
const cleanedFolders = new Set<string>();

/** A file that appears whole or not at all: it is written beside its target, then renamed. */
export class AtomicFile {
  private readonly temporary: string;
  private descriptor: number | undefined;

  /** `target` is a real path. It keeps its mode and owner; if it is new, it gets `mode`. */
  constructor(
    private readonly target: string,
    mode: number | undefined,
  ) {
    const folder = path.dirname(target);
    makeFolder(folder);
    removeAbandonedFiles(folder);
    const existing = fs.statSync(target, { throwIfNoEntry: false });
    const wanted = existing ? existing.mode & 0o7777 : mode;
    const name = `.instar-${process.pid}-${randomBytes(6).toString("hex")}.tmp`;
    this.temporary = path.join(folder, name);
    this.descriptor = fs.openSync(this.temporary, "wx", wanted === undefined ? 0o666 : 0o600);
    unfinished.add(this);
    if (existing) keepOwner(this.descriptor, existing);
    if (wanted !== undefined) fs.fchmodSync(this.descriptor, wanted);
  }

  write(bytes: Uint8Array): void {
    writeAll(this.descriptor!, bytes);
  }

  /** `lastCheck` runs just before the rename, and may throw to keep the target as it is. */
  async commit(lastCheck: () => void): Promise<void> {
    fs.fsyncSync(this.descriptor!);
    this.close();
    for (let attempt = 0; ; attempt++) {
      lastCheck();
      try {
        fs.renameSync(this.temporary, this.target);
        break;
      } catch (error) {
        await setTimeout(retryDelay(error, attempt));
      }
    }
    unfinished.delete(this);
    syncFolder(path.dirname(this.target));
  }

  discard(): void {
    if (!unfinished.delete(this)) return;
    try {
      this.close();
    } finally {
      fs.rmSync(this.temporary, { force: true });
    }
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** Removes the temporary files of all that are not committed yet. */
export function discardUnfinishedFiles(): void {
  for (const file of unfinished) file.discard();
}

/** Only root may give a file away. Others can still keep its group, if they are in it. */
function keepOwner(descriptor: number, { uid, gid }: fs.Stats): void {
  for (const owner of [uid, -1]) {
    try {
      return fs.fchownSync(descriptor, owner, gid);
    } catch {
      continue;
    }
  }
}

/** Removes the temporary files of runs that were killed. */
function removeAbandonedFiles(folder: string): void {
  if (cleanedFolders.has(folder)) return;
  cleanedFolders.add(folder);
  try {
    for (const name of fs.readdirSync(folder)) {
      const pid = TEMPORARY.exec(name)?.[1];
      if (pid && !isRunning(Number(pid))) fs.rmSync(path.join(folder, name));
    }
  } catch {
    // Leftover files are harmless, so lacking the permission to remove them is no error.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}
