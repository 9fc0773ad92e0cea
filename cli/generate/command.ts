import { Option, type Command } from "commander";
import path from "node:path";
import { Failure, UsageError } from "../shared/errors.js";
import { changesOf, generate, type Report } from "./run.js";
import { watch } from "./watch.js";
import { examples, jsonOption, projectOption } from "../shared/options.js";
import { print, say, toJson } from "../shared/text.js";
import { findConfig } from "../shared/project.js";

interface Options {
  readonly project?: string;
  readonly watch?: boolean;
  readonly json?: boolean;
}

export function addGenerateCommand(program: Command): void {
  program
    .command("generate")
    .summary("write each migrator's code to a file, for builds with no transformer")
    .description(
      "Write models.instar.ts beside each models.ts that calls createMigrator. " +
        "It exports `compiled`: pass it as createMigrator<Models>(steps, { compiled }).",
    )
    .addOption(projectOption())
    .addOption(new Option("-w, --watch", "generate again on every change").conflicts("json"))
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples("instar generate", "instar generate --watch", "instar generate -p packages/api"),
    )
    .action(async (options: Options) => {
      const configPath = findConfig(options.project);
      if (options.watch) await watch(configPath, say);
      else generateOnce(configPath, options);
    });
}

function generateOnce(configPath: string, { json }: Options): void {
  const report = generate(configPath);
  if (isEmpty(report)) {
    throw new UsageError(`No file of ${path.relative(".", configPath)} calls createMigrator.`);
  }
  const changes = changesOf(report);
  const { warnings, ...lists } = report;
  warnings.forEach(say);
  if (json) print(toJson(lists));
  else [...changes, ...report.hints].forEach(say);
  if (report.errors.length > 0) throw new Failure(report.errors.join("\n"));
  if (!json && changes.length === 0) say("Up to date.");
}

function isEmpty({ written, unchanged, removed, errors }: Report): boolean {
  return [written, unchanged, removed, errors].every((list) => list.length === 0);
}
