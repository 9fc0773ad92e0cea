import type { Command } from "commander";
import { examples, jsonOption, projectOption, type Flags } from "../shared/options.js";
import { print, say, toJson } from "../shared/text.js";
import type { BumpOptions } from "./bump.js";
import { askAboutRenames } from "./prompt.js";
import { bumpAsText } from "./report.js";

export function addBumpCommand(program: Command): void {
  program
    .command("bump")
    .description("turn your edits to locked models into new versions, and draft their steps")
    .argument("[model]", "also start a version of this model, though it has no edit")
    .option(
      "--to <version>",
      "that model's new version (default: from the edit, or the next major)",
    )
    .option(
      "--rename <old:new>",
      "a field that was renamed; may be repeated",
      (value, all: string[] = []) => [...all, value],
    )
    .option("--dry-run", "print the changes as a diff, and write nothing")
    .addOption(jsonOption())
    .addOption(projectOption())
    .addHelpText(
      "after",
      examples(
        "instar bump",
        "instar bump --rename name:title --dry-run",
        "instar bump User --to 1.1.0",
      ),
    )
    .action(run);
}

async function run(
  model: string | undefined,
  { json, ...options }: Flags<BumpOptions>,
): Promise<void> {
  const { startBump } = await import("./bump.js");
  const pending = startBump({ ...options, model });
  if (process.stdin.isTTY && process.stderr.isTTY) await askAboutRenames(pending);
  const report = pending.finish();
  if (!report.ok) process.exitCode = 1;
  if (json) return print(toJson(report));
  if (options.dryRun) print(report.diff.replace(/\n$/, ""));
  say(bumpAsText(report));
  print(report.manual?.code ?? "");
}
