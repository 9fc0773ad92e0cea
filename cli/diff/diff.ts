import { compareShapes } from "../../transformer/history/compare/index.js";
import type { ModelVersions, VersionPlan } from "../../transformer/ir/plan.js";
import { UsageError } from "../shared/errors.js";
import { assertCompiles, findVersion, listingsOf, loadProject } from "../shared/project.js";
import type { ProjectOptions } from "../shared/types.js";
import { ignoringLock, listVersions } from "../shared/versions.js";

export interface DiffOptions extends ProjectOptions {
  readonly model: string;
  /** By default, the version before `to`. */
  readonly from?: string | undefined;
  /** By default, the latest. */
  readonly to?: string | undefined;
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
  listingsOf(project, model);
  const versions = listVersions(project, (name) => name === model);
  const found: ModelVersions = {
    name: model,
    versions: versions.all.filter((each) => each.model === model),
  };
  const next = to === undefined ? found.versions.at(-1)! : findVersion(found, to);
  const old = from === undefined ? versionBefore(found, next) : findVersion(found, from);

  const changes = compareShapes(old.shape, next.shape, versions.equivalence);
  const effects = changes.map(({ effect }) => effect).filter((effect) => effect !== "relabels");
  return {
    model,
    from: old.version,
    to: next.version,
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

function versionBefore({ name, versions }: ModelVersions, next: VersionPlan): VersionPlan {
  const previous = versions[versions.indexOf(next) - 1];
  if (previous) return previous;
  throw new UsageError(`${name} has no version before ${next.version} to compare it with.`);
}
