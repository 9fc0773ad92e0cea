import { describe, describeBrand } from "../ir/describe.js";
import type { Case, Catalog, Test, UnionWalk } from "../ir/plan.js";
import { brandOf, isContainer, originOf, type Member } from "../ir/shapes.js";
import { differByKey, distinguishingTest } from "./distinguish.js";
import { sameWalk } from "./prune.js";
import { targetsFor } from "./targets.js";
import type { Refuse, UnionPlace } from "./walks.js";

/** Decides how a union's walk tells its members apart at run time. */
export function planChoices(
  { cases }: UnionWalk,
  { path, target }: UnionPlace,
  catalog: Catalog,
  refuse: Refuse,
): void {
  /** Whether `member` has no version, and stands where the model that `old` must leave belongs. */
  const replaces = (member: Member, old: Case): boolean =>
    old.walk?.kind === "model" &&
    isContainer(member) &&
    !member.brand &&
    targetsFor(member, target, catalog).some(
      (option) => option.brand?.model === brandOf(old.member)!.model,
    );

  const picked = new Set<Member["kind"]>();
  for (const each of cases) {
    const tests = new Map<string, Test>();
    for (const other of cases) {
      if (!each.walk || sameWalk(each.walk, other.walk)) continue;
      const test = distinguishingTest(each.member, other.member, catalog);
      if (test) tests.set(JSON.stringify(test.path), test);
      else if (differByIdentity(each, other)) each.isInput = true;
      else if (differByIdentity(other, each)) other.isInput = true;
      else if (differByKey(each.member, other.member) && !replaces(other.member, each))
        picked.add(each.member.kind);
      else if (!replaces(each.member, other)) {
        return refuse("ambiguous_union", path, ambiguous(each.member, other.member));
      }
    }
    each.choice = [...tests.values()].filter((test) => test.path.length > 0);
  }
  for (const each of cases) if (picked.has(each.member.kind)) each.choice = "pick";
}

/** An old child of the input is told from one that the step made by being that very object. */
function differByIdentity(old: Case, made: Case): boolean {
  return (
    old.walk?.kind === "model" && !originOf(old.member) && originOf(made.member)?.isInput === false
  );
}

function ambiguous(a: Member, b: Member): string {
  const problem = `${describe(a)} and ${describe(b)} need different migrations, but a value could be either.`;
  const old = brandOf(a);
  if (!old || !(originOf(a) ?? originOf(b)))
    return `${problem} Give them a literal field that differs.`;
  return (
    `${problem} Write all the values here in one version, or migrate the ${describeBrand(old)} ` +
    `in the step, with its third argument: models.${old.model}.migrate(old, { from, to }).`
  );
}
