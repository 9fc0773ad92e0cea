import { randomUUID } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { wrapConfig } from "./loaders/wrap-config.js";
import { MIGRATOR_SIGN, SOURCE_ID } from "./shared/files.js";
import type { BundlerOptions } from "./shared/options.js";

/** What we use of `NextConfig`. */
interface NextConfig {
  readonly turbopack?: { readonly rules?: Readonly<Record<string, unknown>> };
  readonly webpack?: ((config: WebpackConfig, context: object) => WebpackConfig) | null;
}

interface WebpackConfig {
  readonly module: { readonly rules: unknown[] };
}

const SOURCES = "*.{ts,tsx,mts,cts}";

/** Adds instar to a Next.js config, for Turbopack and webpack: `export default withInstar({})`. */
export function withInstar<Config extends object>(
  config: Config,
  options: BundlerOptions = {},
): Config {
  return wrapConfig<NextConfig>(config, (each) => addLoader(each, options)) as Config;
}

function addLoader(config: NextConfig, { project, optimize }: BundlerOptions): NextConfig {
  const use = {
    loader: require.resolve("./loaders/next-loader.js"),
    // Turbopack refuses options that are `undefined`.
    options: {
      startMarker: markStart(),
      ...(project !== undefined && { project: path.resolve(project) }),
      ...(optimize !== undefined && { optimize }),
    },
  };
  const condition = { all: [{ not: "foreign" }, { content: MIGRATOR_SIGN }] };
  const rule = { loaders: [use], ...(majorOfNext() >= 16 && { condition }) };
  const { [SOURCES]: own, ...others } = config.turbopack?.rules ?? {};
  return {
    ...config,
    turbopack: {
      ...config.turbopack,
      rules: { [SOURCES]: own ? [rule, own].flat() : rule, ...others },
    },
    webpack(given, context) {
      const result = config.webpack?.(given, context) ?? given;
      result.module.rules.push({ test: SOURCE_ID, enforce: "pre", use });
      return result;
    },
  };
}

/** Migrators depend on this file, so that no run takes them from the cache of Next.js. */
function markStart(): string {
  const file = path.resolve("node_modules/.cache/instar/next-start");
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, randomUUID());
  } catch {
    // `next start` loads the config too, often from a disk that is read-only.
  }
  return file;
}

function majorOfNext(): number {
  const load = createRequire(require.main?.filename ?? path.resolve("package.json"));
  return Number.parseInt((load("next/package.json") as { version: string }).version);
}
