import path from "node:path";
import ts from "typescript";
import { diagnostic, type Diagnostic } from "../ir/diagnostics.js";
import type { Site } from "../ir/shapes.js";
import { inputsOf } from "./inputs.js";

/** Installed and generated files, which the user does not edit. */
const NOT_WRITTEN_HERE = /\/node_modules\/|\.instar\.[cm]?ts$/;

/**
 * The syntax errors in a file and in all that it imports. Types from such a file are unreliable,
 * since the parser guesses at what was meant.
 */
export function syntaxErrorsOf(
  program: ts.Program,
  file: ts.SourceFile,
): ts.DiagnosticWithLocation[] {
  return [...inputsOf(program, file)]
    .filter(({ fileName }) => !NOT_WRITTEN_HERE.test(fileName))
    .flatMap((input) => program.getSyntacticDiagnostics(input));
}

/** The first of them, as a diagnostic of the migrator at `site`. */
export function findSyntaxError(
  program: ts.Program,
  file: ts.SourceFile,
  site: Site,
): Diagnostic | undefined {
  const [error] = syntaxErrorsOf(program, file);
  if (!error) return undefined;
  const { line } = error.file.getLineAndCharacterOfPosition(error.start);
  const name = path.relative(path.dirname(file.fileName), error.file.fileName);
  const text = ts.flattenDiagnosticMessageText(error.messageText, " ");
  const problem = `${name} does not parse, so its types cannot be trusted. Line ${line + 1}: ${text}`;
  return diagnostic("syntax_error", site, "createMigrator", "", problem);
}
