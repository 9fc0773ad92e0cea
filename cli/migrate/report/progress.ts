const WIDTH = 24;
const INTERVAL_MS = 100;

/** A line on standard error that is drawn over and over. */
export class ProgressBar {
  private drawnAt = 0;
  private isShown = false;

  /** With no `total`, as for a pipe, it only counts. */
  constructor(private readonly total: number | undefined) {}

  update(bytes: number, text: string): void {
    if (Date.now() - this.drawnAt < INTERVAL_MS) return;
    this.drawnAt = Date.now();
    let line = text;
    if (this.total) {
      const share = Math.min(bytes / this.total, 1);
      const bar = "#".repeat(Math.floor(share * WIDTH)).padEnd(WIDTH, "-");
      line = `[${bar}] ${String(Math.floor(share * 100)).padStart(3)}%  ${text}`;
    }
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.isShown = true;
  }

  clear(): void {
    if (this.isShown) process.stderr.write("\r\x1b[K");
    this.isShown = false;
  }
}
