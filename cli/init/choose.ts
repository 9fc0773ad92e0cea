import ts from "typescript";
import { usesGenerate } from "../generate/stale.js";
import type { Project } from "../shared/project.js";
import type { Edits } from "./files/edits.js";
import { compilerOf, type Package } from "./files/package.js";
import { commandPattern, someScript } from "./files/scripts.js";
import type { Setup } from "./setups.js";
import { TOOLS, type Tool } from "./tools/index.js";
import { hasTransformer } from "./tools/tsconfig.js";
import { EMITTING_TSC } from "./tools/tspc.js";

export interface Choice {
  readonly setup: Setup;
  readonly reason: string;
}

export const KEPT = "it is set up already";

/** Bundlers whose configs are too free in form to edit. */
const BUNDLERS = ["webpack", "rollup", "esbuild", "tsup", "tsdown", "parcel", "@swc/cli"];

/** The setup for what builds the project. Its other tools, such as a test runner, are added to that. */
export function chooseSetup(
  edits: Edits,
  pkg: Package,
  options: ts.CompilerOptions,
  project: Project | undefined,
): Choice {
  const compiler = compilerOf(pkg);
  const hasTransformers = (compiler?.major ?? 0) < 7;
  const uses = (setup: Setup, tool: string): Choice => ({ setup, reason: `it uses ${tool}` });
  const detect = (setup: Setup & Tool["name"]): Choice | undefined => {
    const found = TOOLS.find(({ name }) => name === setup)!.detect(edits, pkg);
    return found ? uses(setup, found) : undefined;
  };

  if (someScript(edits, pkg, /instar generate/) || (project && usesGenerate(project))) {
    return { setup: "generate", reason: KEPT };
  }
  const framework = detect("next") ?? detect("vite");
  if (framework) return framework;
  if (hasBundlerPlugin(pkg)) return { setup: "bundler", reason: KEPT };

  const hasTspc = hasTransformers && hasTransformer(options) && pkg.packages.has("ts-patch");
  const bundler = someScript(edits, pkg, commandPattern("bun build"))
    ? "bun build"
    : BUNDLERS.find((name) => pkg.packages.has(name));
  if (bundler && !hasTspc) return uses("generate", bundler);
  if (!hasTransformers && runsTsc(edits, pkg, options)) {
    return uses("generate", `TypeScript ${compiler!.major}`);
  }

  const runner = detect("bun") ?? detect("node") ?? detect("jest");
  if (runner) return runner;
  if (hasTspc) return { setup: "tspc", reason: KEPT };
  if (!hasTransformers) return uses("generate", `TypeScript ${compiler!.major}`);
  if (!emitsJavaScript(options))
    return { setup: "generate", reason: "tsc does not write its JavaScript" };
  if (!compiler) return { setup: "tspc", reason: "it has no compiler yet" };
  return uses("tspc", `TypeScript ${compiler.major}.${compiler.minor}`);
}

export function emitsJavaScript({ noEmit, emitDeclarationOnly }: ts.CompilerOptions): boolean {
  return !noEmit && !emitDeclarationOnly;
}

/** Whether a script has `tsc` write the project's JavaScript. */
export function runsTsc(edits: Edits, pkg: Package, options: ts.CompilerOptions): boolean {
  // A config for the build often extends one that only checks.
  const namesConfig = commandPattern(
    "tsc",
    String.raw`(?=\s+(?:-p|--project)\b)(?![^;&|]*--noEmit)`,
  );
  return someScript(edits, pkg, emitsJavaScript(options) ? EMITTING_TSC : namesConfig);
}

export function hasBundlerPlugin({ root }: Package): boolean {
  return ts.sys
    .readDirectory(root, [".js", ".mjs", ".cjs", ".ts", ".mts", ".cts"], undefined, [
      "*",
      "scripts/*",
    ])
    .some((file) =>
      /["']instar\/(?:webpack|rollup|esbuild|bun)["']/.test(ts.sys.readFile(file) ?? ""),
    );
}
