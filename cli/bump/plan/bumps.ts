import diffVersions from "semver/functions/diff";
import increment from "semver/functions/inc";
import { findEquivalence } from "../../../transformer/history/compare/equivalence.js";
import { compareShapes } from "../../../transformer/history/compare/index.js";
import { sameBrand, type Brand, type Shape } from "../../../transformer/ir/shapes.js";
import { contentsOf, type Outlines, type VersionShape } from "./outlines.js";
import {
  advanceVersionFields,
  editedVersionFields,
  staysDetectable,
  textOf,
  type NewValue,
} from "./version-fields.js";

const LEVELS = ["patch", "minor", "major"] as const;

/** A listed version. `shape` is what the source says now. */
export interface ListedVersion extends VersionShape {
  /** What the lock file says if the version is edited, or else `shape`. */
  readonly released: Shape;
  readonly isLocked: boolean;
  readonly isLatest: boolean;
  /** Whether `shape` differs from `released`, apart from edits inside nested models. */
  readonly isEdited: boolean;
}

/** One model's new version. */
export interface Bump {
  readonly old: ListedVersion;
  readonly to: string;
  readonly versionFields: readonly NewValue[];
  /** Whether stored data says its version, so that a parent may hold it as `Latest<…>`. */
  readonly canFloat: boolean;
}

export interface BumpRequest {
  /** A model that gets a new version even if it has no edit. */
  readonly model?: string | undefined;
  readonly to?: string | undefined;
}

/**
 * Decides which models get a new version, and its number. `namesChild` is false for a parent that
 * holds a child only through `Latest<…>`.
 */
export function planBumps(
  versions: readonly ListedVersion[],
  outlines: Outlines,
  request: BumpRequest,
  namesChild: (parent: Brand, child: Brand) => boolean,
): Bump[] {
  const latest = versions.filter(({ isLatest }) => isLatest);
  const releasedOf = ({ model }: Brand): Shape[] =>
    versions.filter((each) => each.model === model).map(({ released }) => released);

  const canFloat = (each: ListedVersion): boolean => staysDetectable(releasedOf(each), each.shape);

  const levels = new Map<ListedVersion, number>();
  for (const each of latest) {
    if (each.model === request.model && request.to) {
      levels.set(each, LEVELS.indexOf(diffVersions(each.version, request.to) as "major"));
    } else if (each.isEdited) levels.set(each, levelOf(each, releasedOf(each)));
    else if (each.model === request.model) levels.set(each, LEVELS.indexOf("major"));
  }

  const nested = new Map(latest.map((each) => [each, outlines.versionsIn(contentsOf(each.shape))]));
  const queue = [...levels.keys()];
  for (const child of queue) {
    for (const [parent, children] of nested) {
      // A parent that is not released yet may simply take the new child.
      if (child.isLocked && !parent.isLocked) continue;
      if (!children.some((each) => sameBrand(each, child))) continue;
      if (!namesChild(parent, child) && canFloat(child)) continue;
      if (levels.get(child)! <= (levels.get(parent) ?? -1)) continue;
      levels.set(parent, levels.get(child)!);
      queue.push(parent);
    }
  }

  return [...levels].map(([old, level]) => {
    const { model, version: from } = old;
    const to = (model === request.model && request.to) || increment(from, LEVELS[level]!)!;
    const versionFields = advanceVersionFields(releasedOf(old), old.shape, { model, from, to });
    return { old, to, versionFields, canFloat: canFloat(old) };
  });
}

/** The level that `instar diff` reports. An edit to the version field alone is major. */
function levelOf({ released, shape }: ListedVersion, history: readonly Shape[]): number {
  const segments = editedVersionFields(history, shape).map(textOf);
  const effects = compareShapes(released, shape, findEquivalence([released, shape]))
    .filter(({ path }) => !segments.includes(path.replace(/^\(.*?\)/, "")))
    .map(({ effect }) => effect);
  if (effects.length === 0 || effects.includes("breaks")) return LEVELS.indexOf("major");
  return LEVELS.indexOf(effects.every((effect) => effect === "relabels") ? "patch" : "minor");
}
