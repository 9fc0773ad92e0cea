import compareVersions from "semver/functions/compare";
import ts from "typescript";
import { hasValidModels } from "../../transformer/history/lock/enforce.js";
import { describeBrand } from "../../transformer/ir/describe.js";
import { diagnostic, type Diagnostic } from "../../transformer/ir/diagnostics.js";
import type { ModelPlan } from "../../transformer/ir/plan.js";
import type { Brand } from "../../transformer/ir/shapes.js";
import { siteOf } from "../../transformer/read/syntax/nodes.js";
import { brandsOf } from "../../transformer/read/types/classify.js";
import { toProblems, type Problem } from "../shared/problems.js";
import type { Project } from "../shared/project.js";

/** The build's warnings, and those that need the lock file or the whole project. */
export function findWarnings(project: Project, lock: readonly Brand[]): Problem[] {
  const plans = project.migrators.map(({ plan }) => plan);
  const own = plans.every(hasValidModels)
    ? [
        ...plans.flatMap(({ models }) => models).flatMap((model) => insertedVersions(model, lock)),
        ...unlistedVersions(project, lock),
      ]
    : [];
  return toProblems(project, [...plans.flatMap(({ warnings }) => warnings), ...own]);
}

/** New versions that are older than a locked one. Released data may never pass through them. */
function insertedVersions(model: ModelPlan, lock: readonly Brand[]): Diagnostic[] {
  const { name, versions, steps } = model;
  const locked = lock.filter((each) => each.model === name).map(({ version }) => version);
  locked.sort(compareVersions);
  return versions.flatMap(({ version, site }) => {
    const above = locked.find((each) => compareVersions(each, version) > 0);
    if (!above || locked.includes(version)) return [];
    const skipping = steps
      .filter(
        ({ from, to }) => compareVersions(from, version) < 0 && compareVersions(to, version) > 0,
      )
      .map(({ from, to }) => `The step "${from} -> ${to}" is now a shortcut that skips it. `);
    const problem =
      `this new version is below the locked ${above}. ${skipping.join("")}Data stored as ${above} ` +
      `or later never passes through it. To reach all data, number it above ${locked.at(-1)}.`;
    return diagnostic("version_inserted", site, `${name} ${version}`, "", problem);
  });
}

/** Declared versions that no migrator lists. A locked one is left to `lock_removed`. */
function unlistedVersions(project: Project, lock: readonly Brand[]): Diagnostic[] {
  const checker = project.program.getTypeChecker();
  const types = project.migrators.flatMap(({ plan }) => plan.definition.types);
  const known = new Set([...lock, ...types.map(({ brand }) => brand)].map(describeBrand));
  const found: Diagnostic[] = [];

  function visit(node: ts.Node): void {
    const isType = ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
    if (!isType) return void ts.forEachChild(node, visit);
    if (node.typeParameters) return;
    const brands = brandsOf(checker, checker.getTypeAtLocation(node.name)) ?? [];
    if (brands.length !== 1 || known.has(describeBrand(brands[0]!))) return;
    const subject = describeBrand(brands[0]!);
    known.add(subject);
    const problem =
      "no migrator lists this version, so no data is migrated to it or from it. " +
      `Add ${node.name.text} to the models of createMigrator.`;
    found.push(diagnostic("version_unlisted", siteOf(node.name), subject, "", problem));
  }

  project.files.forEach(visit);
  return found;
}
