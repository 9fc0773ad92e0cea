import type { Edits } from "../files/edits.js";
import type { Package } from "../files/package.js";
import { commandPattern, someScript } from "../files/scripts.js";
import { packageManagerOf } from "../files/package-manager.js";
import { setUpBun } from "./bun.js";
import { setUpNode, usesNodeRunner } from "./node.js";
import { findViteConfig, setUpVite } from "./vite.js";
import { setUpJest, setUpNext } from "./wrappers.js";

/** A tool that loads TypeScript sources, and has a plugin or a loader of ours. */
export interface Tool {
  readonly name: "next" | "vite" | "bun" | "node" | "jest" | "vitest";
  /** The tool as messages name it, if the package uses it. */
  readonly detect: (edits: Edits, pkg: Package) => string | false | undefined;
  readonly setUp: (edits: Edits, pkg: Package) => void;
}

export const TOOLS: readonly Tool[] = [
  { name: "next", detect: (_, pkg) => pkg.packages.has("next") && "Next.js", setUp: setUpNext },
  {
    name: "vite",
    detect: (edits, pkg) =>
      (findViteConfig(edits, pkg, "vite") || pkg.packages.has("vite")) && "Vite",
    setUp: (edits, pkg) => setUpVite(edits, pkg, "vite"),
  },
  { name: "bun", detect: (edits, pkg) => usesBun(edits, pkg) && "Bun", setUp: setUpBun },
  { name: "node", detect: usesNodeRunner, setUp: setUpNode },
  { name: "jest", detect: (_, pkg) => pkg.packages.has("jest") && "jest", setUp: setUpJest },
  {
    name: "vitest",
    detect: (_, pkg) => pkg.packages.has("vitest") && "vitest",
    setUp: (edits, pkg) => setUpVite(edits, pkg, "vitest"),
  },
];

export function usesBun(edits: Edits, pkg: Package): boolean {
  const hasTypes = pkg.packages.has("@types/bun") || pkg.packages.has("bun-types");
  return (
    hasTypes || packageManagerOf(pkg) === "bun" || someScript(edits, pkg, commandPattern("bun"))
  );
}
