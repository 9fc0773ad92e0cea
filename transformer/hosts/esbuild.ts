import type { BundlerOptions } from "./shared/options.js";
import { plugin } from "./bundler/plugin.js";

/** Compiles migrators under esbuild: `plugins: [instar()]`. */
function instar(options?: BundlerOptions): {
  name: string;
  setup(build: object): void | Promise<void>;
} {
  return plugin.esbuild(options);
}

export = instar;
