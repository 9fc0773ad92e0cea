import type ts from "typescript";
import { usesGenerate } from "../generate/stale.js";
import type { Project } from "../shared/project.js";
import type { Edits } from "./edits.js";
import { packageManagerOf } from "./install.js";
import type { Package } from "./package.js";
import type { Route } from "./setups.js";
import { hasTransformer } from "./tspc.js";
import { findViteConfig, hasVitePlugin } from "./vite.js";

export interface Choice {
  readonly route: Route;
  readonly reason: string;
}

/** Tools that compile TypeScript on their own, by package. No Vite plugin reaches their output. */
const RUNNERS = { next: "Next.js", jest: "jest", tsx: "tsx", "ts-node": "ts-node" };

/** Bundlers whose configs are too free in form to edit. */
const BUNDLERS = ["webpack", "rollup", "esbuild", "tsup", "tsdown", "parcel", "@swc/cli"];

export function chooseRoute(
  edits: Edits,
  pkg: Package,
  options: ts.CompilerOptions,
  project: Project | undefined,
): Choice {
  const { packages, compiler, manifest } = pkg;
  const hasTransformers = (compiler?.major ?? 0) < 7;
  const viteConfig = findViteConfig(edits, pkg, "vite");

  const kept = "it is set up already";
  const scripts = Object.values(manifest.scripts ?? {});
  if (
    scripts.some((each) => each.includes("instar generate")) ||
    (project && usesGenerate(project))
  ) {
    return { route: "generate", reason: kept };
  }
  if (viteConfig && hasVitePlugin(edits.read(viteConfig))) return { route: "vite", reason: kept };
  if (hasTransformers && hasTransformer(options)) return { route: "tspc", reason: kept };

  const uses = (route: Route, tool: string): Choice => ({ route, reason: `it uses ${tool}` });
  const runner = Object.entries(RUNNERS).find(([name]) => packages.has(name));
  if (runner) return uses("generate", runner[1]);
  // With a config of its own, Vite compiles the code even where Bun installs the packages.
  if (viteConfig || packages.has("vite")) return uses("vite", "Vite");
  if (usesBun(pkg)) return uses("generate", "Bun");
  const bundler = BUNDLERS.find((name) => packages.has(name));
  if (bundler) return uses("generate", bundler);
  if (!hasTransformers) return uses("generate", `TypeScript ${compiler!.major}`);
  if (options.noEmit || options.emitDeclarationOnly) {
    return { route: "generate", reason: "tsc does not write its JavaScript" };
  }
  if (!compiler) return { route: "tspc", reason: "it has no compiler yet" };
  return uses("tspc", `TypeScript ${compiler.major}.${compiler.minor}`);
}

export function usesBun(pkg: Package): boolean {
  const hasTypes = pkg.packages.has("@types/bun") || pkg.packages.has("bun-types");
  return hasTypes || packageManagerOf(pkg) === "bun";
}
