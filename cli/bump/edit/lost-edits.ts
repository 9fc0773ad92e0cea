import ts from "typescript";
import { describeBrand } from "../../../transformer/ir/describe.js";
import { fieldOf, type ObjectShape } from "../../../transformer/ir/shapes.js";
import { isInstarFile } from "../../../transformer/read/syntax/nodes.js";
import { Failure } from "../../shared/errors.js";
import type { ListedVersion } from "../plan/bumps.js";
import { contains, type TypeDeclaration } from "../../shared/sources.js";
import type { Workspace } from "../types/scope.js";
import type { Layout } from "./layout.js";

/**
 * An older version is restored in place. Fails if that would erase an edit that exists nowhere
 * else: one that is neither in a shared type nor inherited by the latest version.
 */
export function assertNoEditIsLost(
  workspace: Workspace,
  layout: Layout,
  root: TypeDeclaration,
  version: ListedVersion,
): void {
  const { sources, outlines } = workspace;
  const [latestRoot, latest] =
    [...layout.roots].find(([, each]) => each.model === version.model && each.isLatest) ?? [];
  const [current, { released }] = [sources.shapeOf(root), version];
  const isInherited = latestRoot !== undefined && sources.usedBy(latestRoot).has(root);
  const namesSharedType = (node: ts.Node): boolean =>
    sources.referencesIn(node).some(({ declaration, symbol }) => {
      if (declaration)
        return !layout.isRoot(sources.resolve(declaration)) || !ts.isPropertySignature(node);
      const file = symbol?.declarations?.[0]?.getSourceFile();
      return (
        !file ||
        !(sources.program.isSourceFileDefaultLibrary(file) || isInstarFile(file.fileName)) ||
        sources.files.has(file)
      );
    });

  const isKept = (key: string): boolean => {
    const signature = current.kind === "object" ? sources.signatureOf(current, key) : undefined;
    const newest = latest?.shape.kind === "object" ? latest.shape : undefined;
    if (!signature) {
      const bases = ts.isInterfaceDeclaration(root) ? (root.heritageClauses ?? []) : [root];
      return bases.some(namesSharedType) || (isInherited && !(newest && fieldOf(newest, key)));
    }
    if (!contains(root, signature) || sources.signatureOf(newest, key) === signature) return true;
    const [old, now] = [released, current].map((each) => fieldOf(each as ObjectShape, key));
    return (
      old !== undefined &&
      outlines.sameField({ ...old, shape: now!.shape }, now) &&
      namesSharedType(signature)
    );
  };

  const lost =
    current.kind === "object" && released.kind === "object"
      ? [...current.fields, ...released.fields].find(({ key }) => {
          const old = fieldOf(released, key);
          return !(old && outlines.sameField(old, fieldOf(current, key))) && !isKept(key);
        })
      : !isInherited && !namesSharedType(root);
  if (!lost) return;
  throw new Failure(
    `${describeBrand(version)} was edited${lost === true ? "" : `, at ${lost.key}`}, but only the ` +
      "latest version can become the next. Undo that edit, make it in the latest, and run this again.",
  );
}
