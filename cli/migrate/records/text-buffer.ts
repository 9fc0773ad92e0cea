/** Encoding each record costs a native call, and one long string keeps the collector busy. */
const FLUSH_LENGTH = 8192;

/** Collects text as UTF-8. */
export class TextBuffer {
  /** Never from the shared pool, so that it can be transferred to another thread. */
  private buffer: Buffer;
  private length = 0;
  private pending = "";

  constructor(expectedLength: number) {
    this.buffer = Buffer.allocUnsafeSlow(Math.ceil(expectedLength * 1.5));
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length > FLUSH_LENGTH) this.flush();
  }

  bytes(): Buffer {
    this.flush();
    return this.buffer.subarray(0, this.length);
  }

  private flush(): void {
    const needed = this.length + this.pending.length * 3;
    if (needed > this.buffer.length) {
      const larger = Buffer.allocUnsafeSlow(needed + this.length);
      this.buffer.copy(larger, 0, 0, this.length);
      this.buffer = larger;
    }
    this.length += this.buffer.write(this.pending, this.length);
    this.pending = "";
  }
}
