import type ts from "typescript";
import { codeBehind } from "../../../transformer/read/syntax/code-behind.js";
import { contains } from "../../shared/sources.js";
import type { Workspace } from "../types/scope.js";
import type { ReleasedVersions } from "./released-versions.js";

/**
 * Makes code that was written against the released types, and all that it calls, go on naming them.
 * Returns the declarations that name a type that has moved on.
 */
export function keepOnReleasedTypes(
  { sources, edits }: Workspace,
  released: ReleasedVersions,
  root: ts.Node,
): ts.Node[] {
  return codeBehind(sources.checker, root).filter((code) => {
    if (!sources.files.has(code.getSourceFile())) return false;
    let isChanged = false;
    for (const reference of sources.referencesIn(code)) {
      const { node, name, declaration } = reference;
      if (declaration && contains(code, declaration)) continue;
      const pinned = released.pinLatest(reference);
      const target = pinned ?? (declaration && released.retargetInStep(reference));
      if (!target) continue;
      edits.of(node).replace(pinned ? node : name, target, node.getStart());
      isChanged = true;
    }
    return isChanged;
  });
}
