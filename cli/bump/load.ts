import greaterThan from "semver/functions/gt";
import { findDrift } from "../../transformer/history/lock/drift.js";
import { hasValidModels } from "../../transformer/history/lock/enforce.js";
import { lockPathOf, readLock } from "../../transformer/history/lock/file.js";
import { describeBrand } from "../../transformer/ir/describe.js";
import type { Diagnostic } from "../../transformer/ir/diagnostics.js";
import { sameBrand, unionOf, type Shape } from "../../transformer/ir/shapes.js";
import { readModels } from "../../transformer/read/models.js";
import { isGeneratedPath } from "../generate/names.js";
import { Failure, UsageError } from "../shared/errors.js";
import { assertCompiles, listingsOf, type Project } from "../shared/project.js";
import { compareBrands, listVersions } from "../shared/versions.js";
import type { BumpPlan } from "./edit/index.js";
import { Layout } from "./edit/layout.js";
import { planBumps, type BumpRequest, type ListedVersion } from "./plan/bumps.js";
import { Outlines, contentsOf, type VersionShape } from "./plan/outlines.js";
import { Sources } from "../shared/sources.js";

/** Compares a project with its lock file, and decides what to bump. */
export function planProject(project: Project, request: BumpRequest): BumpPlan {
  assertReadable(project);
  const lock = readLock(lockPathOf(project.program)!);
  if (!lock && request.model === undefined) {
    throw new UsageError(
      "There is no instar.lock.json, so the released shapes are unknown. Run `instar lock` before " +
        "you edit a model, or start a version first with `instar bump Model`.",
    );
  }

  const files = project.files.filter(({ fileName }) => !isGeneratedPath(fileName));
  const sources = new Sources(project.program, new Set(files));
  const listed = readVersions(project, sources);
  const outlines = new Outlines([...listed, ...(lock ?? [])]);
  const distinct = [...new Map(listed.map((each) => [describeBrand(each), each])).values()].sort(
    compareBrands,
  );
  const drifts = project.migrators.flatMap(({ plan }) => findDrift(lock ?? [], plan.models));
  const versions = distinct.map((each, index): ListedVersion => {
    const locked = lock?.find((other) => sameBrand(other, each))?.shape;
    const isEdited =
      drifts.some((drift) => sameBrand(drift, each)) &&
      !outlines.same(contentsOf(locked!), contentsOf(each.shape));
    return {
      ...each,
      released: isEdited ? locked! : each.shape,
      isLocked: locked !== undefined,
      isLatest: distinct[index + 1]?.model !== each.model,
      isEdited,
    };
  });
  assertRequest(project, versions, request);
  const layout = new Layout(sources, versions);
  return {
    sources,
    outlines,
    migrators: project.migrators,
    versions,
    bumps: planBumps(versions, outlines, request, (parent, child) =>
      layout.namesChild(parent, child),
    ),
  };
}

/** Each migrator's versions, read by `sources` so that their shapes lead back to declarations. */
export function readVersions({ migrators }: Project, sources: Sources): VersionShape[] {
  return migrators.flatMap(({ node }) => {
    const versions = new Map<string, VersionShape>();
    for (const { brand, shape } of readModels(sources.reader, node.typeArguments![0]!, () => {})) {
      const others: Shape[] = [versions.get(describeBrand(brand))?.shape ?? []].flat();
      versions.set(describeBrand(brand), { ...brand, shape: unionOf([...others, shape]) });
    }
    return [...versions.values()];
  });
}

/**
 * An edit is expected to break steps, and older versions that named a type that is now gone. Any
 * other error leaves the shapes in doubt.
 */
function assertReadable(project: Project): void {
  const migrators = project.migrators.map(({ node, plan }) => {
    const older = plan.models.flatMap(({ versions }) =>
      versions.slice(0, -1).map(({ site }) => site),
    );
    const isBlocking = (each: Diagnostic): boolean =>
      each.code === "lock_unreadable" ||
      each.code === "lock_removed" ||
      (!hasValidModels({ ...plan, diagnostics: [each] }) &&
        !(each.code === "not_a_model" && older.includes(each.site)));
    return { node, plan: { ...plan, diagnostics: plan.diagnostics.filter(isBlocking) } };
  });
  try {
    assertCompiles({ ...project, migrators });
  } catch (error) {
    const isRemoved = migrators.some(({ plan }) =>
      plan.diagnostics.some(({ code }) => code === "lock_removed"),
    );
    if (!isRemoved) throw error;
    throw new Failure(
      `${(error as Error).message}\nIf you changed a version's number, change it back: \`instar bump\` does that itself.`,
    );
  }
  listVersions(project);
}

function assertRequest(
  project: Project,
  versions: readonly ListedVersion[],
  { model, to }: BumpRequest,
): void {
  if (model !== undefined) listingsOf(project, model);
  if (to === undefined) return;
  if (model === undefined)
    throw new UsageError("--to needs a model, as in `instar bump User --to 1.1.0`.");
  const { version } = versions.find((each) => each.model === model && each.isLatest)!;
  if (/^(?:(?:0|[1-9]\d{0,14})\.){2}(?:0|[1-9]\d{0,14})$/.test(to) && greaterThan(to, version))
    return;
  throw new UsageError(`--to must be a MAJOR.MINOR.PATCH above ${version}, not "${to}".`);
}
