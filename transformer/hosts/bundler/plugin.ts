import { existsSync } from "node:fs";
import path from "node:path";
import {
  createUnplugin,
  type SourceMapCompact,
  type UnpluginBuildContext,
  type UnpluginContext,
} from "unplugin";
import { decode, isInstalled, readBytes } from "../../project/disk.js";
import { MIGRATOR_SIGN, SOURCE_ID } from "../shared/files.js";
import type { BundlerOptions } from "../shared/options.js";
import { formatProblem, type Problem } from "../shared/problems.js";
import { mayHoldMigrator, transformFile, type Transformed } from "../shared/transform.js";
import { DevServer, type Watcher } from "./dev-server.js";
import { hideFromTsLoader } from "./ts-loader-watch.js";
import { avoidFaultyMinifier } from "./webpack-minifier.js";

type Context = UnpluginBuildContext & UnpluginContext;

/** What we use of the argument of vitest's `configureVitest`. */
interface VitestContext {
  readonly vitest: { readonly vite: { readonly watcher: Watcher } };
  readonly experimental_defineCacheKeyGenerator?: (
    generate: (module: { sourceCode: string }) => false | undefined,
  ) => void;
}

const ENTRIES = ["instar", "instar/runtime", "instar/runtime/tags"];

export const plugin = createUnplugin<BundlerOptions | undefined, false>((given = {}, meta) => {
  const options = { ...given, project: given.project && path.resolve(given.project) };
  const transform = (file: string, code: string): Transformed =>
    transformFile(meta.framework, file, code, options);
  const server = new DevServer((file) => transform(file, decode(readBytes(file)!)));

  return {
    name: "instar",
    enforce: "pre",
    transform: {
      filter: { id: SOURCE_ID, code: MIGRATOR_SIGN },
      handler(code, id) {
        const file = path.resolve(id.replace(/\?.*/, ""));
        if (!mayHoldMigrator(file, code)) return null;
        const result = transform(file, code);
        if (server.isRunning) server.record(file, result);
        else depend(this, result.dependencies);
        for (const warning of result.warnings) this.warn(formatProblem(warning, "warning"));
        const { output, errors } = result;
        if (errors.length === 0)
          return output && { ...output, map: JSON.parse(output.map) as SourceMapCompact };
        report(this, errors, meta.framework);
        // With no code, unplugin would not pass the errors on to esbuild.
        return code;
      },
    },
    rollup: { shouldTransformCachedModule },
    vite: {
      shouldTransformCachedModule,
      // Vite's scan cannot see the imports that we add, and would reload the page on meeting them.
      config: () => ({ optimizeDeps: { include: isInstalled(__filename) ? ENTRIES : [] } }),
      configureServer: ({ watcher }: { watcher: Watcher }) => server.attach(watcher),
      ...{
        configureVitest({ vitest, experimental_defineCacheKeyGenerator }: VitestContext): void {
          server.attach(vitest.vite.watcher);
          experimental_defineCacheKeyGenerator?.(({ sourceCode }) =>
            MIGRATOR_SIGN.test(sourceCode) ? false : undefined,
          );
        },
      },
    },
    esbuild: { onLoadFilter: /\.([cm]?ts|tsx)$/ },
    webpack(compiler) {
      const loader = require.resolve("./seed-map.js");
      compiler.options.module.rules.push({ test: SOURCE_ID, enforce: "pre", loader });
      hideFromTsLoader(compiler, (each) => each.path === loader || each.ident === "instar");
      avoidFaultyMinifier(compiler);
    },
  };
});

/** Rollup's cache knows only whether a module's own text has changed. */
function shouldTransformCachedModule({ id, code }: { id: string; code: string }): true | null {
  return (SOURCE_ID.test(id) && MIGRATOR_SIGN.test(code)) || null;
}

function depend(context: Context, files: readonly string[]): void {
  const native = context.getNativeBuildContext?.();
  if (native?.framework !== "webpack") {
    for (const file of files) context.addWatchFile(file);
    return;
  }
  // Not through the loader's own methods, since ts-loader clears all that those have recorded.
  const { fileDependencies, missingDependencies } = native.compilation!;
  for (const file of files) (existsSync(file) ? fileDependencies : missingDependencies).add(file);
  // No list of files covers one that is yet to be written, or a new version of instar.
  native.loaderContext!._module!.buildInfo!.cacheable = false;
}

function report(context: Context, problems: readonly Problem[], host: string): void {
  const located = ({ message, loc }: Problem): string =>
    loc ? `${path.relative(".", loc.file)}:${loc.line}:${loc.column + 1}: ${message}` : message;
  if (host === "esbuild")
    for (const problem of problems) context.error({ ...problem, code: undefined });
  else if (host === "webpack") for (const problem of problems) context.error(located(problem));
  else {
    // Rollup and Vite stop at the first error.
    const [{ message, loc }, ...others] = problems as [Problem, ...Problem[]];
    context.error({ message: [message, ...others.map(located)].join("\n"), loc });
  }
}
