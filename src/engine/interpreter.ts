import type { Layout, LeafLayout, Run } from "../types/compiled.js";
import { enterContainer, hasKind } from "./containers.js";
import {
  MAX_ISSUES,
  report,
  type Outcome,
  type Pass,
  type Place,
  type Purpose,
  type Schema,
} from "./pass.js";
import { isObject } from "./values.js";

export type { Outcome, Purpose };

/**
 * Handles what generated code declines: invalid data above all. It follows the layouts, builds a
 * copy in the form that `purpose` asks for, and lists what is wrong.
 */
export function interpret(
  scope: Schema,
  layout: Layout,
  value: unknown,
  purpose: Purpose,
  run: Run,
): Outcome {
  scope.resetCache?.();
  return traverse({ scope, purpose, run, trials: new Map() }, (pass, put) =>
    visit(pass, { layout, value, at: undefined, depth: 0, put }),
  );
}

export function traverse(
  { scope, purpose, run, trials }: Pick<Pass, "scope" | "purpose" | "run" | "trials">,
  begin: (pass: Pass, put: Place["put"]) => void,
): Outcome {
  const pass: Pass = {
    scope,
    purpose,
    run,
    trials,
    todo: [],
    value: undefined,
    pendingRepairs: 0,
    issues: [],
    faults: 0,
    foreignValues: 0,
    repairs: [],
    upgrades: [],
    undeclaredKeys: 0,
  };
  begin(pass, (value) => (pass.value = value));
  for (
    let next;
    (pass.faults < MAX_ISSUES || pass.pendingRepairs > 0) && (next = pass.todo.pop());
  ) {
    if (typeof next === "function") next();
    else visit(pass, next);
  }
  return pass;
}

export function visit(pass: Pass, place: Place): void {
  const { layout, value } = place;
  const { layouts, needsDecoding, features } = pass.scope;
  // A recursive type is not checked here: that would check its depths again at every level.
  if (!needsDecoding && pass.purpose !== "store" && !layout.recursive && isValid(place)) {
    return place.put(value);
  }
  const members = layout.kind === "union" ? layout.members.map((id) => layouts[id]!) : [layout];
  if (pass.scope.json && features.convertJson!(pass, place, members)) return;
  const leaves = members.filter(isLeaf);
  if (features.convertDate?.(pass, place, leaves)) return;
  if (leaves.some((leaf) => leaf.is(value, 0))) return place.put(value);
  if (pass.scope.repairModel?.(pass, place, members)) return;
  if (!isObject(value)) return report(pass, place, layout.expected);

  const containers = members.filter((member) => !isLeaf(member));
  const [only] = containers;
  if (features.chooseMember) features.chooseMember(pass, place, containers);
  else if (only && hasKind(only, value)) enterContainer(pass, { ...place, layout: only });
  else report(pass, place, layout.expected);
}

function isValid({ layout, value, depth }: Place): boolean {
  try {
    return layout.is(value, depth);
  } catch {
    return false;
  }
}

export function isLeaf(layout: Layout): layout is LeafLayout {
  return !["object", "list", "map", "set"].includes(layout.kind);
}
