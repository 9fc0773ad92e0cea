import { createRequire } from "node:module";
import path from "node:path";

/** A transformer as jest's `transform` names it. */
export type TransformerEntry = string | readonly [name: string, options: object];

type Transforms = Readonly<Record<string, TransformerEntry>>;

export interface JestConfig {
  readonly rootDir?: string;
  readonly preset?: string;
  readonly transform?: Transforms;
  readonly projects?: readonly (string | JestConfig)[];
}

const JEST_DEFAULT: Transforms = { "\\.[jt]sx?$": "babel-jest" };

/** Puts `instar/jest` before each transformer that gets TypeScript files, a preset's included. */
export function addToJestConfig(config: JestConfig, folder: string): JestConfig {
  const root = path.resolve(folder, config.rootDir ?? ".");
  if (config.projects) {
    const add = (each: string | JestConfig): string | JestConfig =>
      typeof each === "string" ? each : addToJestConfig(each, root);
    return { ...config, projects: config.projects.map(add) };
  }
  const { transform: own, preset } = config;
  const inherited = preset === undefined ? undefined : transformsOfPreset(preset, root);
  // jest tries the config's own patterns first.
  const all = own || inherited ? { ...own, ...inherited, ...own } : JEST_DEFAULT;
  const entries = Object.entries(all).map(([pattern, entry]): [string, TransformerEntry] => {
    const isWanted = matchesTypeScript(pattern) && [entry].flat()[0] !== "instar/jest";
    return [pattern, isWanted ? ["instar/jest", { transformer: entry }] : entry];
  });
  return { ...config, transform: Object.fromEntries(entries) };
}

/** A pattern may name a folder too, so the way that it ends counts as well as what it matches. */
function matchesTypeScript(pattern: string): boolean {
  const names = ["/src/a.ts", "/src/a.tsx", "/src/a.mts", "/src/a.cts"];
  return (
    names.some((name) => new RegExp(pattern).test(name)) ||
    /\\\.[^/]*?(?:ts|\[(?:jt|tj)\]s|\((?:j\|t|t\|j)\)s)/.test(pattern)
  );
}

function transformsOfPreset(preset: string, root: string): Transforms | undefined {
  const name = preset.replace("<rootDir>", root);
  const isFile = /\.(?:json|[cm]?js)$/.test(name);
  const load = createRequire(path.join(root, "package.json"));
  const loaded = load(isFile ? name : `${name}/jest-preset`) as JestConfig & {
    default?: JestConfig;
  };
  return (loaded.default ?? loaded).transform;
}
