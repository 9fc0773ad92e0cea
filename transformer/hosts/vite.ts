import type { BundlerOptions } from "./shared/options.js";
import { plugin } from "./bundler/plugin.js";

/** Compiles migrators under Vite and vitest: `plugins: [instar()]`. */
function instar(options?: BundlerOptions): { name: string } {
  return plugin.vite(options);
}

export = instar;
