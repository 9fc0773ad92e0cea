import { createReadStream, statSync } from "node:fs";
import type { Readable } from "node:stream";
import type { Nesting } from "../load/types.js";
import type { Chunks } from "./chunks.js";
import { decode, type Encoding } from "./encoding.js";
import { detectFraming, type FormatOption } from "./format.js";
import type { Input } from "./inputs.js";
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
  bytesRead = 0;
  private stamp: string | undefined;
  private stream: Readable | undefined;

  constructor(readonly input: Input) {}

  async *segments({ format, maxRecordSize, nesting }: ReadOptions): AsyncGenerator<Segment> {
    const { file, name } = this.input;
    this.stamp = this.currentStamp();
    this.stream = file ? createReadStream(file, { highWaterMark: CHUNK_SIZE }) : process.stdin;
    try {
      const [encoding, text] = await decode(this.count(this.stream));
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
    return this.currentStamp() !== this.stamp;
  }

  private currentStamp(): string | undefined {
    const { file, size } = this.input;
    if (file === undefined || size === undefined) return undefined;
    const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
    return stats && [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join();
  }

  private async *count(chunks: Chunks): Chunks {
    for await (const chunk of chunks) {
      this.bytesRead += chunk.length;
      yield chunk;
    }
  }
}
