import type { DeclaredStep, StepSignature } from "../ir/definition.js";
import { diagnostic, stepName, type Diagnostic } from "../ir/diagnostics.js";
import { brandOf, isContainer, membersOf, reachable, type Shape } from "../ir/shapes.js";
import { planChoices } from "./choices.js";
import { checkMerges } from "./merges.js";
import { allWalks, prune } from "./prune.js";
import { alignedChildren } from "./relations.js";
import { targetsFor } from "./targets.js";
import type { Catalog, StepPlan } from "../ir/plan.js";
import { WalkPlanner, type Refuse } from "./walks.js";

export interface KnownStep extends DeclaredStep {
  readonly from: string;
  readonly to: string;
}

export function planStep(
  step: KnownStep,
  signature: StepSignature,
  catalog: Catalog,
  report: (diagnostic: Diagnostic) => void,
): StepPlan {
  const { model, from, to } = step;
  const source = catalog.shapeOf({ model, version: from })!;
  const target = catalog.shapeOf({ model, version: to })!;
  const refuseOnly =
    (...codes: Diagnostic["code"][]): Refuse =>
    (code, path, problem, site = step.site) => {
      if (codes.length > 0 && !codes.includes(code)) return;
      report(diagnostic(code, site, stepName(step), path, problem));
    };
  const refuse = refuseOnly();

  const result = signature.returns ?? source;
  const planner = new WalkPlanner(catalog, { model, version: to }, refuse);
  const plan = {
    from,
    to,
    target,
    pure: step.pure,
    walk: prune(planner.plan(result, target, "", true)),
  };
  for (const walk of allWalks(plan.walk)) {
    if (walk.kind === "union") planChoices(walk, planner.unions.get(walk)!, catalog, refuse);
  }
  checkMerges(signature.merges, plan, result, catalog, refuse);

  // An annotation, or a second `return`, can hide a field that is there at run time.
  for (const written of signature.written.filter((shape) => shape !== result)) {
    const strays = refuseOnly("left_behind", "unknown_key");
    new WalkPlanner(catalog, { model, version: to }, strays).plan(written, target, "", true);
  }

  const hidden = signature.parameter && hiddenModel(source, signature.parameter, catalog);
  if (hidden !== undefined) {
    const problem = "the type of the step's parameter hides the model here.";
    refuse("version_unknown", hidden, `${problem} Annotate it as ${model} ${from}, or not at all.`);
  }
  return plan;
}

/** The path to a nested model that a looser type for the parameter would let through unseen. */
function hiddenModel(
  actual: Shape,
  declared: Shape,
  catalog: Catalog,
  path = "",
  seen = new Set<Shape>(),
): string | undefined {
  // A parameter that is `any` makes the result `any`, and one that is `unknown` cannot be spread.
  if (actual === declared || seen.has(actual) || (!path && declared.kind === "unknown")) return;
  seen.add(actual);
  for (const member of membersOf(actual).filter(isContainer)) {
    const options = targetsFor(member, declared, catalog);
    if (options.includes(member)) continue;
    const [option] = options;
    if (path && member.brand && option?.brand) continue;
    if (!option || (path && member.brand)) {
      const held = [...reachable(member)].find(([shape]) => brandOf(shape));
      if (held) return path + held[1];
      continue;
    }
    for (const [segment, child, view] of alignedChildren(member, option)) {
      const hidden = hiddenModel(child, view, catalog, path + segment, seen);
      if (hidden !== undefined) return hidden;
    }
  }
  return undefined;
}
