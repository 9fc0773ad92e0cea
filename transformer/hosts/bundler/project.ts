import ts from "typescript";
import {
  emitCall,
  lockPathOf,
  planFile,
  toCompilerDiagnostic,
  type PluginOptions,
} from "../../project/compile.js";
import { ambientFiles, inputsOf } from "../../read/inputs.js";
import type { Config } from "./configs.js";
import { isInstalled } from "./files.js";
import { LiveProgram, type Snapshot } from "./live-program.js";
import { toProblem, type Problem } from "./problems.js";
import { locate, type CompiledCall } from "./splice.js";

export interface Compilation {
  readonly calls: readonly CompiledCall[];
  readonly problems: readonly Problem[];
  /** The user's files that have a say in the result. Some may not exist. */
  readonly dependencies: readonly string[];
}

interface Remembered {
  readonly compilation: Compilation;
  readonly layout: Snapshot["layout"];
  readonly inputs: ReadonlySet<ts.SourceFile>;
  readonly lock: string | undefined;
}

/** The files of one tsconfig.json, and what their migrators last compiled to. */
export class Project {
  private readonly live = new LiveProgram();
  private readonly unlisted = new Set<string>();
  private readonly remembered = new Map<string, Remembered>();

  has(config: Config, file: string): boolean {
    return this.update(config).program.getSourceFile(file) !== undefined;
  }

  compile(config: Config, file: string, options: PluginOptions): Compilation {
    let snapshot = this.update(config);
    if (!snapshot.program.getSourceFile(file)) {
      // Tests are often left out of `include`.
      this.unlisted.add(file);
      snapshot = this.update(config);
    }
    const { program, layout } = snapshot;
    const lockFile = lockPathOf(program)!;
    const lock = ts.sys.readFile(lockFile);
    const key = JSON.stringify([file, options.optimize]);
    const last = this.remembered.get(key);
    if (last?.layout === layout && last.lock === lock && areCurrent(last.inputs, program)) {
      return last.compilation;
    }

    const source = program.getSourceFile(file)!;
    const inputs = inputsOf(program, source);
    const own = [...inputs].filter(({ fileName }) => !isInstalled(fileName));
    // The bundler never parses a file of types, and the parser's repair of one is a guess.
    const malformed = own.flatMap((each) => program.getSyntacticDiagnostics(each));
    const planned = malformed.length > 0 ? [] : planFile(program, source);
    const mistakes = planned.flatMap(({ plan }) =>
      plan.diagnostics.map((each) => toCompilerDiagnostic(program, each)),
    );
    const problems = [...malformed, ...mistakes].map(toProblem);
    const calls = (problems.length > 0 ? [] : planned).map((call) => ({
      ...locate(call.node),
      ...emitCall(program, call, options),
    }));
    // A deleted file is no input, but its return is what mends the build.
    const lost = problems.length > 0 ? (last?.compilation.dependencies ?? []) : [];
    const dependencies = [...new Set([...own.map(({ fileName }) => fileName), lockFile, ...lost])];
    const compilation = { calls, problems, dependencies };
    this.remembered.set(key, { compilation, layout, inputs, lock });
    return compilation;
  }

  private update(config: Config): Snapshot {
    return this.live.update(config, [...config.fileNames, ...this.unlisted]);
  }
}

function areCurrent(inputs: ReadonlySet<ts.SourceFile>, program: ts.Program): boolean {
  return (
    [...inputs].every((input) => program.getSourceFile(input.fileName) === input) &&
    ambientFiles(program).every((file) => inputs.has(file))
  );
}
