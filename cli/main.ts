#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { createRequire } from "node:module";
import { addMigrateCommand } from "./migrate/command.js";
import { addValidateCommand } from "./migrate/validate-command.js";
import { Failure } from "./shared/errors.js";
import { examples } from "./shared/options.js";

const manifest = createRequire(__filename)("../../../package.json") as {
  version: string;
  description: string;
};

const program = new Command("instar")
  .description(manifest.description)
  .version(manifest.version)
  .addHelpText(
    "after",
    examples(
      "instar migrate users.jsonl --model User --in-place",
      "instar lock && instar check",
      "instar help migrate",
    ),
  )
  .addHelpText("after", "\nExit codes: 0 fine, 1 bad data or a failed check, 2 wrong usage.")
  // Or else `instar validate … --version 2.0.0` would print our version, and pass.
  .enablePositionalOptions()
  .exitOverride();

// A reader may leave early, as `head` does. Any other failure has lost output.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE" || process.exitCode) return;
  process.stderr.write(`Cannot write to standard output: ${error.message}\n`);
  process.exitCode = 1;
});

async function main(): Promise<void> {
  addMigrateCommand(program);
  addValidateCommand(program);
  // The other commands load the compiler, whose memory a stream of data should not carry.
  if (!program.commands.some((command) => command.name() === process.argv[2])) {
    (await import("./lock/command.js")).addLockCommands(program);
    (await import("./diff/command.js")).addDiffCommand(program);
    (await import("./schema/command.js")).addSchemaCommand(program);
    (await import("./info/command.js")).addInfoCommand(program);
    (await import("./generate/command.js")).addGenerateCommand(program);
    (await import("./init/command.js")).addInitCommand(program);
  }
  await program.parseAsync();
}

main().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof Failure) {
    process.stderr.write(`${error.message}\n`);
    process.exitCode = error.exitCode;
  } else throw error;
});
