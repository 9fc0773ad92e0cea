import type ts from "typescript";
import type { Draft } from "./draft.js";
import type { Site } from "./site.js";

const PLUGIN = { transform: "instar/transformer" };

/** `tsc` where it is the command, and not part of a name or an argument. */
const TSC = /(?<=(?:^|[;&|(])\s*(?:npx\s+)?)tsc(?=$|[\s;&|)])(?![^;&|]*--noEmit)/g;

function pluginsOf({ plugins = [] }: ts.CompilerOptions): { transform?: string }[] {
  return plugins as { transform?: string }[];
}

export function hasTransformer(options: ts.CompilerOptions): boolean {
  return pluginsOf(options).some(({ transform }) => transform === PLUGIN.transform);
}

export function setUpTspc(draft: Draft, site: Site, options: ts.CompilerOptions): void {
  const { configPath, manifestPath, manifest } = site;
  if (!hasTransformer(options)) {
    const own = draft.readJson<{ compilerOptions?: { plugins?: unknown } }>(configPath);
    const at = ["compilerOptions", "plugins"];
    const detail = "added the transformer";
    if (own.compilerOptions?.plugins) draft.setJson(configPath, [...at, -1], PLUGIN, detail);
    // A config's own list hides the one that it inherits.
    else draft.setJson(configPath, at, [...pluginsOf(options), PLUGIN], detail);
  }
  for (const [name, script] of Object.entries(manifest.scripts ?? {})) {
    const patched = script.replace(TSC, "tspc");
    if (patched === script) continue;
    draft.setJson(manifestPath, ["scripts", name], patched, `"${name}" now runs tspc`);
  }
}
