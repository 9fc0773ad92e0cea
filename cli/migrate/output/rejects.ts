import fs from "node:fs";
import path from "node:path";
import { LF } from "../input/problem.js";
import { makeFolder, syncFolder, writeAll } from "./disk.js";
import { EarlierRejects } from "./earlier-rejects.js";

/** The file of bad records. It is only appended to: it may hold the only copy of earlier ones. */
export class Rejects {
  private descriptor: number | undefined;
  private endsLine = true;
  private isSynced = true;
  private readonly earlierSize: number;

  constructor(private readonly file: string) {
    this.earlierSize = fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  }

  /** What the file held before this run, for one input to be compared with. */
  earlier(): EarlierRejects | undefined {
    return this.earlierSize > 0 ? new EarlierRejects(this.file, this.earlierSize) : undefined;
  }

  get hasRecords(): boolean {
    return this.descriptor !== undefined;
  }

  /** The first record creates the file, with the permissions of that record's source. */
  append(bytes: Uint8Array, mode: number | undefined): void {
    this.descriptor ??= this.open(mode);
    // Should the write fail half-way, the next record must start a line of its own.
    [this.endsLine, this.isSynced] = [false, false];
    writeAll(this.descriptor, bytes);
    this.endsLine = bytes.at(-1) === LF;
  }

  /** Ends the last line. Must return before the records' own file is replaced. */
  sync(): void {
    if (this.descriptor === undefined || this.isSynced) return;
    if (!this.endsLine) this.append(Uint8Array.of(LF), undefined);
    fs.fsyncSync(this.descriptor);
    syncFolder(path.dirname(this.file));
    this.isSynced = true;
  }

  private open(mode = 0o666): number {
    makeFolder(path.dirname(this.file));
    const descriptor = fs.openSync(this.file, "a+", (mode & 0o666) | 0o600);
    const { size } = fs.fstatSync(descriptor);
    const last = Uint8Array.of(LF);
    if (size > 0) fs.readSync(descriptor, last, 0, 1, size - 1);
    if (last[0] !== LF) writeAll(descriptor, Uint8Array.of(LF));
    return descriptor;
  }
}
