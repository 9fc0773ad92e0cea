import { readFileSync } from "node:fs";
import { loadSource } from "./loaders/load.js";
import { SOURCE_ID } from "./shared/files.js";
import type { BundlerOptions } from "./shared/options.js";

/** What we use of Bun's `PluginBuilder`. */
interface Builder {
  onLoad(
    constraints: { filter: RegExp },
    load: (module: { path: string }) => { contents: string; loader: "ts" | "tsx" },
  ): unknown;
}

declare const Bun: { plugin(plugin: object): void } | undefined;

/** Compiles migrators under `Bun.build`: `plugins: [instar()]`. */
function instar(options?: BundlerOptions): { name: string; setup(builder: object): void } {
  return {
    name: "instar",
    setup(builder) {
      (builder as Builder).onLoad({ filter: SOURCE_ID }, ({ path }) => ({
        contents: loadSource("bun", path, readFileSync(path, "utf8"), options),
        loader: path.endsWith(".tsx") ? "tsx" : "ts",
      }));
    },
  };
}

// Under `preload` in bunfig.toml, this serves `bun run` and `bun test`.
if (typeof Bun !== "undefined") Bun.plugin(instar());

export = instar;
