import path from "node:path";
import ts from "typescript";
import type { Package } from "./files/package.js";

/** The extension for a new source. */
export function extensionFor({ manifest }: Package, options: ts.CompilerOptions): ".ts" | ".mts" {
  // There, `import` is an error in a CommonJS file. It is what `tsc --init` sets up.
  return followsNode(options) && manifest.type !== "module" && options.verbatimModuleSyntax
    ? ".mts"
    : ".ts";
}

/** How this project imports a source from one in the same folder. */
export function specifierOf(
  file: string,
  { manifest }: Package,
  options: ts.CompilerOptions,
): string {
  const { name, ext } = path.parse(file);
  if (options.allowImportingTsExtensions ?? options.rewriteRelativeImportExtensions)
    return `./${name}${ext}`;
  // jest and some bundlers do not take `.js` to mean `.ts`, so it is written only where it must be.
  const needsJs =
    ext !== ".ts" || (manifest.type === "module" && (followsNode(options) || !options.noEmit));
  return `./${name}${needsJs ? ext.replace("ts", "js") : ""}`;
}

function followsNode({ module = ts.ModuleKind.None }: ts.CompilerOptions): boolean {
  return module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
}
