import path from "node:path";
import ts from "typescript";
import { emitsJavaScript } from "./choose.js";
import type { Edits } from "./files/edits.js";
import { packageManagerOf } from "./files/package-manager.js";
import type { Package } from "./files/package.js";
import {
  addScript,
  commandPattern,
  editScripts,
  isPlaceholder,
  scriptsOf,
} from "./files/scripts.js";
import type { Setup } from "./setups.js";
import type { Programs } from "./starter.js";
import { usesBun } from "./tools/index.js";
import { NODE_WITH_TYPESCRIPT, REGISTER } from "./tools/node.js";
import { EMITTING_TSC } from "./tools/tspc.js";

/** Commands that compile or run the sources. Those that run a finished build are left out. */
const READ_SOURCES = [
  EMITTING_TSC,
  NODE_WITH_TYPESCRIPT,
  commandPattern("tsgo|tsx|ts-node|ts-node-dev|nodemon|deno|jest|vitest|mocha|ava|playwright"),
  commandPattern("webpack|rollup|esbuild|tsup|tsdown|parcel|swc"),
  commandPattern("next|vite", String.raw`(?!\s+(?:start|preview|lint)\b)`),
  commandPattern("bun", String.raw`(?=\s+(?:test|build)\b|[^;&|]*\.[cm]?tsx?\b)`),
];

/** Adds scripts that the project lacks. */
export function addScripts(
  edits: Edits,
  pkg: Package,
  config: ts.ParsedCommandLine,
  setup: Setup,
  programs: Programs | undefined,
): void {
  const relative = (file: string): string => {
    const name = path.relative(pkg.root, file).replaceAll(path.sep, "/");
    return /^[\w./-]+$/.test(name) ? name : JSON.stringify(name);
  };
  const configName = relative(pkg.configPath);
  const command = (name: string): string =>
    configName === "tsconfig.json" ? name : `${name} -p ${configName}`;
  const generate = command("instar generate");

  if (setup === "tspc") addScript(edits, pkg, "build", command("tspc"));
  if (setup === "generate") generateFirst(edits, pkg, generate);
  for (const name of ["start", "test"] as const) {
    const commands = programs?.[name] && commandsToRun(programs[name]);
    if (commands) addScript(edits, pkg, name, commands.join(" && "));
  }

  function commandsToRun(file: string): string[] | undefined {
    const runner = ["tsx", "ts-node"].find((name) => pkg.packages.has(name));
    const output = outputOf(file, config);
    if (setup === "bun") return [`bun ${relative(file)}`];
    if (setup === "node") {
      return [
        `${runner ?? "node"} ${runner === "ts-node" ? "-r instar/register" : REGISTER} ${relative(file)}`,
      ];
    }
    if (setup === "generate" && (runner ?? usesBun(edits, pkg)))
      return [generate, `${runner ?? "bun"} ${relative(file)}`];
    const build = setup === "generate" ? [generate, command("tsc")] : [command("tspc")];
    return output === undefined ? undefined : [...build, `node ${relative(output)}`];
  }
}

/** Makes each script that compiles or runs the sources generate before it does. */
function generateFirst(edits: Edits, pkg: Package, generate: string): void {
  addScript(edits, pkg, "generate", generate);
  const scripts = scriptsOf(edits, pkg);
  const generates = (script = ""): boolean =>
    script.replace(/\brun generate\b/, () => scripts.generate ?? "").includes("instar generate");
  const needy = Object.entries(scripts)
    .filter(([name, script]) => readsSources(name, script))
    .filter(([name, script]) => !generates(script) && !generates(scripts[`pre${name}`]))
    .map(([name]) => name);

  // Yarn runs no `pre` scripts, and no package manager runs one before another.
  const takesPre = (name: string): boolean =>
    packageManagerOf(pkg) !== "yarn" && !(`pre${name}` in scripts) && !/^(?:pre|post)/.test(name);
  for (const name of needy.filter(takesPre)) addScript(edits, pkg, `pre${name}`, generate);
  editScripts(edits, pkg, "generates first", (script, name) =>
    needy.includes(name) && !takesPre(name) ? `${generate} && ${script}` : script,
  );
}

function readsSources(name: string, script: string): boolean {
  if (["build", "dev", "test"].includes(name)) return !isPlaceholder(script);
  return READ_SOURCES.some((pattern) => script.search(pattern) >= 0);
}

function outputOf(source: string, config: ts.ParsedCommandLine): string | undefined {
  if (!emitsJavaScript(config.options)) return undefined;
  const file = source.replaceAll(path.sep, "/");
  return ts.getOutputFileNames({ ...config, fileNames: [file] }, file, false)[0];
}
