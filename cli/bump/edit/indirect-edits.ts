import ts from "typescript";
import { fieldOf, membersOf, type Shape } from "../../../transformer/ir/shapes.js";
import { contains, type TypeDeclaration } from "../../shared/sources.js";
import type { Workspace } from "../types/scope.js";

/**
 * Whether a helper differs from its released shape only through the types that it names. Restoring
 * it where it stands then erases no edit.
 */
export function onlyFollowsAnEdit(
  { sources, outlines }: Workspace,
  helper: TypeDeclaration,
  released: Shape,
): boolean {
  const current = sources.shapeOf(helper);
  const namesAType = (node: ts.Node): boolean => sources.usedBy(node).size > 0;

  if (ts.isTypeAliasDeclaration(helper) && ts.isUnionTypeNode(helper.type)) {
    const members = membersOf(released);
    const isReleased = (part: ts.TypeNode): boolean =>
      membersOf(sources.shapeOf(part)).every((each) =>
        members.some((old) => outlines.same(old, each)),
      );
    return (
      membersOf(current).length === members.length &&
      helper.type.types.every((part) => isReleased(part) || namesAType(part))
    );
  }
  if (current.kind !== "object" || released.kind !== "object") return false;

  const hasBase = ts.isInterfaceDeclaration(helper) && helper.heritageClauses?.some(namesAType);
  return [...current.fields, ...released.fields].every(({ key }) => {
    const [old, now] = [fieldOf(released, key), fieldOf(current, key)];
    if (old && outlines.sameField(old, now)) return true;
    if (!now) return hasBase;
    const signature = sources.signatureOf(current, key);
    if (!signature) return false;
    if (!contains(helper, signature)) return true;
    return old && outlines.sameField({ ...old, shape: now.shape }, now) && namesAType(signature);
  });
}
