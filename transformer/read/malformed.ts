import path from "node:path";
import ts from "typescript";
import { diagnostic, type Diagnostic } from "../ir/diagnostics.js";
import type { Site } from "../ir/shapes.js";
import { inputsOf } from "./inputs.js";

/** Neither is the user's to mend, and a generated file holds no type that a model uses. */
const NOT_WRITTEN_HERE = /\/node_modules\/|\.instar\.[cm]?ts$/;

/** The parser repairs what it cannot read, and a type made from its repair is a guess. */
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
