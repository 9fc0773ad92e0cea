import type ts from "typescript";
import type { Draft } from "./draft.js";
import { appendValue, setValue } from "./json.js";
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
    const text = draft.read(configPath);
    // A config's own list hides the one that it inherits, so a new list starts as a copy.
    const edited = own.compilerOptions?.plugins
      ? appendValue(text, at, PLUGIN)
      : setValue(text, at, [...pluginsOf(options), PLUGIN]);
    draft.edit(configPath, edited, "added the transformer");
  }
  for (const [name, script] of Object.entries(manifest.scripts ?? {})) {
    const patched = script.replace(TSC, "tspc");
    if (patched === script) continue;
    draft.setJson(manifestPath, ["scripts", name], patched, `"${name}" now runs tspc`);
  }
}
