import { Option, type Command } from "commander";
import { examples, jsonOption, projectOption } from "../shared/options.js";
import { diffAsMarkdown, diffAsText } from "../diff/report.js";
import { infoAsMermaid, infoAsText } from "./report.js";
import { count, print, say, toJson } from "../shared/text.js";
import type { DiffOptions } from "../diff/diff.js";
import type { SchemaOptions } from "../schema/schema.js";
import type { ProjectOptions } from "../shared/types.js";

type Flags<Options, Format extends string = never> = Options &
  Readonly<Partial<Record<Format | "json", boolean>>>;

/** `diff`, `schema` and `info`. Each loads the compiler only when it runs. */
export function addInspectCommands(program: Command): void {
  program
    .command("diff")
    .description("list the fields that differ between two versions of a model")
    .requiredOption("-m, --model <name>", "the model")
    .requiredOption("--from <version>", "the version to compare from")
    .requiredOption("--to <version>", "the version to compare to")
    .addOption(new Option("--markdown", "print the report as Markdown").conflicts("json"))
    .addOption(jsonOption())
    .addOption(projectOption())
    .addHelpText(
      "after",
      examples(
        "instar diff --model User --from 1.0.0 --to 2.0.0",
        "instar diff --model User --from 1.0.0 --to 2.0.0 --markdown >> CHANGELOG.md",
      ),
    )
    .action(async ({ json, markdown, ...options }: Flags<DiffOptions, "markdown">) => {
      const { diff } = await import("../diff/diff.js");
      print((json ? toJson : markdown ? diffAsMarkdown : diffAsText)(diff(options)));
    });

  program
    .command("schema")
    .description("write a JSON Schema for each version")
    .requiredOption("-o, --out <dir>", "the folder for the files")
    .option("-m, --model <names...>", "only these models (default: all)")
    .option("--separate", "refer to nested models' own files, and do not embed them")
    .option("--ref-template <template>", "the form of a reference, with {model} and {version}")
    .addOption(jsonOption())
    .addOption(projectOption())
    .addHelpText(
      "after",
      examples(
        "instar schema --out schemas",
        'instar schema --out schemas --separate --ref-template "https://example.com/{model}_v{version}.json"',
      ),
    )
    .action(async ({ json, model, ...options }: Flags<SchemaOptions & { model?: string[] }>) => {
      const { schema } = await import("../schema/schema.js");
      const report = schema({ ...options, models: model });
      if (json) return print(toJson(report));
      for (const warning of report.warnings) say(`warning: ${warning}`);
      say(`Wrote ${count(report.files.length, "schema")} to ${options.out}.`);
    });

  program
    .command("info")
    .description("list the models, their versions and steps, and which nests which")
    .addOption(new Option("--mermaid", "draw them as a Mermaid flowchart").conflicts("json"))
    .addOption(jsonOption())
    .addOption(projectOption())
    .addHelpText("after", examples("instar info", "instar info --mermaid > models.mmd"))
    .action(async ({ json, mermaid, ...options }: Flags<ProjectOptions, "mermaid">) => {
      const { info } = await import("./info.js");
      print((json ? toJson : mermaid ? infoAsMermaid : infoAsText)(info(options)));
    });
}
