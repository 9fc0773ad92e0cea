import writeFileAtomic from "write-file-atomic";
import { retryDelay } from "./rename-retry.js";

/** Writes a file whole or not at all. */
export function writeFile(file: string, content: string | Buffer): void {
  for (let attempt = 0; ; attempt++) {
    try {
      return writeFileAtomic.sync(file, content);
    } catch (error) {
      // Sleeps: the callers are synchronous.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, retryDelay(error, attempt));
    }
  }
}
