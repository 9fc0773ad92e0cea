import type { BundlerOptions } from "./shared/options.js";
import { plugin } from "./bundler/plugin.js";

/** Compiles migrators under Rollup: `plugins: [instar()]`. */
function instar(options?: BundlerOptions): { name: string } {
  return plugin.rollup(options);
}

export = instar;
