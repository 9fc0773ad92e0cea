import Module, { createRequire } from "node:module";
import satisfies from "semver/functions/satisfies.js";
import type ts from "typescript";

const SUPPORTED_COMPILERS = ">=5.7.0-0 <7.0.0-0";

export function isSupported(version: string): boolean {
  return satisfies(version, SUPPORTED_COMPILERS, { includePrerelease: true });
}

/** The compiler that checks `file` for its author, or ours if that has no API that we can call. */
export function compilerFor(file: string): typeof ts {
  const theirs = createRequire(file);
  const requirer = isSupported(versionOf(theirs)) ? theirs : require;
  return requirer("typescript") as typeof ts;
}

function versionOf(requirer: NodeJS.Require): string {
  try {
    return (requirer("typescript/package.json") as { version: string }).version;
  } catch {
    return "none";
  }
}

/**
 * Runs `load` while `require("typescript")` gives `compiler`. The package manager may have installed
 * another version beside us, whose flags and kinds have other numbers.
 */
export function loadWithCompiler<Loaded>(compiler: typeof ts, load: () => Loaded): Loaded {
  const file = require.resolve("typescript");
  const before = require.cache[file];
  require.cache[file] = Object.assign(new Module(file), { exports: compiler, loaded: true });
  try {
    return load();
  } finally {
    if (before) require.cache[file] = before;
    else delete require.cache[file];
  }
}
