import type ts from "typescript";
import { lockPathOf } from "../history/lock/file.js";
import { findMigratorCalls } from "../read/calls.js";
import { inputsOf } from "../read/inputs.js";
import type { PlannedCall } from "./compile.js";
import { kindOf } from "./disk.js";

/** The sources of a program whose text the plans of a file's migrators depend on. */
export function sourcesBehind(
  program: ts.Program,
  file: ts.SourceFile,
  migrators: readonly PlannedCall[],
): Set<ts.SourceFile> {
  // The error may be that no migrator lists a locked version, and any file could start to.
  if (migrators.some(({ plan }) => plan.diagnostics.length > 0)) {
    return new Set(program.getSourceFiles());
  }
  const lockPath = lockPathOf(program);
  const sharers =
    lockPath && kindOf(lockPath) !== "none"
      ? program
          .getSourceFiles()
          .filter((each) => !program.isSourceFileFromExternalLibrary(each))
          .filter((each) => findMigratorCalls(program, each).length > 0)
      : [];
  return new Set([file, ...sharers].flatMap((each) => [...inputsOf(program, each)]));
}
