import { createInterface } from "node:readline";
import { Failure } from "../shared/errors.js";
import type { PendingBump } from "./bump.js";

/** Asks in the terminal about each field that may have been renamed. There is no default answer. */
export async function askAboutRenames(pending: PendingBump): Promise<void> {
  if (!pending.nextQuestion()) return;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  // Unlike `question`, an iterator ends at Ctrl+C or Ctrl+D, and keeps answers typed ahead.
  const lines = terminal[Symbol.asyncIterator]();
  try {
    for (let question; (question = pending.nextQuestion());) {
      const { owner, removed, added } = question;
      terminal.setPrompt(`In ${owner}, was ${removed.key} renamed to ${added.key}? (y/n) `);
      terminal.prompt();
      const line = await lines.next();
      if (line.done) throw new Failure("\nCancelled. No file was changed.");
      const answer = line.value.trim();
      if (/^(?:y|yes|n|no)$/i.test(answer)) pending.answer(question, /^y/i.test(answer));
    }
  } finally {
    terminal.close();
  }
}
