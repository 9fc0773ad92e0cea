import ts from "typescript";
import { diagnostic, type Diagnostic } from "../../ir/diagnostics.js";
import { siteOf } from "../syntax/nodes.js";
import type { ReportProblem } from "./repairs.js";

/** Reports at a field's declaration. Each problem is listed once, however many types share the field. */
export function reporterAt(
  program: ts.Program,
  node: ts.Declaration,
  found: Map<string, Diagnostic>,
): ReportProblem {
  return (code, problem, level) => {
    // A package's comments are not the user's to fix.
    if (level && program.isSourceFileFromExternalLibrary(node.getSourceFile())) return;
    const name = ts.getNameOfDeclaration(node);
    const owner = ts.findAncestor(
      node.parent,
      (each) =>
        ts.isInterfaceDeclaration(each) ||
        ts.isTypeAliasDeclaration(each) ||
        ts.isClassDeclaration(each),
    );
    const subject = (owner && ts.getNameOfDeclaration(owner)?.getText()) ?? "A model";
    const site = siteOf(name ?? node);
    const each = diagnostic(code, site, subject, name?.getText() ?? "", `${problem}.`);
    found.set(`${site.file} ${site.start} ${problem}`, { ...each, ...(level && { level }) });
  };
}
