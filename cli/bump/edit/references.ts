import ts from "typescript";
import { resolveAlias } from "../../../transformer/read/syntax/nodes.js";
import { isTypeDeclaration } from "../../shared/sources.js";
import type { Workspace } from "../types/scope.js";

/** Gives every remaining mention of a renamed declaration its new name, so it means the latest. */
export function renameReferences({ sources, edits, names }: Workspace): void {
  const { checker } = sources;
  const oldNames = new Set([...names.renamed.keys()].map(({ name }) => name.text));

  function visit(node: ts.Node): void {
    if (!ts.isIdentifier(node)) return void ts.forEachChild(node, visit);
    if (!oldNames.has(node.text)) return;
    const { parent } = node;
    const symbol = checker.getSymbolAtLocation(node);
    const declaration =
      symbol && resolveAlias(checker, symbol).declarations?.find(isTypeDeclaration);
    const name = declaration && names.renamed.get(declaration);
    if (!name || declaration.name.text !== node.text) return;
    // An index file that exports every version by name goes on exporting this one.
    const isReExport =
      ts.isExportSpecifier(parent) &&
      !parent.propertyName &&
      parent.parent.parent.moduleSpecifier &&
      checker.getSymbolAtLocation(parent.parent.parent.moduleSpecifier)?.valueDeclaration ===
        declaration.parent &&
      ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export;
    edits
      .of(node)
      .replace(
        node,
        isReExport ? `${node.text}, ${parent.isTypeOnly ? "type " : ""}${name}` : name,
      );
  }

  if (oldNames.size > 0) sources.files.forEach(visit);
}
