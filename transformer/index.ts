import type ts from "typescript";
import type { PluginOptions } from "./project/compile.js";
import { isSupported, loadWithCompiler } from "./project/compiler.js";
import type * as Host from "./hosts/ts-patch.js";

interface Extras {
  readonly ts: typeof ts;
  readonly addDiagnostic: (diagnostic: ts.Diagnostic) => unknown;
}

/** The ts-patch plugin: `{ "transform": "instar/transformer" }`. */
function transformer(
  program: ts.Program,
  options: PluginOptions,
  extras?: Extras,
): ts.TransformerFactory<ts.SourceFile> {
  if (!extras?.ts) throw unsupported("must be loaded by ts-patch 3 or 4. Build with tspc");
  if (!isSupported(extras.ts.version)) {
    throw unsupported(
      `needs TypeScript 5.7 to 6, and this is ${extras.ts.version}. Build with one of those`,
    );
  }
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- must load after the swap
  const host = loadWithCompiler(extras.ts, () => require("./hosts/ts-patch.js") as typeof Host);
  return host.createTransformer(program, options, extras.addDiagnostic);
}

function unsupported(problem: string): Error {
  return new Error(
    `instar/transformer ${problem}, or remove the plugin and run "instar generate", ` +
      "which works with any compiler.",
  );
}

// Some hosts call the module, and some its default export.
transformer.default = transformer;
export = transformer;
