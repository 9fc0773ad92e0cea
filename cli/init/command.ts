import { Option, type Command } from "commander";
import { Failure } from "../shared/errors.js";
import { changesOf, generate } from "../generate/run.js";
import type { Change } from "./edits.js";
import { install, packageManagerOf } from "./install.js";
import { planSetup, type Setup } from "./plan.js";
import { ROUTES, type Route } from "./setups.js";
import type { Manifest } from "./package.js";
import { examples, jsonOption, projectOption } from "../shared/options.js";
import { print, toJson } from "../shared/text.js";

interface Options {
  readonly project?: string;
  readonly route?: Route;
  readonly install: boolean;
  readonly dryRun?: boolean;
  readonly json?: boolean;
}

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .summary("set up this project's build, and write a first model")
    .description(
      "Pick the route that suits this project, add it to the configs, install what it needs " +
        "and write a first model. No file is replaced, and a second run changes nothing.",
    )
    .addOption(projectOption())
    .addOption(new Option("--route <name>", "use this route").choices(ROUTES))
    .option("--no-install", "do not run the package manager")
    .option("--dry-run", "say what would change, and change nothing")
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples("instar init", "instar init --dry-run", "instar init --route generate"),
    )
    .action(init);
}

function init(options: Options): void {
  const say = (line: string): void => void (options.json || process.stderr.write(`${line}\n`));
  const setup = planSetup(options.project, options.route);
  const { route, reason, edits } = setup;
  const { changes, todo } = edits;

  if (!options.dryRun) edits.save();
  say(`This project takes the ${route} route: ${reason}.`);
  changes.map(describe).forEach(say);
  if (options.dryRun) say("This was a dry run: nothing was changed.");
  else finish(setup, options, say);

  todo.forEach((task) => say(`To do: ${task}`));
  if (options.json) {
    print(toJson({ route, reason, changes, todo }));
  }
}

function finish(setup: Setup, options: Options, say: (line: string) => void): void {
  const { route, pkg, edits, needsInstall } = setup;
  const manager = packageManagerOf(pkg);
  if (needsInstall && !options.install) {
    const next = route === "generate" ? ", then `instar generate`" : "";
    return void edits.todo.push(`Run \`${manager} install\`${next}.`);
  }
  if (needsInstall) install(pkg);
  if (route === "generate") {
    const report = generate(pkg.configPath);
    [...changesOf(report), ...report.warnings].forEach(say);
    edits.todo.push(...report.hints);
    if (report.errors.length > 0) throw new Failure(report.errors.join("\n"));
  }
  const { start } = edits.readJson<Manifest>(pkg.manifestPath).scripts ?? {};
  if (start !== pkg.manifest.scripts?.start) say(`Run \`${manager} start\` to see a migration.`);
}

function describe({ file, action, details }: Change): string {
  return action === "created" ? `Created ${file}` : `Edited ${file}: ${details.join(", ")}`;
}
