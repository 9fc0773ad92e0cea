import Module, { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";

export type Namespace = Record<string, unknown>;

/** Where `import` finds nothing, a bundler would go on to try what `require` does. */
const NOT_FOUND = ["ERR_MODULE_NOT_FOUND", "ERR_UNSUPPORTED_DIR_IMPORT"];

/** Imports what we did not compile, as `importer` would: a package, a built-in module, JSON. */
export async function importPackage(
  specifier: string,
  importer: string,
  bundled: boolean,
): Promise<Namespace> {
  const required = (): Namespace => namespaceOf(createRequire(importer)(specifier), bundled);
  if (specifier.endsWith(".json")) return required();
  let namespace: Namespace;
  try {
    const url = path.isAbsolute(specifier) ? pathToFileURL(specifier).href : specifier;
    namespace = await nativeImport(importer)(url);
  } catch (error) {
    if (bundled && NOT_FOUND.includes((error as NodeJS.ErrnoException).code!)) return required();
    throw error;
  }
  // Node detects only some of a CommonJS package's named exports, but its types declare them all.
  const isCommonJs = (): boolean =>
    "default" in namespace &&
    Object.values(require.cache).some((module) => module?.exports === namespace.default);
  return isCommonJs() ? namespaceOf(namespace.default, bundled) : namespace;
}

/** A CommonJS module as an ES module sees it. */
export function namespaceOf(exports: unknown, bundled: boolean): Namespace {
  const wasEsModule = bundled && (exports as Namespace | undefined)?.__esModule;
  const own = wasEsModule ? {} : { default: exports };
  return Object.setPrototypeOf(own, Object(exports) as object) as Namespace;
}

/** `import()` resolves from the module that calls it, so we make one beside `file`. */
function nativeImport(file: string): (specifier: string) => Promise<Namespace> {
  const name = `${file}.cjs`;
  const module = new Module(name) as Module & { _compile(code: string, name: string): void };
  module._compile("module.exports = (specifier) => import(specifier);", name);
  return module.exports as (specifier: string) => Promise<Namespace>;
}
