import { Option, type Command } from "commander";
import { examples, jsonOption, projectOption, type Flags } from "../shared/options.js";
import { print, toJson } from "../shared/text.js";
import type { ProjectOptions } from "../shared/types.js";
import { infoAsMermaid, infoAsText } from "./report.js";

export function addInfoCommand(program: Command): void {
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
