import type { Input } from "../input/inputs.js";
import type { Source } from "../input/source.js";
import { takeCounts, type Counters } from "../records/counters.js";
import { duration, grouped, plural } from "./words.js";

const BAR_WIDTH = 16;

/** The rate is that of the last seconds. Before the first, it is not shown. */
const WINDOW_MS = { min: 1000, max: 10_000 };

interface Sample {
  readonly time: number;
  readonly records: number;
  readonly bytes: number;
}

/** How far a run has come. */
export class Progress {
  /** `NaN` if an input is a pipe. */
  private readonly totalBytes: number;
  private readonly samples: Sample[] = [];
  private records = 0;
  private filesDone = 0;
  private bytesOfFilesDone = 0;
  /** Workers count UTF-8, which is about half the size of UTF-16. */
  private utf8BytesOfFile = 0;
  private source: Source | undefined;

  constructor(
    private readonly inputs: readonly Input[],
    private readonly counters: Counters,
  ) {
    this.totalBytes = inputs.reduce((sum, { size = NaN }) => sum + size, 0);
  }

  setSource(source: Source): void {
    this.source = source;
  }

  finishFile(): void {
    this.count();
    this.bytesOfFilesDone += this.inputs[this.filesDone++]!.size ?? 0;
    this.utf8BytesOfFile = 0;
  }

  /** Such as `[####------------]  25%  250,000 records  98,000/s  8s left  1/4 files`. */
  render(columns: number): string {
    const now = this.sample();
    const first = this.samples[0]!;
    const seconds = (now.time - first.time) / 1000;
    const parts = [plural(now.records, "record")];
    if (seconds * 1000 >= WINDOW_MS.min) {
      const rate = (now.records - first.records) / seconds;
      parts.push(`${rate < 10 ? rate.toFixed(1) : grouped(Math.round(+rate.toPrecision(3)))}/s`);
      const left = ((this.totalBytes - now.bytes) / (now.bytes - first.bytes)) * seconds;
      if (left > 0 && left < Infinity) parts.push(`${duration(left)} left`);
    }
    const { length } = this.inputs;
    if (length > 1) parts.push(`${grouped(this.filesDone)}/${plural(length, "file")}`);
    if (!this.totalBytes) return parts.join("  ");

    const share = Math.min(now.bytes / this.totalBytes, 1);
    const text = [`${String(Math.floor(share * 100)).padStart(3)}%`, ...parts].join("  ");
    const bar = `[${"#".repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "-")}] `;
    return bar.length + text.length > columns ? text : bar + text;
  }

  private count(): void {
    const { records, bytes } = takeCounts(this.counters);
    this.records += records;
    this.utf8BytesOfFile += bytes;
  }

  private sample(): Sample {
    this.count();
    const scale = this.source?.encoding.name.startsWith("utf-16") ? 2 : 1;
    const bytes = this.bytesOfFilesDone + this.utf8BytesOfFile * scale;
    const sample = { time: performance.now(), records: this.records, bytes };
    this.samples.push(sample);
    while (sample.time - this.samples[0]!.time > WINDOW_MS.max) this.samples.shift();
    return sample;
  }
}
