/** What all bundlers and loaders call. It loads the compiler only if the cache has no answer. */
import path from "node:path";
import { readCache, writeCache } from "../../project/cache.js";
import { compilerFor, loadWithCompiler } from "../../project/compiler.js";
import { kindOf } from "../../project/disk.js";
import { ReadLog, hashOf } from "../../project/reads.js";
import type * as Compiler from "./compile-file.js";
import type { Transformed } from "./compile-file.js";
import { MIGRATOR_SIGN, SOURCE_ID } from "./files.js";
import type { BundlerOptions } from "./options.js";

export type { Transformed };

interface Cached {
  readonly codeHash: string;
  readonly result: Transformed;
}

/** Two hooks may see one file, as Node's hooks for `import` and for `require` do. */
const ALREADY_TRANSFORMED = /\bfunction instar_compiled_*0\(/;

let compiler: typeof Compiler | undefined;

export function mayHoldMigrator(file: string, code: string): boolean {
  if (!SOURCE_ID.test(file) || !MIGRATOR_SIGN.test(code)) return false;
  return !ALREADY_TRANSFORMED.test(code) && kindOf(file) === "file";
}

/** `code` is the text that `host` has for `file`, which another tool may have compiled already. */
export function transformFile(
  host: string,
  file: string,
  code: string,
  { project, optimize }: BundlerOptions = {},
): Transformed {
  const options = { project: project && path.resolve(project), optimize };
  const [folder, key, codeHash] = [path.dirname(file), [host, file, options], hashOf(code)];
  const cached = readCache<Cached>(folder, key);
  if (cached?.codeHash === codeHash) return cached.result;

  // eslint-disable-next-line @typescript-eslint/no-require-imports -- must load after the swap
  const load = (): unknown => require("./compile-file.js");
  compiler ??= loadWithCompiler(compilerFor(file), load) as typeof Compiler;
  const log = new ReadLog();
  const result = compiler.compileFile(file, code, options, log);
  writeCache(folder, key, { codeHash, result } satisfies Cached, log);
  return result;
}
