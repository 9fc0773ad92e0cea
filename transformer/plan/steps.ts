import type { DeclaredStep, StepSignature } from "../ir/definition.js";
import { diagnostic, stepName, type Diagnostic } from "../ir/diagnostics.js";
import type { StepFlow } from "../ir/flow.js";
import type { Catalog, StepPlan, VersionField, Walk } from "../ir/plan.js";
import { originOf, reachable, type Brand, type Shape } from "../ir/shapes.js";
import { planChoices } from "./choices.js";
import { wrongFrom } from "./proof/messages.js";
import type { Finding } from "./proof/findings.js";
import { Prover } from "./proof/index.js";
import { allWalks, prune } from "./prune.js";
import { planResultCheck } from "./result-checks.js";
import { stamped, stampsFor } from "./stamps.js";
import { WalkPlanner, type Refuse } from "./walks.js";

export interface KnownStep extends DeclaredStep {
  readonly from: string;
  readonly to: string;
}

export interface StepContext {
  readonly catalog: Catalog;
  readonly versionFields: readonly VersionField[];
  readonly strict: boolean;
  /** The name of a version's type. */
  readonly nameOf: (brand: Brand) => string;
  readonly report: (diagnostic: Diagnostic) => void;
}

/** These spoil no walk: the value only has a key too many. */
const STRAY_KEYS: readonly Finding["code"][] = ["left_behind", "unknown_key"];

export function planStep(
  step: KnownStep,
  signature: StepSignature,
  flow: StepFlow,
  context: StepContext,
): StepPlan {
  const { catalog, strict, nameOf } = context;
  const { model, from, to } = step;
  const source = catalog.shapeOf({ model, version: from })!;
  const target = catalog.shapeOf({ model, version: to })!;
  const stamps = stampsFor(context.versionFields, source, target);
  const report = ({ code, path, message, site = step.site, level }: Finding): void =>
    context.report({ ...diagnostic(code, site, stepName(step), path, message), level });
  const plan = (result: Shape): Planned =>
    planWalk(result, target, { model, version: to }, catalog);

  // A step that the checker's types account for built before versions were proven, so what is
  // found in it is a warning unless `strict` is set, and those types give the walk to fall back on.
  const returns = stamped(signature.returns ?? source, stamps);
  const typed = plan(returns);
  const written = signature.written.filter((shape) => shape !== signature.returns);
  const strays = written
    .flatMap((shape) => plan(stamped(shape, stamps)).findings)
    .filter(({ code }) => STRAY_KEYS.includes(code));
  const isLenient = !strict && typed.findings.length + strays.length === 0;

  let isRefused = false;
  const prover = new Prover({
    catalog,
    model,
    nameOf,
    isLenient,
    mergesInLibrary: flow.mergesInLibrary,
    written: stamps.flatMap(({ path }) => (path.length === 1 ? path : [])),
    report(finding) {
      isRefused ||= finding.level === undefined;
      report(finding);
    },
  });
  const result = prover.proveResult(stamped(flow.result, stamps), returns, target);
  const proven = plan(result);
  for (const finding of proven.findings) {
    // After a refusal the versions are guesses, and would only give confusing errors.
    if (!isRefused || STRAY_KEYS.includes(finding.code)) {
      report({ ...finding, level: isLenient ? "strict" : undefined });
    }
  }
  for (const { site, actual, from, isMixed } of flow.wrongFroms) {
    report({ code: "wrong_version", path: "", message: wrongFrom(actual, from, isMixed), site });
  }

  const isPlanned = proven.findings.every(({ code }) => STRAY_KEYS.includes(code));
  return {
    from,
    to,
    source,
    target,
    pure: step.pure,
    mayUseModels: step.mayUseModels,
    walk: isPlanned ? proven.walk : typed.walk,
    stamps,
    copiesInput: flow.mayMutate,
    collisions: flow.collisions,
    isGuarded: prover.needsGuard || !isPlanned,
    isWatched: flow.isTrusted && proven.walk !== undefined,
    check: strict ? planResultCheck(result, target, catalog) : undefined,
    mayAddKeys: proven.findings.length > 0 || hasUnseenPart(flow.result),
    reads: flow.reads,
  };
}

function hasUnseenPart(result: Shape): boolean {
  const parts = reachable(
    result,
    (shape) => shape.kind === "union" || originOf(shape) !== undefined,
  );
  return [...parts.keys()].some((shape) => originOf(shape)?.kind === "unseen");
}

interface Planned {
  readonly walk: Walk | undefined;
  readonly findings: readonly Finding[];
}

/** Believes the brands in `result`. */
function planWalk(result: Shape, target: Shape, goal: Brand, catalog: Catalog): Planned {
  const findings: Finding[] = [];
  const refuse: Refuse = (code, path, message, site) =>
    void findings.push({ code, path, message, site });
  const planner = new WalkPlanner(catalog, goal, refuse);
  const walk = prune(planner.plan(result, target, "", true));
  for (const each of allWalks(walk)) {
    if (each.kind === "union") planChoices(each, planner.unions.get(each)!, catalog, refuse);
  }
  return { walk, findings };
}
