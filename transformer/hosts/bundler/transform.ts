import path from "node:path";
import { readConfigs, type Config } from "./configs.js";
import type { BundlerOptions } from "./options.js";
import { Refusal, refuse } from "./problems.js";
import { Project, type Compilation } from "./project.js";
import { splice, type Spliced } from "./splice.js";

/** By tsconfig.json. All builds in a process share them, as a client's and a server's do. */
const projects = new Map<string, Project>();

/** Compiles the migrators of a file as the disk now has it. */
export function compileFile(file: string, options: BundlerOptions): Compilation {
  const settings: string[] = [];
  let compilation: Compilation;
  try {
    const configs = readConfigs(file, options.project, (name) => settings.push(name));
    const config = ownerOf(file, configs);
    compilation = projectOf(config).compile(config, file, options);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    compilation = { calls: [], problems: error.problems, dependencies: [] };
  }
  const dependencies = [...compilation.dependencies, ...settings].map((name) => path.resolve(name));
  return { ...compilation, dependencies };
}

/** `code` is what the bundler holds for `file`. */
export function transformFile(
  file: string,
  code: string,
  options: BundlerOptions,
): Compilation & { readonly output?: Spliced } {
  const compilation = compileFile(file, options);
  if (compilation.calls.length === 0) return compilation;
  try {
    return { ...compilation, output: splice(file, code, compilation.calls) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ...compilation, problems: error.problems };
  }
}

/** A tsconfig.json may hold only `references`, as Vite's template does. */
function ownerOf(file: string, configs: readonly [Config, ...Config[]]): Config {
  const [nearest] = configs;
  const lists = ({ fileNames }: Config): boolean =>
    fileNames.some((name) => path.resolve(name) === file);
  const isSolution = configs.length > 1 && nearest.fileNames.length === 0;
  return (
    configs.find(lists) ??
    (isSolution ? configs.find((config) => projectOf(config).has(config, file)) : nearest) ??
    refuse(
      `No project that ${nearest.path} refers to includes ${file}. ` +
        'Add it to the "include" of one, or name one with instar({ project }).',
    )
  );
}

function projectOf(config: Config): Project {
  if (!projects.has(config.path)) projects.set(config.path, new Project());
  return projects.get(config.path)!;
}
