import { readFileSync } from "node:fs";
import satisfies from "semver/functions/satisfies.js";
import { loadSource } from "./loaders/load.js";
import { SOURCE_ID } from "./shared/files.js";
import type { BundlerOptions } from "./shared/options.js";

interface Plugin {
  name: string;
  setup(builder: object): void;
}

/** What we use of Bun's `PluginBuilder`. */
interface Builder {
  onLoad(
    constraints: { filter: RegExp },
    load: (module: { path: string }) => { contents: string; loader: "ts" | "tsx" } | undefined,
  ): unknown;
}

declare const Bun: { readonly version: string; plugin(plugin: Plugin): void } | undefined;

/** Compiles migrators under `Bun.build`: `plugins: [instar()]`. */
function instar(options?: BundlerOptions): Plugin {
  return createPlugin(options, true, () => {});
}

function createPlugin(
  options: BundlerOptions | undefined,
  canDecline: boolean,
  onRead: (file: string) => void,
): Plugin {
  return {
    name: "instar",
    setup(builder) {
      (builder as Builder).onLoad({ filter: SOURCE_ID }, ({ path }) => {
        const code = readFileSync(path, "utf8");
        const contents = loadSource("bun", path, code, options, onRead);
        if (canDecline && contents === code) return undefined;
        onRead(path);
        return { contents, loader: path.endsWith(".tsx") ? "tsx" : "ts" };
      });
    },
  };
}

/** `--watch` and `--hot` see only the files that Bun itself has read, so it reads them as text. */
function watch(file: string): void {
  import(`${file}?raw`, { with: { type: "text" } }).catch(() => {});
}

// Under `preload` in bunfig.toml, this serves `bun run` and `bun test`.
if (typeof Bun !== "undefined")
  Bun.plugin(createPlugin({}, satisfies(Bun.version, ">=1.5"), watch));

export = instar;
