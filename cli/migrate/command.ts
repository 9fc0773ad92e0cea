import { Option, type Command } from "commander";
import { examples } from "../shared/options.js";
import { dataCommand } from "./flags.js";
import type { MigrateFlags } from "./run.js";

export function addMigrateCommand(program: Command): void {
  dataCommand(program, "migrate", [
    new Option("--to <version>", "the version to migrate to (default: the latest)"),
    new Option("-o, --out <path>", "a file or folder to write (default: standard output)"),
    new Option("--in-place", "replace each file, atomically").conflicts("out"),
    new Option("--dry-run", "migrate and report, but write nothing"),
    new Option(
      "--rejects <file>",
      "append bad records, and originals that lose data, to this file",
    ),
    new Option("--context <file>", "the steps' context: JSON, or a .ts file's default export"),
    new Option("--force", "migrate records that look migrated already"),
  ])
    .description("migrate the records in JSON and JSON Lines files")
    .addHelpText(
      "after",
      examples(
        "instar migrate user.json --model User --from 1.0.0",
        "instar migrate data/ --model User --in-place --dry-run",
        "instar migrate users.jsonl --model User --out new.jsonl --rejects bad.jsonl --workers 4",
        "gunzip < users.jsonl.gz | instar migrate - --model User | gzip > new.jsonl.gz",
      ),
    )
    .action(async (files: string[], flags: MigrateFlags) => {
      const { runCommand } = await import("./run.js");
      await runCommand("migrate", files, flags);
    });
}
