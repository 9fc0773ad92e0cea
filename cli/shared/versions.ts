import path from "node:path";
import compareVersions from "semver/functions/compare";
import {
  compareText,
  findEquivalence,
  type Equivalence,
} from "../../transformer/history/compare/equivalence.js";
import { describeBrand } from "../../transformer/ir/describe.js";
import { isLockDiagnostic } from "../../transformer/history/lock/enforce.js";
import type { Plan, VersionPlan } from "../../transformer/ir/plan.js";
import type { Brand, Shape } from "../../transformer/ir/shapes.js";
import { Failure } from "./errors.js";
import type { Project } from "./project.js";

export interface ListedVersion extends VersionPlan, Brand {
  /** The migrator that lists it. */
  readonly plan: Plan;
}

/** The versions of a whole project, where a name and a version must mean one thing. */
export interface Versions {
  /** By model, then oldest first. */
  readonly all: readonly ListedVersion[];
  readonly equivalence: Equivalence;
  readonly find: (brand: Brand) => ListedVersion | undefined;
  readonly shapeOf: (brand: Brand) => Shape | undefined;
}

/** Drops the lock diagnostics, for commands that work on the types as they are now. */
export function ignoringLock(project: Project): Project {
  const migrators = project.migrators.map(({ node, plan }) => ({
    node,
    plan: { ...plan, diagnostics: plan.diagnostics.filter((each) => !isLockDiagnostic(each)) },
  }));
  return { ...project, migrators };
}

/** Fails if migrators disagree about a version of a relevant model. */
export function listVersions(
  { migrators }: Project,
  isRelevant: (model: string) => boolean = () => true,
): Versions {
  const listed = migrators
    .flatMap(({ plan }) => plan.models.map((model) => ({ plan, model })))
    // Where migrators share a model, prefer the one that lists the most versions.
    .sort((a, b) => b.model.versions.length - a.model.versions.length)
    .flatMap(({ plan, model }) =>
      model.versions.map((each) => ({ ...each, model: model.name, plan })),
    );
  const equivalence = findEquivalence(listed.map(({ shape }) => shape));
  const byBrand = new Map<string, ListedVersion>();
  for (const each of listed) {
    const first = byBrand.get(describeBrand(each));
    if (!first) byBrand.set(describeBrand(each), each);
    else if (equivalence.keyOf(first.shape) !== equivalence.keyOf(each.shape)) {
      if (isRelevant(each.model)) throw conflictError(first, each);
    }
  }
  const find = (brand: Brand): ListedVersion | undefined => byBrand.get(describeBrand(brand));
  const all = [...byBrand.values()].sort(compareBrands);
  return { all, equivalence, find, shapeOf: (brand) => find(brand)?.shape };
}

export function compareBrands(a: Brand, b: Brand): number {
  return compareText(a.model, b.model) || compareVersions(a.version, b.version);
}

/** `brands` minus `others`, sorted and without duplicates. */
export function without(brands: readonly Brand[], others: readonly Brand[]): Brand[] {
  const left = new Map(brands.map((brand) => [describeBrand(brand), brand]));
  for (const other of others) left.delete(describeBrand(other));
  return [...left.values()].map(({ model, version }) => ({ model, version })).sort(compareBrands);
}

function conflictError(first: ListedVersion, second: ListedVersion): Failure {
  const [one, other] = [first, second].map(({ site }) => path.relative(".", site.file));
  return new Failure(
    `${describeBrand(first)} has one shape in ${one} and another in ${other}. ` +
      "Within a project, a model's name and version must mean one thing: rename one of them.",
  );
}
