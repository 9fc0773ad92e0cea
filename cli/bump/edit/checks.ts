import ts from "typescript";
import { describeBrand } from "../../../transformer/ir/describe.js";
import { findCheck } from "../source/checks.js";
import { addProperties } from "../source/step-tables.js";
import { printLiteral } from "../source/style.js";
import type { Scope, Workspace } from "../types/scope.js";
import { TypeWriter } from "../types/writer.js";
import type { PlannedCall } from "../../../transformer/project/compile.js";
import type { ListedVersion } from "../plan/bumps.js";
import { keepOnReleasedTypes } from "./existing-code.js";
import type { Layout } from "./layout.js";
import type { ReleasedVersions } from "./released-versions.js";

/**
 * Gives each new version the check of the one before, since the old check no longer runs on results.
 * Returns a note for each that it cannot copy.
 */
export function carryChecks(
  workspace: Workspace,
  {
    migrators,
    versions,
  }: { migrators: readonly PlannedCall[]; versions: readonly ListedVersion[] },
  layout: Layout,
  scopes: { released: ReleasedVersions; latest: Scope },
): string[] {
  const { sources, edits, names } = workspace;
  return versions.flatMap((old) => {
    const to = layout.bumpOf(old)?.to;
    if (old.isLatest && !to) return [];
    const entries = migrators.flatMap(({ node }) => findCheck(sources.checker, node, old) ?? []);
    return [...new Set(entries)].flatMap(({ valueDeclaration: entry }) => {
      const table = entry?.parent;
      if (
        !table ||
        !ts.isObjectLiteralExpression(table) ||
        !sources.files.has(table.getSourceFile())
      )
        return to ? `If ${describeBrand(old)} has an entry in \`checks\`, give ${to} one too.` : [];
      const changed = keepOnReleasedTypes(workspace, scopes.released, entry);
      if (!to) return [];

      const file = edits.of(table);
      const quoted = (text: string): string => printLiteral(text, file.style);
      // A function that it calls now takes the released type, so a copy would not compile.
      const value = changed.some((each) => each !== entry)
        ? `: ${names.ofInstar("todo", table, false)}(${quoted(`${describeBrand(old)} has a check: what is that of ${to}?`)})`
        : new TypeWriter(workspace, scopes.latest, table).copy(
            entry,
            ts.getNameOfDeclaration(entry)!.end,
          );
      addProperties(file, table, [quoted(to) + value]);
      return [];
    });
  });
}
