import path from "node:path";
import semver from "semver";
import ts from "typescript";
import { Failure, UsageError } from "../shared/errors.js";
import { findConfig, loadProjects, readConfig, type Project } from "../shared/project.js";
import { KEPT, chooseSetup, hasBundlerPlugin, runsTsc, type Choice } from "./choose.js";
import { Edits } from "./files/edits.js";
import { compilerOf, configOfSources, readPackage, type Package } from "./files/package.js";
import { commandPattern, someScript } from "./files/scripts.js";
import { addPackages, type Needed } from "./install.js";
import { passCompiled } from "./pass-compiled.js";
import { addScripts } from "./scripts.js";
import type { Setup } from "./setups.js";
import { holdsMigrator, writeStarter } from "./starter.js";
import { configTemplate } from "./templates.js";
import { TOOLS } from "./tools/index.js";
import { addPlugins } from "./tools/tsconfig.js";
import { EMITTING_TSC, replaceTsc } from "./tools/tspc.js";
import { packagesToSetUp, setUpDependents } from "./workspace.js";

export interface PackagePlan extends Choice {
  readonly pkg: Package;
  readonly needsInstall: boolean;
}

export interface Plan {
  /** One, unless several packages of a workspace have migrators. */
  readonly packages: readonly [PackagePlan, ...PackagePlan[]];
  readonly edits: Edits;
}

/** Decides all that `init` will do, and does none of it. */
export function planInit(project: string | undefined, wanted: Setup | undefined): Plan {
  const edits = new Edits();
  const given = project === undefined ? undefined : findConfig(project);
  const here = readPackage(edits, given ? path.dirname(given) : process.cwd(), given);
  const packages = (given ? [here] : packagesToSetUp(edits, here)).map(({ root, configPath }) => {
    const sources = edits.exists(configPath) ? configOfSources(configPath) : configPath;
    // Read again, since setting up one package may have edited another.
    return planPackage(edits, readPackage(edits, root, sources), wanted);
  });
  return { packages: packages as [PackagePlan], edits };
}

function planPackage(edits: Edits, pkg: Package, wanted: Setup | undefined): PackagePlan {
  const { configPath } = pkg;
  const hasTransformers = checkCompiler(pkg, wanted);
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
    ? { setup: wanted, reason: "you chose it" }
    : chooseSetup(edits, pkg, options, project);
  const { setup } = choice;
  addPlugins(edits, configPath, options);
  const usesTspc =
    setup === "tspc" || (setup !== "generate" && hasTransformers && runsTsc(edits, pkg, options));
  if (usesTspc) replaceTsc(edits, pkg, EMITTING_TSC);
  // Generated files serve every tool, so those who chose them get no loaders.
  if (setup !== "generate" || !(wanted || choice.reason === KEPT)) {
    for (const { name, detect, setUp } of TOOLS) {
      if (name === setup || detect(edits, pkg)) setUp(edits, pkg);
    }
  }
  if (setup === "bundler" && !hasBundlerPlugin(pkg)) {
    edits.todo.push(
      "Add instar() from instar/esbuild, instar/rollup or instar/webpack to your bundler's plugins.",
    );
  }
  if (setup === "generate" && project) passCompiled(edits, pkg, project);

  const programs = hasMigrator(config, project)
    ? undefined
    : writeStarter(edits, pkg, config, setup);
  addScripts(edits, pkg, config, setup, programs);

  const needed: Needed[] = ["instar"];
  // Our plugins and loaders bring their own compiler, so one is added only for a script that runs it.
  if (usesTspc || (programs && someScript(edits, pkg, commandPattern("tsc"))))
    needed.push("typescript");
  if (usesTspc) needed.push("ts-patch");
  const installs = [
    addPackages(edits, pkg, needed),
    setup !== "generate" && setUpDependents(edits, pkg, usesTspc),
  ];
  return { ...choice, pkg, needsInstall: installs.includes(true) };
}

/** Says whether the package's compiler can run a transformer. */
function checkCompiler(pkg: Package, wanted: Setup | undefined): boolean {
  const compiler = compilerOf(pkg);
  if (!compiler) return true;
  if (semver.lt(compiler, "5.7.0")) {
    throw new Failure(
      `instar needs TypeScript 5.7 or later, and this project has ${compiler.version}.`,
    );
  }
  if (wanted === "tspc" && compiler.major >= 7) {
    throw new UsageError(`TypeScript ${compiler.major} has no transformers. Use --setup generate.`);
  }
  return compiler.major < 7;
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
