/** The part of `transformFile` that needs the compiler. */
import ts from "typescript";
import { emitCall, planFile } from "../../project/compile.js";
import { ConfigError } from "../../project/config.js";
import { diagnosticsOf, warningsOf } from "../../project/diagnostics.js";
import { isInstalled } from "../../project/disk.js";
import { NoProjectError, programOf } from "../../project/owner.js";
import { hashOf, type ReadLog } from "../../project/reads.js";
import { Memo, recordReads } from "../../project/record.js";
import { sourcesBehind } from "../../project/sources.js";
import { syntaxErrorsOf } from "../../read/malformed.js";
import { placeOf } from "./calls.js";
import type { BundlerOptions } from "./options.js";
import type { Problem } from "./problems.js";
import { CallNotFoundError, splice, type CompiledCall, type Spliced } from "./splice.js";

export interface Transformed {
  /** Absent if the file has no migrator, or has errors. */
  readonly output?: Spliced;
  readonly errors: readonly Problem[];
  readonly warnings: readonly Problem[];
  /** The user's files that the result depends on. Some may not exist. */
  readonly dependencies: readonly string[];
  /** Changes whenever the generated code or the errors do. */
  readonly fingerprint: string;
}

interface Compilation extends Pick<Transformed, "errors" | "warnings"> {
  readonly calls: readonly CompiledCall[];
}

const compilations = new Memo<Compilation>();

/** Compiles the migrators of `file` as it is on disk, and adds their code to `code`. */
export function compileFile(
  file: string,
  code: string,
  options: BundlerOptions,
  log: ReadLog,
): Transformed {
  const { calls, errors, warnings } = recordReads(log, () =>
    compilations.get(JSON.stringify([file, options]), "", (own) => attempt(file, options, own)),
  );
  const dependencies = dependenciesIn(log, errors.length > 0);
  const fingerprint = hashOf(JSON.stringify([calls, errors]));
  const result = { errors, warnings, dependencies, fingerprint };
  try {
    return calls.length > 0 ? { ...result, output: splice(file, code, calls) } : result;
  } catch (error) {
    if (!(error instanceof CallNotFoundError)) throw error;
    return { ...result, errors: [{ message: error.message }] };
  }
}

function attempt(file: string, options: BundlerOptions, log: ReadLog): Compilation {
  const failed = (errors: Problem[]): Compilation => ({ calls: [], errors, warnings: [] });
  try {
    return compile(file, options, log);
  } catch (error) {
    if (error instanceof ConfigError) return failed(error.diagnostics.map(toProblem));
    if (error instanceof NoProjectError) return failed([{ message: error.message }]);
    throw error;
  }
}

function compile(file: string, options: BundlerOptions, log: ReadLog): Compilation {
  const program = programOf(file, options.project);
  const source = program.getSourceFile(file)!;
  // The host never parses a file that holds only types, so these are shown at their own lines.
  const malformed = syntaxErrorsOf(program, source);
  const migrators = malformed.length > 0 ? [] : planFile(program, source);
  const errors = [...malformed, ...diagnosticsOf({ program, migrators })].map(toProblem);
  const calls = (errors.length > 0 ? [] : migrators).map((call) => ({
    ...placeOf(call.node),
    ...emitCall(program, call, options),
  }));

  const inputs = sourcesBehind(program, source, migrators);
  for (const each of program.getSourceFiles()) {
    if (!inputs.has(each)) log.keepOnlyOutline(each.fileName, each.text);
  }
  return { calls, errors, warnings: warningsOf({ program, migrators }).map(toProblem) };
}

function toProblem({ messageText, code, file, start = 0 }: ts.Diagnostic): Problem {
  const message = ts.flattenDiagnosticMessageText(messageText, "\n");
  if (!file) return { message, code };
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return { message, code, loc: { file: file.fileName, line: line + 1, column: character } };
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
