import { say } from "../shared/text.js";
import { discardUnfinishedFiles } from "./output/atomic-file.js";

/**
 * Removes temporary files however the process ends, short of `kill -9`. On a signal, prints
 * `describe()` and then dies of that signal, so that a calling script stops too.
 */
export function cleanUpOnExit(describe: () => string): void {
  process.once("exit", discardUnfinishedFiles);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.once(signal, () => {
      discardUnfinishedFiles();
      say(describe());
      process.kill(process.pid, signal);
    });
  }
}
