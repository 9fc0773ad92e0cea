import path from "node:path";
import ts from "typescript";
import { diagnostic, type Diagnostic } from "../ir/diagnostics.js";
import type { Site } from "../ir/shapes.js";
import { inputsOf } from "./inputs.js";

/** Installed and generated files, which the user does not edit. */
const NOT_WRITTEN_HERE = /\/node_modules\/|\.instar\.[cm]?ts$/;

/** Types from a file with a syntax error are unreliable, since the parser guesses at what was meant. */
export function findSyntaxError(
  program: ts.Program,
  file: ts.SourceFile,
  site: Site,
): Diagnostic | undefined {
  const [error] = [...inputsOf(program, file)]
    .filter(({ fileName }) => !NOT_WRITTEN_HERE.test(fileName))
    .flatMap((input) => program.getSyntacticDiagnostics(input));
  if (!error) return undefined;
  const { line } = error.file.getLineAndCharacterOfPosition(error.start);
  const name = path.relative(path.dirname(file.fileName), error.file.fileName);
  const text = ts.flattenDiagnosticMessageText(error.messageText, " ");
  const problem = `${name} does not parse, so its types cannot be trusted. Line ${line + 1}: ${text}`;
  return diagnostic("syntax_error", site, "createMigrator", "", problem);
}
