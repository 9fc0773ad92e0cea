import type ts from "typescript";
import type { Edits } from "./edits.js";
import { appendValue, setValue } from "./json.js";
import type { Package } from "./package.js";

const PLUGIN = { transform: "instar/transformer" };

/** `tsc` where it is the command, and not part of a name or an argument. */
const TSC = /(?<=(?:^|[;&|(])\s*(?:npx\s+)?)tsc(?=$|[\s;&|)])(?![^;&|]*--noEmit)/g;

function pluginsOf({ plugins = [] }: ts.CompilerOptions): { transform?: string }[] {
  return plugins as { transform?: string }[];
}

export function hasTransformer(options: ts.CompilerOptions): boolean {
  return pluginsOf(options).some(({ transform }) => transform === PLUGIN.transform);
}

export function setUpTspc(edits: Edits, pkg: Package, options: ts.CompilerOptions): void {
  const { configPath, manifestPath, manifest } = pkg;
  if (!hasTransformer(options)) {
    const own = edits.readJson<{ compilerOptions?: { plugins?: unknown } }>(configPath);
    const at = ["compilerOptions", "plugins"];
    const text = edits.read(configPath);
    // A config's own list hides the one that it inherits, so a new list starts as a copy.
    const edited = own.compilerOptions?.plugins
      ? appendValue(text, at, PLUGIN)
      : setValue(text, at, [...pluginsOf(options), PLUGIN]);
    edits.edit(configPath, edited, "added the transformer");
  }
  for (const [name, script] of Object.entries(manifest.scripts ?? {})) {
    const patched = script.replace(TSC, "tspc");
    if (patched === script) continue;
    edits.setJson(manifestPath, ["scripts", name], patched, `"${name}" now runs tspc`);
  }
}
