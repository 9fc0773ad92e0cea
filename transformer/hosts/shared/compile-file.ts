import { emitCall, planFile } from "../../project/compile.js";
import { ConfigError } from "../../project/config.js";
import { diagnosticsOf } from "../../project/diagnostics.js";
import { isInstalled } from "../../project/disk.js";
import { NoProjectError, programOf } from "../../project/owner.js";
import { sourcesBehind } from "../../project/sources.js";
import type { ReadLog } from "../../project/reads.js";
import { Memo } from "../../project/record.js";
import { syntaxErrorsOf } from "../../read/malformed.js";
import type { BundlerOptions } from "./options.js";
import { Refusal, toProblem, type Problem } from "./problems.js";
import { locate, splice, type CompiledCall, type Spliced } from "./splice.js";

export interface Compilation {
  readonly calls: readonly CompiledCall[];
  readonly problems: readonly Problem[];
  /** The user's files that the result depends on. Some may not exist. */
  readonly dependencies: readonly string[];
}

const compilations = new Memo<Compilation>();

/** Compiles the migrators of a file as it now is on disk. */
export function compileFile(file: string, options: BundlerOptions): Compilation {
  return compilations.get(JSON.stringify([file, options]), "", (log) => {
    const result = attempt(file, options, log);
    return { ...result, dependencies: dependenciesIn(log, result.problems.length > 0) };
  });
}

/** `code` is the text that the host has for `file`. */
export function transformFile(
  file: string,
  code: string,
  options: BundlerOptions,
): Compilation & { readonly output?: Spliced } {
  const compilation = compileFile(file, options);
  if (compilation.calls.length === 0) return compilation;
  try {
    return { ...compilation, output: splice(file, code, compilation.calls) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ...compilation, problems: error.problems };
  }
}

type Result = Omit<Compilation, "dependencies">;

function attempt(file: string, options: BundlerOptions, log: ReadLog): Result {
  try {
    return compile(file, options, log);
  } catch (error) {
    if (error instanceof ConfigError)
      return { calls: [], problems: error.diagnostics.map(toProblem) };
    if (error instanceof NoProjectError)
      return { calls: [], problems: [{ message: error.message }] };
    throw error;
  }
}

function compile(file: string, options: BundlerOptions, log: ReadLog): Result {
  const program = programOf(file, options.project);
  const source = program.getSourceFile(file)!;
  // The host never parses a file that holds only types, so these are shown at their own lines.
  const malformed = syntaxErrorsOf(program, source);
  const migrators = malformed.length > 0 ? [] : planFile(program, source);
  const problems = [...malformed, ...diagnosticsOf({ program, migrators })].map(toProblem);
  const calls = (problems.length > 0 ? [] : migrators).map((call) => ({
    ...locate(call.node),
    ...emitCall(program, call, options),
  }));

  const inputs = sourcesBehind(program, source, migrators);
  for (const each of program.getSourceFiles()) {
    if (!inputs.has(each)) log.keepOnlyOutline(each.fileName, each.text);
  }
  return { calls, problems };
}

/** After a failure, files that were looked for count too: the return of one may be the fix. */
function dependenciesIn(log: ReadLog, hasFailed: boolean): string[] {
  const isMissingSource = (name: string, result: string | null): boolean =>
    hasFailed && result === "none" && /\.[cm]?tsx?$/.test(name);
  return [...log]
    .filter(({ query, path, result }) => query === "content" || isMissingSource(path, result))
    .map((read) => read.path)
    .filter((name) => !isInstalled(name));
}
