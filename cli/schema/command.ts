import type { Command } from "commander";
import { examples, jsonOption, projectOption, type Flags } from "../shared/options.js";
import { count, print, say, toJson } from "../shared/text.js";
import type { SchemaOptions } from "./schema.js";

export function addSchemaCommand(program: Command): void {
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
      const { schema } = await import("./schema.js");
      const report = schema({ ...options, models: model });
      if (json) return print(toJson(report));
      for (const warning of report.warnings) say(`warning: ${warning}`);
      say(`Wrote ${count(report.files.length, "schema")} to ${options.out}.`);
    });
}
