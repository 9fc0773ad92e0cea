import { encode } from "../input/encoding.js";
import { CR, FileError, LF } from "../input/problem.js";
import type { Source } from "../input/source.js";
import { AtomicFile } from "./atomic-file.js";

/** Where one input's output goes. It takes UTF-8. */
export interface Sink {
  /** `isSelfContained`: the bytes are usable even if the rest of the file turns out bad. */
  write(bytes: Buffer, isSelfContained: boolean): void | Promise<void>;
  commit(): void | Promise<void>;
  discard(): void;
}

/** The reader of standard output closed it early, as `head` does. */
export class BrokenPipe extends Error {}

/** Output up to this size waits in memory, so a small file that fails or is unchanged is never written. */
const BUFFER_SIZE = 4 << 20;

export const NO_SINK: Sink = { write() {}, commit() {}, discard() {} };

function buffered(write: (bytes: Buffer) => void | Promise<void>): {
  add(bytes: Buffer): void | Promise<void>;
  flush(): void | Promise<void>;
} {
  const held: Buffer[] = [];
  let total = 0;
  const flush = (): void | Promise<void> =>
    write(held.length === 1 ? held.pop()! : Buffer.concat(held.splice(0)));
  return {
    flush,
    add(bytes) {
      held.push(bytes);
      total += bytes.length;
      return total > BUFFER_SIZE ? flush() : undefined;
    },
  };
}

/** Writes `target` in the source's encoding. */
export function fileSink(target: string, source: Source): Sink {
  let file: AtomicFile | undefined;
  const output = buffered((bytes) => {
    if (!file) (file = new AtomicFile(target, source.input.mode)).write(source.encoding.mark);
    file.write(encode(bytes, source.encoding));
  });
  return {
    write: (bytes) => output.add(bytes),
    async commit() {
      await output.flush();
      await file!.commit(() => {
        if (!source.hasChanged()) return;
        throw new FileError("changed", "Something else changed the file while it was being read.");
      });
    },
    discard: () => file?.discard(),
  };
}

/** Gives a sink per input. Each input starts on a line of its own. */
export function stdoutSinks(): () => Sink {
  let endsLine = true;

  return () => {
    let hasBegun = false;
    const output = buffered(async (bytes) => {
      if (bytes.length === 0) return;
      if (!hasBegun && !endsLine) await writeStdout(Buffer.of(LF));
      hasBegun = true;
      endsLine = bytes.at(-1) === LF || bytes.at(-1) === CR;
      await writeStdout(bytes);
    });
    return {
      async write(bytes, isSelfContained) {
        await output.add(bytes);
        if (isSelfContained) await output.flush();
      },
      commit: () => output.flush(),
      discard() {},
    };
  };
}

function writeStdout(bytes: Buffer): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(bytes, (error?: NodeJS.ErrnoException | null) => {
      if (error) reject(error.code === "EPIPE" ? new BrokenPipe() : error);
      else resolve();
    });
  });
}
