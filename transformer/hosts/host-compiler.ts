import Module, { createRequire } from "node:module";
import type ts from "typescript";

/**
 * Runs `load` while `require("typescript")` gives `compiler`, to us and to typia. The package
 * manager may have installed another version beside us, whose flags and kinds have other numbers.
 */
export function loadWithCompiler<Loaded>(compiler: typeof ts, load: () => Loaded): Loaded {
  const requirers = [require, createRequire(require.resolve("@typia/core"))];
  const files = new Set(requirers.map((each) => each.resolve("typescript")));
  const before = [...files].map((file) => [file, require.cache[file]] as const);
  for (const file of files) {
    require.cache[file] = Object.assign(new Module(file), { exports: compiler, loaded: true });
  }
  try {
    return load();
  } finally {
    for (const [file, cached] of before) {
      if (cached) require.cache[file] = cached;
      else delete require.cache[file];
    }
  }
}
