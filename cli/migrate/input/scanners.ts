/** Finds where records end in a stream of bytes, without parsing them. */
export interface Scanner {
  /** The offsets in `chunk` just past the ends of records. */
  findEnds(chunk: Buffer): number[];
  /** Whether an array of records has met its closing bracket. */
  readonly closed?: boolean;
}

export function lineScanner(newline: number): Scanner {
  return {
    findEnds(chunk) {
      const ends = [];
      for (let at = 0; (at = chunk.indexOf(newline, at) + 1) > 0;) ends.push(at);
      return ends;
    },
  };
}

const SPACE = 0x20;
const QUOTE = 0x22;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;
const OPEN_ARRAY = 0x5b;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

/** Finds the end of each top-level value. For an array of records, it starts past the `[`. */
export class ValueScanner implements Scanner {
  closed = false;
  private depth = 0;
  private inString = false;
  private escaped = false;
  /** Whether something that is not in brackets has begun since the last record ended. */
  private inScalar = false;

  constructor(private readonly inArray: boolean) {}

  findEnds(chunk: Buffer): number[] {
    const ends: number[] = [];
    const end = (offset: number): void => {
      ends.push(offset);
      this.inScalar = false;
    };
    for (let at = 0; at < chunk.length && !this.closed; at++) {
      const byte = chunk[at]!;
      if (this.inString) {
        this.inString = this.escaped || byte !== QUOTE;
        this.escaped = !this.escaped && byte === BACKSLASH;
      } else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) this.depth++;
      else if (this.depth > 0) {
        if (byte === QUOTE) this.inString = true;
        else if ((byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) && --this.depth === 0) end(at + 1);
      } else if (this.inArray && (byte === COMMA || byte === CLOSE_ARRAY)) {
        if (this.inScalar) end(at);
        this.closed = byte === CLOSE_ARRAY;
      } else if (byte > SPACE) {
        this.inScalar = true;
        this.inString = byte === QUOTE;
      } else if (this.inScalar && !this.inArray) end(at);
    }
    return ends;
  }
}
