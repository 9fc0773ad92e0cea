/** Applies the option `checks` to the versions between the two ends of a route. */
import type { Hop, Layout, LayoutId, Run } from "../types/compiled.js";
import { ruleFor, type Rules } from "./model-checks.js";
import type { Scope } from "./scope.js";
import { validateMade } from "./step-results.js";
import type { StepName } from "./steps.js";

type WithChecks = (name: StepName, step: Hop, getScope: () => Scope) => Hop;

/**
 * A step's result has its type only once its children have been migrated too. So it is checked as
 * the next step takes it, and blames the step that ran last at that place.
 */
export function createMiddleChecks(rules: Rules): WithChecks {
  /** By the length of its path, the last step on the way to the current value. */
  const lastSteps = new WeakMap<Run, (StepName | undefined)[]>();

  return (name, step, getScope) => {
    const { model, from } = name;
    let isChecked: boolean | undefined;
    return (input, run, length) => {
      const steps = lastSteps.get(run) ?? [];
      const last = steps[length];
      const continues = last?.model === model && last.to === from;
      // Older children are brought up before their parent's first step.
      const mayHoldUpgraded = steps.length > length + 1;
      // The children are checked with their parent, and not again at each level.
      steps.length = length;
      steps[length] = name;
      lastSteps.set(run, steps);

      if (continues || mayHoldUpgraded) {
        const scope = getScope();
        isChecked ??= hasRule(rules, scope, scope.models.get(model)!.version(from, run).layout);
        const culprit = continues ? last : { model: run.model, from: run.from!, to: run.to };
        if (isChecked)
          validateMade(scope, culprit, input, [model, from], run.path.slice(0, length));
      }
      return step(input, run, length);
    };
  };
}

/** Whether a type is, or holds at any depth, a version that has a check. */
function hasRule(rules: Rules, { layouts }: Scope, root: LayoutId): boolean {
  const ids = new Set([root]);
  for (const id of ids) {
    const layout = layouts[id]!;
    if (layout.model && ruleFor(rules, ...layout.model)) return true;
    for (const child of typesIn(layout)) ids.add(child);
  }
  return false;
}

function typesIn(layout: Layout): readonly LayoutId[] {
  switch (layout.kind) {
    case "object":
      return [...layout.fields, ...(layout.indexes ?? [])].map(([, type]) => type);
    case "list":
      return [layout.head, layout.rest, layout.tail].flatMap((types) => types ?? []);
    case "map":
      return [layout.key, layout.value];
    case "set":
      return [layout.element];
    case "union":
      return layout.members;
    default:
      return [];
  }
}
