#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { createRequire } from "node:module";
import { Failure } from "./shared/errors.js";
import { examples } from "./shared/options.js";

interface CommandEntry {
  readonly name: string;
  /** Its line in `instar --help`. */
  readonly summary: string;
  readonly load: () => Promise<(program: Command) => void>;
}

/** Only the command that runs is loaded: most load the compiler, which is slow and large. */
const COMMANDS: readonly CommandEntry[] = [
  {
    name: "migrate",
    summary: "migrate the records in JSON and JSON Lines files",
    load: async () => (await import("./migrate/command.js")).addMigrateCommand,
  },
  {
    name: "validate",
    summary: "check the records in such files against their versions",
    load: async () => (await import("./migrate/validate-command.js")).addValidateCommand,
  },
  {
    name: "bump",
    summary: "turn edits to locked models into new versions, with steps",
    load: async () => (await import("./bump/command.js")).addBumpCommand,
  },
  {
    name: "lock",
    summary: "record the shape of every version in instar.lock.json",
    load: async () => (await import("./lock/command.js")).addLockCommands,
  },
  {
    name: "check",
    summary: "fail on a changed locked version, or a broken migrator",
    load: async () => (await import("./lock/command.js")).addLockCommands,
  },
  {
    name: "diff",
    summary: "list the fields that differ between two versions of a model",
    load: async () => (await import("./diff/command.js")).addDiffCommand,
  },
  {
    name: "schema",
    summary: "write a JSON Schema for each version",
    load: async () => (await import("./schema/command.js")).addSchemaCommand,
  },
  {
    name: "info",
    summary: "list the models, their versions and their steps",
    load: async () => (await import("./info/command.js")).addInfoCommand,
  },
  {
    name: "generate",
    summary: "write migrators' code to files, for builds with no transformer",
    load: async () => (await import("./generate/command.js")).addGenerateCommand,
  },
  {
    name: "init",
    summary: "set up this project's build, and write a first model",
    load: async () => (await import("./init/command.js")).addInitCommand,
  },
];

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
  // Without this, `instar validate … --version 2.0.0` would print our version and exit with 0.
  .enablePositionalOptions()
  .exitOverride();

// A reader may close the pipe early, as `head` does. Any other error means lost output.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE" || process.exitCode) return;
  process.stderr.write(`Cannot write to standard output: ${error.message}\n`);
  process.exitCode = 1;
});

async function main(): Promise<void> {
  const name = process.argv.slice(2).find((word) => word !== "help" && !word.startsWith("-"));
  const running = COMMANDS.find((command) => command.name === name);
  if (running) (await running.load())(program);
  else for (const { name, summary } of COMMANDS) program.command(name).summary(summary);
  await program.parseAsync();
}

main().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof Failure) {
    process.stderr.write(`${error.message}\n`);
    process.exitCode = error.exitCode;
  } else throw error;
});
