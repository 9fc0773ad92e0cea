import ts from "typescript";
import { DIAGNOSTIC_CODES, type Diagnostic } from "../ir/diagnostics.js";
import type { Plan } from "../ir/plan.js";

/** A `Project`, or some of the migrators of a program. */
interface Planned {
  readonly program: ts.Program;
  readonly migrators: readonly { readonly plan: Plan }[];
}

const FORMAT_HOST: ts.FormatDiagnosticsHost = {
  getCanonicalFileName: (name) => name,
  getCurrentDirectory: () => process.cwd(),
  getNewLine: () => "\n",
};

export function toCompilerDiagnostic(
  program: ts.Program,
  { code, message, site }: Diagnostic,
  category = ts.DiagnosticCategory.Error,
): ts.DiagnosticWithLocation {
  return {
    category,
    code: DIAGNOSTIC_CODES[code],
    source: "instar",
    messageText: `instar(${code}): ${message}`,
    file: program.getSourceFile(site.file)!,
    start: site.start,
    length: site.length,
  };
}

/** The errors. */
export function diagnosticsOf({ program, migrators }: Planned): ts.DiagnosticWithLocation[] {
  return migrators.flatMap(({ plan }) =>
    plan.diagnostics.map((each) => toCompilerDiagnostic(program, each)),
  );
}

/** Each warning once, though two migrators share the step that it is about. */
export function warningsOf({ program, migrators }: Planned): ts.DiagnosticWithLocation[] {
  const all = migrators.flatMap(({ plan }) => plan.warnings);
  const distinct = new Map(all.map((each) => [JSON.stringify([each.site, each.message]), each]));
  return [...distinct.values()].map((each) =>
    toCompilerDiagnostic(program, each, ts.DiagnosticCategory.Warning),
  );
}

/** Gives lines such as `file(line,col): warning TS91016: instar(name): …`, or "" for none. */
export function formatDiagnostics(diagnostics: readonly ts.Diagnostic[]): string {
  return ts.formatDiagnostics(diagnostics, FORMAT_HOST).trimEnd();
}
