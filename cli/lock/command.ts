import type { Command } from "commander";
import { examples, jsonOption, projectOption } from "../shared/options.js";
import { checkAsText, lockAsText } from "./report.js";
import { print, say, toJson } from "../shared/text.js";

interface Flags {
  readonly project?: string;
  readonly json?: boolean;
  readonly force?: boolean;
}

/** `lock` and `check`. Each loads the compiler only when it runs, which keeps `--help` quick. */
export function addLockCommands(program: Command): void {
  program
    .command("lock")
    .description("record the shape of every version in instar.lock.json")
    .option("--force", "also record breaking changes, and give up removed versions")
    .addOption(projectOption())
    .addOption(jsonOption())
    .addHelpText("after", examples("instar lock", "instar lock --force -p packages/store"))
    .action(async ({ json, ...options }: Flags) => {
      const { lock } = await import("./lock.js");
      finish(lock(options), json, lockAsText);
    });

  program
    .command("check")
    .description("fail if a locked version changed, or if a migrator does not compile")
    .addOption(projectOption())
    .addOption(jsonOption())
    .addHelpText("after", examples("instar check", "instar check --json > report.json"))
    .action(async ({ json, ...options }: Flags) => {
      const { check } = await import("./check.js");
      finish(check(options), json, checkAsText);
    });
}

function finish<Report extends { readonly ok: boolean }>(
  report: Report,
  json: boolean | undefined,
  asText: (report: Report) => string,
): void {
  if (json) print(toJson(report));
  else say(asText(report));
  if (!report.ok) process.exitCode = 1;
}
