import path from "node:path";
import semver from "semver";
import ts from "typescript";
import { Failure, UsageError } from "../shared/errors.js";
import { readConfig } from "../shared/config.js";
import { loadProjects, type Project } from "../shared/project.js";
import { Draft } from "./draft.js";
import { addPackages } from "./install.js";
import { chooseRoute, type Choice, type Route } from "./route.js";
import { addScripts } from "./scripts.js";
import { inspect, type Site } from "./site.js";
import { holdsMigrator, writeStarter } from "./starter.js";
import { configTemplate } from "./templates.js";
import { setUpTspc } from "./tspc.js";
import { setUpVite } from "./vite.js";

export interface Setup extends Choice {
  readonly site: Site;
  readonly draft: Draft;
  readonly needsInstall: boolean;
}

/** Decides all that `init` will do, and does none of it. */
export function planSetup(projectPath: string | undefined, wanted: Route | undefined): Setup {
  const draft = new Draft();
  const site = inspect(draft, projectPath);
  const { configPath, compiler } = site;
  if (compiler && semver.lt(compiler, "5.7.0")) {
    throw new Failure(
      `instar needs TypeScript 5.7 or later, and this project has ${compiler.version}.`,
    );
  }
  if (wanted === "tspc" && compiler && compiler.major >= 7) {
    throw new UsageError(`TypeScript ${compiler.major} has no transformers. Use --route generate.`);
  }

  const project = draft.exists(configPath) ? loadProjects(configPath)[0] : undefined;
  if (!project) draft.create(configPath, configTemplate(hasSourcesOutsideSrc(site)));
  const config = readConfig(configPath, draft.system);
  const { options } = config;
  if (!(options.strictNullChecks ?? options.strict)) {
    throw new Failure(
      "Without strictNullChecks, types do not say what may be null. " +
        `Set "strict": true in ${path.relative(".", configPath)}, and run this again.`,
    );
  }

  const choice = wanted
    ? { route: wanted, reason: "you chose it" }
    : chooseRoute(draft, site, options, project);
  const { route } = choice;
  if (route === "tspc") setUpTspc(draft, site, options);
  if (route === "vite") setUpVite(draft, site, "vite");
  if (route !== "generate" && site.packages.has("vitest")) setUpVite(draft, site, "vitest");

  const main = hasMigrator(config, project) ? undefined : writeStarter(draft, site, config, route);
  addScripts(draft, site, config, route, main);
  return { ...choice, site, draft, needsInstall: addPackages(draft, site, route) };
}

function hasSourcesOutsideSrc({ root }: Site): boolean {
  const others = ["src", "dist", "**/node_modules", "**/*.config.*", "**/*.d.ts"];
  return ts.sys.readDirectory(root, [".ts", ".tsx", ".mts", ".cts"], others, ["**/*"]).length > 0;
}

/** Goes by the text, since calls cannot be resolved until instar is installed. */
function hasMigrator({ fileNames }: ts.ParsedCommandLine, project: Project | undefined): boolean {
  const texts = project?.files.map(({ text }) => text) ?? fileNames.map((f) => ts.sys.readFile(f));
  return texts.some(holdsMigrator);
}
