import path from "node:path";
import semver from "semver";
import ts from "typescript";
import { Failure, UsageError } from "../shared/errors.js";
import { loadProjects, readConfig, type Project } from "../shared/project.js";
import { Edits } from "./edits.js";
import { addPackages } from "./install.js";
import { chooseRoute, type Choice } from "./choose.js";
import type { Route } from "./setups.js";
import { addScripts } from "./scripts.js";
import { readPackage, type Package } from "./package.js";
import { holdsMigrator, writeStarter } from "./starter.js";
import { configTemplate } from "./templates.js";
import { setUpTspc } from "./tspc.js";
import { setUpVite } from "./vite.js";

export interface Setup extends Choice {
  readonly pkg: Package;
  readonly edits: Edits;
  readonly needsInstall: boolean;
}

/** Decides all that `init` will do, and does none of it. */
export function planSetup(projectPath: string | undefined, wanted: Route | undefined): Setup {
  const edits = new Edits();
  const pkg = readPackage(edits, projectPath);
  const { configPath, compiler } = pkg;
  if (compiler && semver.lt(compiler, "5.7.0")) {
    throw new Failure(
      `instar needs TypeScript 5.7 or later, and this project has ${compiler.version}.`,
    );
  }
  if (wanted === "tspc" && compiler && compiler.major >= 7) {
    throw new UsageError(`TypeScript ${compiler.major} has no transformers. Use --route generate.`);
  }

  const project = edits.exists(configPath) ? loadProjects(configPath)[0] : undefined;
  if (!project) edits.create(configPath, configTemplate(hasSourcesOutsideSrc(pkg)));
  const config = readConfig(configPath, edits.system);
  const { options } = config;
  if (!(options.strictNullChecks ?? options.strict)) {
    throw new Failure(
      "Without strictNullChecks, types do not say what may be null. " +
        `Set "strict": true in ${path.relative(".", configPath)}, and run this again.`,
    );
  }

  const choice = wanted
    ? { route: wanted, reason: "you chose it" }
    : chooseRoute(edits, pkg, options, project);
  const { route } = choice;
  if (route === "tspc") setUpTspc(edits, pkg, options);
  if (route === "vite") setUpVite(edits, pkg, "vite");
  if (route !== "generate" && pkg.packages.has("vitest")) setUpVite(edits, pkg, "vitest");

  const main = hasMigrator(config, project) ? undefined : writeStarter(edits, pkg, config, route);
  addScripts(edits, pkg, config, route, main);
  return { ...choice, pkg, edits, needsInstall: addPackages(edits, pkg, route) };
}

function hasSourcesOutsideSrc({ root }: Package): boolean {
  const others = ["src", "dist", "**/node_modules", "**/*.config.*", "**/*.d.ts"];
  return ts.sys.readDirectory(root, [".ts", ".tsx", ".mts", ".cts"], others, ["**/*"]).length > 0;
}

/** Goes by the text, since calls cannot be resolved until instar is installed. */
function hasMigrator({ fileNames }: ts.ParsedCommandLine, project: Project | undefined): boolean {
  const texts = project?.files.map(({ text }) => text) ?? fileNames.map((f) => ts.sys.readFile(f));
  return texts.some(holdsMigrator);
}
