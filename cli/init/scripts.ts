import path from "node:path";
import ts from "typescript";
import type { Edits } from "./edits.js";
import { usesBun } from "./choose.js";
import type { Route } from "./setups.js";
import type { Package } from "./package.js";

/** The scripts that compile the sources, and so need fresh generated code. */
const COMPILING = ["build", "dev", "test"];

/** Adds scripts that the project lacks. `main` is the program that `npm start` should run. */
export function addScripts(
  edits: Edits,
  pkg: Package,
  config: ts.ParsedCommandLine,
  route: Route,
  main: string | undefined,
): void {
  const { scripts = {} } = pkg.manifest;
  const add = (name: string, script: string): void => {
    if (name in scripts) return;
    edits.setJson(pkg.manifestPath, ["scripts", name], script, `added the script "${name}"`);
  };
  const relative = (file: string): string => {
    const name = path.relative(pkg.root, file).replaceAll(path.sep, "/");
    return /^[\w./-]+$/.test(name) ? name : JSON.stringify(name);
  };
  const configName = relative(pkg.configPath);
  const command = (name: string): string =>
    configName === "tsconfig.json" ? name : `${name} -p ${configName}`;
  const generate = command("instar generate");

  if (route === "tspc") add("build", command("tspc"));
  if (route === "generate") {
    const generates = (script = ""): boolean =>
      script.replace(/\brun generate\b/, () => scripts.generate ?? "").includes("instar generate");
    add("generate", generate);
    for (const name of COMPILING) {
      const [script, before] = [scripts[name], scripts[`pre${name}`]];
      if (!script || script.includes("no test specified")) continue;
      if (generates(script) || generates(before)) continue;
      if (before) edits.todo.push(`Run \`${generate}\` in the script "pre${name}".`);
      add(`pre${name}`, generate);
    }
  }

  if (!main) return;
  const runner = route === "generate" && (pkg.packages.has("tsx") ? "tsx" : usesBun(pkg) && "bun");
  if (runner) return add("start", `${generate} && ${runner} ${relative(main)}`);
  const output = outputOf(main, config);
  const build = route === "tspc" ? command("tspc") : `${generate} && ${command("tsc")}`;
  if (output) add("start", `${build} && node ${relative(output)}`);
}

function outputOf(source: string, config: ts.ParsedCommandLine): string | undefined {
  if (config.options.noEmit || config.options.emitDeclarationOnly) return undefined;
  const file = source.replaceAll(path.sep, "/");
  return ts.getOutputFileNames({ ...config, fileNames: [file] }, file, false)[0];
}
