import { describe } from "../ir/describe.js";
import { brandOf, isContainer, type Member } from "../ir/shapes.js";
import { differByKey, distinguishingTest } from "./distinguish.js";
import { mergedLiteral } from "./merges.js";
import { sameWalk } from "./prune.js";
import { targetsFor } from "./targets.js";
import type { Case, Catalog, Test, UnionWalk } from "../ir/plan.js";
import type { Refuse, UnionPlace } from "./walks.js";

/** Decides how a union's walk tells its members apart at run time. */
export function planChoices(
  { cases }: UnionWalk,
  { path, target }: UnionPlace,
  catalog: Catalog,
  refuse: Refuse,
): void {
  /** Whether the step built `member` as a new version of the model that `old` must still leave. */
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
    for (const rival of cases) {
      if (!each.walk || sameWalk(each.walk, rival.walk)) continue;
      const test = distinguishingTest(each.member, rival.member, catalog);
      if (test) tests.set(JSON.stringify(test.path), test);
      else if (replaces(rival.member, each)) {
        return refuse("merged_literal", path, mergedLiteral(brandOf(each.member)!));
      } else if (differByKey(each.member, rival.member)) picked.add(each.member.kind);
      else if (!replaces(each.member, rival)) {
        const names = `${describe(each.member)} and ${describe(rival.member)}`;
        const problem = `${names} need different migrations, but a value could be either.`;
        return refuse(
          "ambiguous_union",
          path,
          `${problem} Give them a literal field that differs.`,
        );
      }
    }
    each.choice = [...tests.values()].filter((test) => test.path.length > 0);
  }
  for (const each of cases) if (picked.has(each.member.kind)) each.choice = "pick";
}
