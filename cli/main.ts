#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { createRequire } from "node:module";
import { addDataCommands } from "./commands/data.js";
import { addInspectCommands } from "./commands/inspect.js";
import { addLockCommands } from "./commands/lock.js";
import { addSetupCommands } from "./commands/setup.js";
import { Failure } from "./errors.js";
import { examples } from "./options.js";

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
  .exitOverride();
addDataCommands(program);
addLockCommands(program);
addInspectCommands(program);
addSetupCommands(program);

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof Failure) {
    process.stderr.write(`${error.message}\n`);
    process.exitCode = error.exitCode;
  } else throw error;
});
