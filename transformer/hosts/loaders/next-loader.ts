import type { BundlerOptions } from "../shared/options.js";
import { formatProblem } from "../shared/problems.js";
import { mayHoldMigrator, transformFile } from "../shared/transform.js";
import { kindOf } from "../../project/disk.js";
import { buildError } from "./load.js";

export interface LoaderOptions extends BundlerOptions {
  /** A file that changes whenever Next.js starts. */
  readonly startMarker: string;
}

/** What we use of a loader's context, which Turbopack has too. */
interface Context {
  readonly resourcePath: string;
  getOptions(): LoaderOptions;
  addDependency(file: string): void;
  addMissingDependency(file: string): void;
  emitWarning(warning: Error): void;
  callback(error: Error | null, code?: string, map?: unknown): void;
}

/** The loader that `instar/next` gives to Turbopack and to webpack. */
export default function loader(this: Context, code: string, map?: unknown): void {
  if (!mayHoldMigrator(this.resourcePath, code)) return this.callback(null, code, map);
  const { startMarker, ...options } = this.getOptions();
  const { output, errors, warnings, dependencies } = transformFile(
    "next",
    this.resourcePath,
    code,
    options,
  );
  // No list of files covers one that is yet to be written, so each start checks our own cache.
  for (const file of [...dependencies, startMarker]) {
    if (kindOf(file) === "none") this.addMissingDependency(file);
    else this.addDependency(file);
  }
  for (const warning of warnings) {
    this.emitWarning(Object.assign(new Error(formatProblem(warning, "warning")), { stack: "" }));
  }
  if (errors.length > 0) this.callback(buildError(errors));
  else this.callback(null, output?.code ?? code, output ? JSON.parse(output.map) : map);
}
