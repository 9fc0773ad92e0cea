const INTERVAL_MS = 100;
const SPINNER = "-\\|/";
const CLEAR = "\r\x1b[K";

/** A line at the bottom of a terminal that is redrawn in place. */
export class StatusLine {
  private readonly write = process.stderr.write.bind(process.stderr);
  private timer: NodeJS.Timeout | undefined;
  private isDrawn = false;
  private isLineFree = true;

  /** Returns `undefined` unless standard error is a terminal that can redraw a line. */
  static open(): StatusLine | undefined {
    return process.stderr.isTTY && process.env.TERM !== "dumb" ? new StatusLine() : undefined;
  }

  private constructor() {
    // What the user's steps log also comes through here, and must not land behind the bar.
    process.stderr.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      this.erase();
      const last = chunk.at(-1);
      if (last !== undefined) this.isLineFree = last === "\n" || last === 0x0a;
      return this.write(chunk, ...(rest as []));
    };
  }

  /** Draws `render(columns)` now, and again until `hide`. */
  show(render: (columns: number) => string): void {
    this.hide();
    const draw = (): void => {
      if (!this.isLineFree) return;
      // Filling the last column would wrap in some terminals.
      const columns = (process.stderr.columns || 80) - 1;
      this.write(`\r${render(columns).slice(0, columns)}\x1b[K`);
      this.isDrawn = true;
    };
    draw();
    this.timer = setInterval(draw, INTERVAL_MS).unref();
  }

  showSpinner(text: string): void {
    let frame = 0;
    this.show(() => `${SPINNER[frame++ % SPINNER.length]} ${text}`);
  }

  hide(): void {
    clearInterval(this.timer);
    this.erase();
  }

  private erase(): void {
    if (this.isDrawn) this.write(CLEAR);
    this.isDrawn = false;
  }
}
