import ts from "typescript";
import type { Definition } from "../ir/definition.js";
import { diagnostic, type Diagnostic } from "../ir/diagnostics.js";
import type { MigratorCall } from "./calls.js";
import { readModels } from "./models.js";
import { readSteps } from "./steps/index.js";
import { siteOf } from "./syntax/nodes.js";
import { findTodos } from "./todos.js";
import { TypeReader } from "./types/reader.js";

/** Reads all that later stages need to know about one call. */
export function readDefinition(program: ts.Program, { node, async }: MigratorCall): Definition {
  const site = siteOf(node.expression);
  const diagnostics: Diagnostic[] = [];
  const report = (found: Diagnostic): void => void diagnostics.push(found);
  const refuse = (code: Diagnostic["code"], problem: string): Definition => {
    report(diagnostic(code, site, async ? "createAsyncMigrator" : "createMigrator", "", problem));
    return { site, async, types: [], steps: undefined, diagnostics };
  };

  if (!hasStrictNullChecks(program.getCompilerOptions())) {
    return refuse(
      "no_strict_null_checks",
      'without strictNullChecks, types do not say what may be null. Set "strict": true.',
    );
  }
  const [models] = node.typeArguments ?? [];
  const [steps] = node.arguments;
  if (!models || !steps || node.arguments.some(ts.isSpreadElement)) {
    return refuse(
      "bad_call",
      "it needs the models as a type argument, and arguments that are not spread. " +
        "Write createMigrator<UserV1 | UserV2>(steps).",
    );
  }

  const reader = new TypeReader(program);
  // Resolving the call is what gives each step's parameter its type.
  reader.checker.getResolvedSignature(node);
  const types = readModels(reader, models, report);
  // Taken now: the types that steps merely pass through are not stored.
  const problems = [...reader.problems.values()];
  const declared =
    diagnostics.length > 0 ? undefined : readSteps(reader, node, types, async, report);
  for (const argument of node.arguments) findTodos(program, argument).forEach(report);
  return { site, async, types, steps: declared, diagnostics: [...diagnostics, ...problems] };
}

function hasStrictNullChecks(options: ts.CompilerOptions): boolean {
  const strictByDefault = Number.parseInt(ts.versionMajorMinor) >= 6;
  return options.strictNullChecks ?? options.strict ?? strictByDefault;
}
