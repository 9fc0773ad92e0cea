import ts from "typescript";
import { emitMigrator, type Emitted } from "../emit/index.js";
import { enforceLock } from "../history/lock/enforce.js";
import { lockPathOf } from "../history/lock/file.js";
import { planMigrator } from "../plan/index.js";
import type { Plan } from "../ir/plan.js";
import { findMigratorCalls } from "../read/calls.js";
import { readDefinition } from "../read/index.js";
import { findSyntaxError } from "../read/malformed.js";

/** One call of `createMigrator` or `createAsyncMigrator`. */
export interface PlannedCall {
  readonly node: ts.CallExpression;
  readonly plan: Plan;
}

export { lockPathOf };

/** Reads and plans every migrator in a file, and checks it against the lock. All hosts start here. */
export function planFile(
  program: ts.Program,
  file: ts.SourceFile,
  { strict = false }: PluginOptions = pluginEntryOf(program),
): PlannedCall[] {
  const calls = findMigratorCalls(program, file);
  const lockPath = lockPathOf(program);
  // The lock is read as bytes, which `recordReads` would not see.
  if (lockPath && calls.length > 0) ts.sys.readFile(lockPath);
  return calls.map((call) => {
    const plan = planMigrator(readDefinition(program, call), strict);
    const malformed = findSyntaxError(program, file, plan.definition.site);
    return {
      node: call.node,
      plan: malformed ? { ...plan, diagnostics: [malformed] } : enforceLock(program, plan),
    };
  });
}

/** What users may set in a plugin's entry. */
export interface PluginOptions {
  /** `false` leaves out the fused fast paths. Results are the same either way. */
  readonly optimize?: boolean | undefined;
  /** Makes errors of the warnings, and validates the result of every step. */
  readonly strict?: boolean | undefined;
}

/** The entry for `instar/transformer` in the tsconfig.json's `plugins`. Every host reads it. */
export function pluginEntryOf(program: ts.Program): PluginOptions {
  const plugins = (program.getCompilerOptions().plugins ?? []) as unknown as PluginEntry[];
  return plugins.find(({ transform }) => transform === "instar/transformer") ?? {};
}

interface PluginEntry extends PluginOptions {
  readonly transform?: string;
}

/** The code for a call with no diagnostics, with import names that its file does not use. */
export function emitCall(
  program: ts.Program,
  { node, plan }: PlannedCall,
  options: PluginOptions = {},
): Emitted {
  const optimize = options.optimize ?? pluginEntryOf(program).optimize ?? true;
  let namespace = "instar_runtime";
  while (node.getSourceFile().text.includes(namespace)) namespace += "_";
  const { target = ts.ScriptTarget.ES5 } = program.getCompilerOptions();
  return emitMigrator(plan, {
    namespace,
    optimize,
    // Unoptimised code may be kept in a file, and must then serve whatever options are added.
    mayHaveOptions: !optimize || node.arguments.length > 1,
    mayRebuild: !optimize || mayRebuild(node.arguments[1]),
    nativeSpread: target >= ts.ScriptTarget.ES2018,
  });
}

function mayRebuild(options: ts.Expression | undefined): boolean {
  if (!options || !ts.isObjectLiteralExpression(options)) return options !== undefined;
  return options.properties.some(
    ({ name }) =>
      !name || !ts.isIdentifier(name) || !["hooks", "repair", "compiled"].includes(name.text),
  );
}
