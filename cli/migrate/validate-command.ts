import type { Command } from "commander";
import { examples } from "../shared/options.js";
import { dataCommand, type DataFlags } from "./flags.js";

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
    .action(async (files: string[], flags: DataFlags) => {
      const { runCommand } = await import("./run.js");
      await runCommand("validate", files, flags);
    });
}
