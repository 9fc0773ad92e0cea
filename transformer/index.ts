import type ts from "typescript";
import type { PluginOptions } from "./compile.js";
import { loadWithCompiler } from "./hosts/host-compiler.js";
import type * as Host from "./hosts/ts-patch.js";

interface Extras {
  readonly ts: typeof ts;
  readonly addDiagnostic: (diagnostic: ts.Diagnostic) => unknown;
}

/** The ts-patch plugin: `{ "transform": "instar/transformer" }`. */
export default function transformer(
  program: ts.Program,
  options: PluginOptions,
  extras: Extras,
): ts.TransformerFactory<ts.SourceFile> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- must load after the swap
  const host = loadWithCompiler(extras.ts, () => require("./hosts/ts-patch.js") as typeof Host);
  return host.createTransformer(program, options, extras.addDiagnostic);
}
