import type { BundlerOptions } from "./shared/options.js";
import { plugin } from "./bundler/plugin.js";

/** Compiles migrators under webpack: `plugins: [instar()]`. */
function instar(options?: BundlerOptions): { apply(compiler: object): void } {
  return plugin.webpack(options);
}

export = instar;
