import type { Command } from "commander";
import { examples } from "../shared/options.js";
import { dataCommand, type DataFlags } from "./flags.js";
import { runCommand } from "./run.js";

export function addValidateCommand(program: Command): void {
  dataCommand(program, "validate")
    .description("check the records in JSON and JSON Lines files against their versions")
    .addHelpText(
      "after",
      examples(
        "instar validate data/ --model User",
        "instar validate users.jsonl --model User --from 2.0.0 --json",
      ),
    )
    .action((files: string[], flags: DataFlags) => runCommand("validate", files, flags));
}
