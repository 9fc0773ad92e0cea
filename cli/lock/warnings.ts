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
import { Sources } from "../shared/sources.js";

/** The build's warnings, and those that need the lock file or the whole project. */
export function findWarnings(project: Project, lock: readonly Brand[]): Problem[] {
  const plans = project.migrators.map(({ plan }) => plan);
  const warnings = plans.flatMap(({ warnings }) => warnings);
  if (!plans.every(hasValidModels)) return toProblems(project, warnings);
  const declared = declaredVersions(project);
  return toProblems(project, [
    ...warnings,
    ...plans.flatMap(({ models }) => models).flatMap((model) => insertedVersions(model, lock)),
    ...unlistedVersions(project, declared, lock),
    ...unnumberedEnums(project, declared),
  ]);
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

interface DeclaredVersion {
  readonly node: ts.InterfaceDeclaration | ts.TypeAliasDeclaration;
  /** `User 1.0.0` */
  readonly name: string;
}

function declaredVersions({ program, files }: Project): DeclaredVersion[] {
  const checker = program.getTypeChecker();
  const found: DeclaredVersion[] = [];

  function visit(node: ts.Node): void {
    const isType = ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
    if (!isType) return void ts.forEachChild(node, visit);
    if (node.typeParameters) return;
    const brands = brandsOf(checker, checker.getTypeAtLocation(node.name)) ?? [];
    if (brands.length === 1) found.push({ node, name: describeBrand(brands[0]!) });
  }

  files.forEach(visit);
  return found;
}

/** Declared versions that no migrator lists. A locked one is left to `lock_removed`. */
function unlistedVersions(
  project: Project,
  declared: readonly DeclaredVersion[],
  lock: readonly Brand[],
): Diagnostic[] {
  const types = project.migrators.flatMap(({ plan }) => plan.definition.types);
  const known = new Set([...lock, ...types.map(({ brand }) => brand)].map(describeBrand));
  return declared.flatMap(({ node, name }) => {
    if (known.has(name)) return [];
    known.add(name);
    const problem =
      "no migrator lists this version, so no data is migrated to it or from it. " +
      `Add ${node.name.text} to the models of createMigrator.`;
    return diagnostic("version_unlisted", siteOf(node.name), name, "", problem);
  });
}

/** The lock holds an enum's values and not its names, so it cannot see members change places. */
function unnumberedEnums(project: Project, declared: readonly DeclaredVersion[]): Diagnostic[] {
  const sources = new Sources(project.program, new Set(project.files));
  const enums = declared
    .flatMap(({ node }) => [node, ...sources.usedBy(node)])
    .flatMap((each) => sources.referencesIn(each))
    .flatMap(({ declaration, symbol }) => declaration ?? symbol?.valueDeclaration?.parent ?? [])
    .filter(ts.isEnumDeclaration)
    .filter((each) => sources.files.has(each.getSourceFile()));
  return [...new Set(enums)].flatMap(({ name, members }) => {
    const numbered = members.flatMap((member) => {
      const value = member.initializer ? undefined : sources.checker.getConstantValue(member);
      return value === undefined ? [] : `${member.name.getText()} = ${value}`;
    });
    if (numbered.length === 0) return [];
    const problem =
      "this enum is numbered by position, so moving or inserting a member changes what stored " +
      `numbers mean, and the lock cannot see that. Write the numbers out: ${numbered.join(", ")}.`;
    return diagnostic("enum_unnumbered", siteOf(name), name.text, "", problem);
  });
}
