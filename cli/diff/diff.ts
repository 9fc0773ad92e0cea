import { compareShapes } from "../../transformer/history/compare/index.js";
import { assertCompiles, findVersion, loadProject } from "../shared/project.js";
import type { ProjectOptions } from "../shared/types.js";
import { ignoringLock, listVersions, versionsOf } from "../shared/versions.js";

export interface DiffOptions extends ProjectOptions {
  readonly model: string;
  readonly from: string;
  readonly to: string;
}

export interface DiffReport {
  readonly model: string;
  readonly from: string;
  readonly to: string;
  /** `major` if a change is breaking, else `minor` if a field changed, else `patch`. */
  readonly bump: "major" | "minor" | "patch";
  readonly changes: readonly FieldChange[];
}

export interface FieldChange {
  readonly kind: "added" | "removed" | "changed";
  /** Such as `items[].price`; empty for the version as a whole. */
  readonly path: string;
  /** Whether data that has just the fields of `from` may not be valid as `to`, or loses a field. */
  readonly breaking: boolean;
  readonly message: string;
  /** The type at `path`, for people to read. */
  readonly before?: string;
  readonly after?: string;
}

/** Lists the fields that differ between two versions of a model, nested ones too. */
export function diff({ project: config, model, from, to }: DiffOptions): DiffReport {
  const project = ignoringLock(loadProject(config));
  assertCompiles(project);
  const versions = listVersions(project, (name) => name === model);
  const found = { ...versionsOf(versions, model), steps: [], versionFields: [] };
  const [old, next] = [findVersion(found, from), findVersion(found, to)];

  const changes = compareShapes(old.shape, next.shape, versions.equivalence);
  const effects = changes.map(({ effect }) => effect).filter((effect) => effect !== "relabels");
  return {
    model,
    from,
    to,
    bump: effects.includes("breaks") ? "major" : effects.length > 0 ? "minor" : "patch",
    changes: changes.map(({ kind, path, effect, text, before, after }) => ({
      kind,
      path: path.replace(/^\./, ""),
      breaking: effect === "breaks",
      message: text,
      ...(before !== undefined && { before }),
      ...(after !== undefined && { after }),
    })),
  };
}
