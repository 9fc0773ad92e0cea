import fs from "node:fs";
import { LF } from "../input/problem.js";

const WINDOW = 1 << 20;

/** A file of equal records matches at every line. Missing a match only repeats its records. */
const MAX_PLACES = 16;

/**
 * Follows one input's rejects through what earlier runs wrote. While they repeat it, that copy
 * stands in for them, so holding them back takes no memory.
 */
export class EarlierRejects {
  private starts: number[] | undefined;
  private length = 0;

  /** `size` is that of `file` before this run. */
  constructor(
    private readonly file: string,
    private readonly size: number,
  ) {}

  get isMatched(): boolean {
    return this.length > 0;
  }

  /** Takes the next bytes, if the file has them right after those taken so far. */
  take(bytes: Uint8Array): boolean {
    const starts = (this.starts ?? this.find(bytes)).filter((start) =>
      this.read(start + this.length, bytes.length).equals(bytes),
    );
    if (starts.length === 0) return false;
    this.starts = starts;
    this.length += bytes.length;
    return true;
  }

  /** The bytes taken so far. */
  *taken(): Generator<Buffer> {
    for (let at = 0; at < this.length; at += WINDOW) {
      yield this.read(this.starts![0]! + at, Math.min(WINDOW, this.length - at));
    }
  }

  /** Places where a line starts with `bytes`. */
  private find(bytes: Uint8Array): number[] {
    const starts = [0];
    const needle = Buffer.concat([Uint8Array.of(LF), bytes]);
    for (let from = 0; from < this.size && starts.length < MAX_PLACES; from += WINDOW) {
      const window = this.read(from, WINDOW + bytes.length);
      let at = window.indexOf(needle);
      for (; at >= 0 && starts.length < MAX_PLACES; at = window.indexOf(needle, at + 1)) {
        starts.push(from + at + 1);
      }
    }
    return starts;
  }

  private read(position: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafe(Math.max(0, Math.min(length, this.size - position)));
    const descriptor = fs.openSync(this.file, "r");
    try {
      return buffer.subarray(0, fs.readSync(descriptor, buffer, 0, buffer.length, position));
    } finally {
      fs.closeSync(descriptor);
    }
  }
}
