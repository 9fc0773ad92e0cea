import { createReadStream, statSync, type BigIntStats } from "node:fs";
import type { Readable } from "node:stream";
import type { Nesting } from "../load/types.js";
import { decode, type Encoding } from "./encoding.js";
import { detectFraming, type FormatOption } from "./format.js";
import type { Input } from "./inputs.js";
import { FileError } from "./problem.js";
import { split, type Segment } from "./split.js";

export interface ReadOptions {
  readonly format: FormatOption | undefined;
  readonly maxRecordSize: number;
  readonly nesting: Nesting;
}

/** About the size of a batch: large enough to outweigh a trip to a worker. */
const CHUNK_SIZE = 128 * 1024;

/** One pass over one input. */
export class Source {
  /** Known by the time of the first segment. */
  encoding: Encoding = { name: "utf-8", mark: Buffer.alloc(0) };
  private stats: BigIntStats | undefined;
  private stream: Readable | undefined;

  constructor(readonly input: Input) {}

  async *segments({ format, maxRecordSize, nesting }: ReadOptions): AsyncGenerator<Segment> {
    const { file, name, problem } = this.input;
    if (problem) throw new FileError(problem.code, problem.message);
    this.stats = this.currentStats();
    this.stream = file ? createReadStream(file, { highWaterMark: CHUNK_SIZE }) : process.stdin;
    try {
      const [encoding, text] = await decode(this.stream);
      this.encoding = encoding;
      const [framing, all] = await detectFraming(text, name, format, nesting);
      yield* split(all, framing, maxRecordSize);
    } finally {
      this.stop();
    }
  }

  /** Ends the reading, even if that is waiting on a pipe. */
  stop(): void {
    this.stream?.destroy();
  }

  /** Whether anything has written, replaced or removed the file since the reading began. */
  hasChanged(): boolean {
    const [before, now] = [this.stats, this.currentStats()];
    if (!before || !now) return before !== now;
    // Replacing another hard link to this file, as this very run may, changes its ctime.
    const isTouched = before.ctimeNs !== now.ctimeNs && before.nlink === now.nlink;
    return (
      isTouched || (["ino", "size", "mtimeNs"] as const).some((key) => before[key] !== now[key])
    );
  }

  private currentStats(): BigIntStats | undefined {
    const { file, size } = this.input;
    if (file === undefined || size === undefined) return undefined;
    return statSync(file, { bigint: true, throwIfNoEntry: false });
  }
}
