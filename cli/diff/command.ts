import { Option, type Command } from "commander";
import { examples, jsonOption, projectOption, type Flags } from "../shared/options.js";
import { print, toJson } from "../shared/text.js";
import type { DiffOptions } from "./diff.js";
import { diffAsMarkdown, diffAsText } from "./report.js";

export function addDiffCommand(program: Command): void {
  program
    .command("diff")
    .description("list the fields that differ between two versions of a model")
    .requiredOption("-m, --model <name>", "the model")
    .option("--from <version>", "the version to compare from (default: the one before --to)")
    .option("--to <version>", "the version to compare to (default: the latest)")
    .addOption(new Option("--markdown", "print the report as Markdown").conflicts("json"))
    .addOption(jsonOption())
    .addOption(projectOption())
    .addHelpText(
      "after",
      examples(
        "instar diff --model User",
        "instar diff --model User --from 1.0.0 --to 2.0.0 --markdown >> CHANGELOG.md",
      ),
    )
    .action(async ({ json, markdown, ...options }: Flags<DiffOptions, "markdown">) => {
      const { diff } = await import("./diff.js");
      print((json ? toJson : markdown ? diffAsMarkdown : diffAsText)(diff(options)));
    });
}
