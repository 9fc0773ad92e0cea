import type ts from "typescript";
import { membersOf } from "../../../transformer/ir/shapes.js";
import type { PlannedCall } from "../../../transformer/project/compile.js";
import type { Bump, ListedVersion } from "../plan/bumps.js";
import { contentsOf, type Outlines } from "../plan/outlines.js";
import { Edits } from "../source/edits.js";
import { addToList } from "../source/model-lists.js";
import { Names } from "../source/names.js";
import type { Sources, TypeDeclaration } from "../../shared/sources.js";
import type { Renames } from "../steps/renames.js";
import type { Workspace } from "../types/scope.js";
import { carryChecks } from "./checks.js";
import { keepOnReleasedTypes } from "./existing-code.js";
import { Layout } from "./layout.js";
import { assertNoEditIsLost } from "./lost-edits.js";
import { NextVersion } from "./next-version.js";
import { renameReferences } from "./references.js";
import { ReleasedVersions } from "./released-versions.js";
import { addSteps } from "./steps.js";

/** All that is known before any text is written. */
export interface BumpPlan {
  readonly sources: Sources;
  readonly outlines: Outlines;
  readonly migrators: readonly PlannedCall[];
  readonly versions: readonly ListedVersion[];
  readonly bumps: readonly Bump[];
}

export interface EditedSources {
  readonly texts: ReadonlyMap<ts.SourceFile, string>;
  /** The names of each bump's two declarations. */
  readonly typeNames: ReadonlyMap<Bump, { readonly frozen: string; readonly latest: string }>;
  /** What could not be written, and is left to the user. */
  readonly notes: readonly string[];
}

/** Works out the new text of every file. Throws a `LayoutError` where it cannot. */
export function editSources(plan: BumpPlan, renames: Renames): EditedSources {
  const { sources, outlines, migrators, versions, bumps } = plan;
  const edits = new Edits(sources.files);
  const names = new Names(sources, edits);
  const workspace: Workspace = { sources, outlines, edits, names };
  const layout = new Layout(sources, versions, bumps);
  for (const each of versions) if (each.isEdited || layout.bumpOf(each)) layout.rootOf(each);

  const next: NextVersion[] = [];
  const advanced = new Set<TypeDeclaration>();
  const staying: TypeDeclaration[] = [];
  for (const [root, version] of layout.roots) {
    const bump = layout.bumpOf(version);
    if (bump || (version.isLatest && !version.isLocked))
      next.push(new NextVersion(workspace, layout, root, bump));
    else staying.unshift(root);
    if (bump) for (const each of next.at(-1)!.declarations) advanced.add(each);
    else if (version.isEdited) assertNoEditIsLost(workspace, layout, root, version);
  }

  const released = new ReleasedVersions(workspace, layout, advanced, (key) =>
    renames.targetsOf(key),
  );
  for (const root of advanced) if (layout.isRoot(root)) released.freeze(root);
  for (const root of staying) if (isAffected(root)) released.restore(root);
  for (const each of next) each.write();

  for (const { node } of migrators) keepOnReleasedTypes(workspace, released, node.arguments[0]!);
  const notes = next[0] ? carryChecks(workspace, plan, layout, { released, latest: next[0] }) : [];

  for (const entry of layout.entries) {
    const root = entry.declaration && sources.resolve(entry.declaration);
    if (
      !root ||
      !layout.isRoot(root) ||
      !advanced.has(root) ||
      edits.of(entry.node).isReplaced(entry.node)
    )
      continue;
    addToList(edits, entry, released.nameOf(released.freeze(root), entry, entry.node));
  }
  addSteps(workspace, migrators, bumps, renames, ({ old }, at) => released.nameOfVersion(old, at));
  renameReferences(workspace);
  released.insertCopies();
  names.addExports();

  const typeNames = bumps.map((bump) => {
    const root = layout.rootOf(bump.old);
    return [
      bump,
      { frozen: released.freeze(root).name, latest: names.renamed.get(root) ?? root.name.text },
    ] as const;
  });
  return { texts: edits.texts(), typeNames: new Map(typeNames), notes };

  /** An older version is affected by all that it uses. A latest one keeps following what it can. */
  function isAffected(root: TypeDeclaration): boolean {
    const { isEdited, isLatest, shape } = layout.roots.get(root)!;
    if (isEdited || outlines.versionsIn(contentsOf(shape)).some((each) => layout.bumpOf(each)))
      return true;
    if (!isLatest)
      return [...sources.usedBy(root, layout.isRoot)].some((each) => advanced.has(each));
    return membersOf(sources.shapeOf(root)).some(
      (member) =>
        member.kind === "object" &&
        member.fields.some(({ key }) => {
          const type = sources.signatureOf(member, key)?.type;
          return type && next.some(({ replacements }) => replacements.has(type));
        }),
    );
  }
}
