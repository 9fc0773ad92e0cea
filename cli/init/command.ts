import { Option, type Command } from "commander";
import path from "node:path";
import { Failure } from "../shared/errors.js";
import { changesOf, generate } from "../generate/run.js";
import type { Change } from "./files/edits.js";
import { packageManagerOf } from "./files/package-manager.js";
import { scriptsOf } from "./files/scripts.js";
import { install } from "./install.js";
import { planInit, type Plan } from "./plan.js";
import { SETUPS, type Setup } from "./setups.js";
import { examples, jsonOption, projectOption } from "../shared/options.js";
import { print, toJson } from "../shared/text.js";

interface Options {
  readonly project?: string;
  readonly setup?: Setup;
  readonly route?: Setup;
  readonly install: boolean;
  readonly dryRun?: boolean;
  readonly json?: boolean;
}

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .summary("set up this project's build, and write a first model")
    .description(
      "Pick the setup that suits this project, add it to the configs, install what it needs " +
        "and write a first model. No file is replaced, and a second run changes nothing.",
    )
    .addOption(projectOption())
    .addOption(new Option("--setup <name>", "use this setup").choices(SETUPS))
    .addOption(new Option("--route <name>", "the same as --setup").choices(SETUPS).hideHelp())
    .option("--no-install", "do not run the package manager")
    .option("--dry-run", "say what would change, and change nothing")
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples("instar init", "instar init --dry-run", "instar init --setup generate"),
    )
    .action(init);
}

function init(options: Options): void {
  const say = (line: string): void => void (options.json || process.stderr.write(`${line}\n`));
  const plan = planInit(options.project, options.setup ?? options.route);
  const { packages, edits } = plan;
  const { changes, todo } = edits;

  if (!options.dryRun) edits.save();
  for (const { pkg, setup, reason } of packages) {
    say(`${path.relative(".", pkg.root) || "This project"} gets the ${setup} setup: ${reason}.`);
  }
  changes.map(describe).forEach(say);
  if (options.dryRun) say("This was a dry run: nothing was changed.");
  else finish(plan, options, say);

  todo.forEach((task) => say(`To do: ${task}`));
  const [{ setup, reason }] = packages;
  // Scripts read `route`, the key's first name.
  if (options.json) print(toJson({ setup, route: setup, reason, changes, todo }));
}

function finish({ packages, edits }: Plan, options: Options, say: (line: string) => void): void {
  const [{ pkg }] = packages;
  const manager = packageManagerOf(pkg);
  const generating = packages.filter(({ setup }) => setup === "generate");
  if (packages.some(({ needsInstall }) => needsInstall)) {
    const next = generating.length > 0 ? ", then `instar generate`" : "";
    if (!options.install) return void edits.todo.push(`Run \`${manager} install\`${next}.`);
    install(pkg);
  }
  for (const each of generating) {
    const report = generate(each.pkg.configPath);
    [...changesOf(report), ...report.warnings].forEach(say);
    edits.todo.push(...report.hints);
    if (report.errors.length > 0) throw new Failure(report.errors.join("\n"));
  }
  const { start } = scriptsOf(edits, pkg);
  if (start && !pkg.manifest.scripts?.start) say(`Run \`${manager} start\` to see a migration.`);
}

function describe({ file, action, details }: Change): string {
  const name = path.relative(".", file);
  return action === "created" ? `Created ${name}` : `Edited ${name}: ${details.join(", ")}`;
}
