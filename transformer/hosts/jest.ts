/** A jest transformer that compiles migrators, and hands each file on to the one that you use. */
import { createRequire } from "node:module";
import path from "node:path";
import { hashOf } from "../project/reads.js";
import { addToJestConfig, type JestConfig } from "./loaders/jest-config.js";
import { loadSource } from "./loaders/load.js";
import { wrapConfig } from "./loaders/wrap-config.js";
import type { BundlerOptions } from "./shared/options.js";

interface JestOptions extends BundlerOptions {
  /** What removes the types, such as `"ts-jest"` or `["@swc/jest", { … }]`. */
  readonly transformer?: string | readonly [name: string, options: object] | undefined;
}

/** What we use of jest's `TransformOptions`. */
interface Settings {
  readonly config: { readonly rootDir: string };
  readonly instrument: boolean;
}

type Method<Result> = (code: string, file: string, settings: Settings) => Result;

interface Transformer {
  readonly createTransformer?: (options: object) => Transformer;
  readonly getCacheKey?: Method<string>;
  readonly process: Method<unknown>;
  readonly processAsync?: Method<Promise<unknown>>;
}

/** With no `transformer`, the first that is installed. The last comes with jest. */
const USUAL = ["ts-jest", "@swc/jest", "babel-jest"];

/** Adds instar to a jest config: `export default withInstar({ preset: "ts-jest" })`. */
function withInstar<Config extends object>(config: Config): Config {
  return wrapConfig<JestConfig>(config, (each) => addToJestConfig(each, process.cwd())) as Config;
}

/** jest calls this for `"transform": { "\\.tsx?$": "instar/jest" }`. */
function createTransformer({ transformer, ...options }: JestOptions = {}): object {
  const [name, transformerConfig = {}] =
    typeof transformer === "string" ? [transformer] : (transformer ?? []);
  let next: Transformer | undefined;
  /** jest asks for a key and then for the code, and each warning is to be printed once. */
  let last: { file: string; code: string; compiled: string } | undefined;

  function nextOf({ config }: Settings): Transformer {
    return (next ??= loadTransformer(name ? [name] : USUAL, transformerConfig, config.rootDir));
  }
  function argumentsFor(code: string, file: string, settings: Settings): Parameters<Method<void>> {
    if (last?.file !== file || last.code !== code) {
      last = { file, code, compiled: loadSource("jest", file, code, options) };
      if (last.compiled !== code) warnIfKeptInMemory(file);
    }
    // jest adds coverage counters itself, since this transformer does not say that it can.
    const own = { transformerConfig, instrument: false };
    return [last.compiled, file, { ...settings, ...own }];
  }

  return {
    // The key covers the generated code, and so all the types behind it.
    getCacheKey(code: string, file: string, settings: Settings): string {
      last = undefined;
      const given = argumentsFor(code, file, settings);
      const theirs = nextOf(settings).getCacheKey?.(...given) ?? JSON.stringify(given[2]);
      return hashOf(JSON.stringify([theirs, given[0], settings.instrument])).replace(/\W/g, "");
    },
    process: (code, file, settings) =>
      nextOf(settings).process(...argumentsFor(code, file, settings)),
    async processAsync(code, file, settings) {
      const [to, given] = [nextOf(settings), argumentsFor(code, file, settings)];
      return to.processAsync ? await to.processAsync(...given) : to.process(...given);
    },
  } satisfies Transformer;
}

/** Workers end with each run. The main process keeps a file's code until that file itself changes. */
function warnIfKeptInMemory(file: string): void {
  if (!process.argv.some((flag) => /^--watch(?:All)?(?:=true)?$/.test(flag))) return;
  process.stderr.write(
    `${path.relative(".", file)}: instar: when jest watches in band, it misses edits to the types ` +
      "and steps in other files. Restart it after one, or leave out --runInBand.\n",
  );
}

function loadTransformer(names: readonly string[], options: object, root: string): Transformer {
  const requirers = [path.join(root, "package.json"), require.main?.filename ?? __filename].map(
    createRequire,
  );
  for (const name of names) {
    for (const requirer of requirers) {
      const file = resolve(requirer, name.replace("<rootDir>", root));
      if (!file) continue;
      const loaded = requirer(file) as Transformer & { default?: Transformer };
      const transformer = loaded.default ?? loaded;
      return transformer.createTransformer?.(options) ?? transformer;
    }
  }
  throw new Error(`instar/jest hands files on to ${names.join(" or ")}, which is not installed.`);
}

function resolve(requirer: NodeJS.Require, name: string): string | undefined {
  try {
    return requirer.resolve(name);
  } catch {
    return undefined;
  }
}

// jest takes the whole module for a transformer only if it has no `__esModule` mark.
export = { withInstar, createTransformer };
