import type { Layout, LeafLayout, Run } from "../compiled.js";
import { candidatesFor, narrow, type Candidate } from "./candidates.js";
import { enterContainer } from "./containers.js";
import { MAX_DEPTH, tooDeep } from "./failures.js";
import {
  MAX_ISSUES,
  decodes,
  pathOf,
  report,
  type Outcome,
  type Pass,
  type Place,
  type Purpose,
} from "./pass.js";
import type { Scope } from "./scope.js";
import { isObject, same } from "./values.js";

export type { Outcome, Purpose };

/**
 * The slow pass, for data that fails its generated check or must be reshaped. It follows the
 * layouts, builds a copy in the form that `purpose` asks for, and lists what is wrong.
 */
export function conform(
  scope: Scope,
  layout: Layout,
  value: unknown,
  purpose: Purpose,
  run: Run,
): Outcome {
  try {
    return traverse({ scope, purpose, run, trials: new Map() }, (pass, put) =>
      visit(pass, { layout, value, at: undefined, depth: 0, put }),
    );
  } finally {
    scope.forget?.();
  }
}

function traverse(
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
    issues: [],
    upgrades: [],
    strays: 0,
  };
  begin(pass, (value) => (pass.value = value));
  for (let next; pass.issues.length < MAX_ISSUES && (next = pass.todo.pop());) {
    if (typeof next === "function") next();
    else visit(pass, next);
  }
  return pass;
}

function visit(pass: Pass, place: Place): void {
  const { layout, value } = place;
  const { layouts, checksSuffice } = pass.scope;
  // A recursive type is not checked here: that would check its depths again at every level.
  if (checksSuffice && pass.purpose !== "store" && !layout.recursive && isValid(place)) {
    return place.put(value);
  }
  const members = layout.kind === "union" ? layout.members.map((id) => layouts[id]!) : [layout];
  const leaves = members.filter(isLeaf);
  const leaf = leaves.find((member) => member.is(value, 0));
  if (leaf) {
    const encodes = pass.purpose === "store" && leaf.kind === "date";
    return place.put(encodes ? (value as Date).toISOString() : value);
  }
  if (typeof value === "string" && decodes(pass) && leaves.some(({ kind }) => kind === "date")) {
    const date = new Date(value);
    if (date.toJSON() === value) return place.put(date);
  }
  if (!isObject(value)) return report(pass, place, layout.expected);

  const containers = members.filter((member) => !isLeaf(member));
  const candidates = narrow(pass, place, candidatesFor(pass, place, containers));
  if (candidates.length === 1) enter(pass, place, candidates[0]!);
  else if (candidates.length > 1) tryEach(pass, place, candidates);
}

function isValid({ layout, value, depth }: Place): boolean {
  try {
    return layout.is(value, depth);
  } catch {
    return false;
  }
}

function isLeaf(layout: Layout): layout is LeafLayout {
  return !["object", "list", "map", "set"].includes(layout.kind);
}

function enter(pass: Pass, place: Place, { layout, hops }: Candidate): void {
  const depth = place.depth + (layout.counted ?? 0);
  if (depth > MAX_DEPTH) throw tooDeep(pass.run, pathOf(place.at));
  if (!hops) return enterContainer(pass, { ...place, layout, depth });

  // An older child. Its stages are listed after those of the children inside it.
  let older: unknown;
  pass.todo.push(() => {
    const path = pathOf(place.at);
    const begin = (_: unknown, run: Run): unknown => ((run.path = [...path]), older);
    pass.upgrades.push(begin);
    for (const hop of hops) pass.upgrades.push((value, run) => hop(value, run, path.length));
    pass.upgrades.push(place.put);
  });
  const put = (value: unknown): void => place.put((older = value));
  enterContainer(pass, { ...place, layout, depth, put });
}

/** Takes the member that the value fits with the fewest undeclared keys. */
function tryEach(pass: Pass, place: Place, candidates: Candidate[]): void {
  const tried = pass.trials.get(place.value) ?? new Map<Layout, Outcome | undefined>();
  pass.trials.set(place.value, tried);
  if (!tried.has(place.layout)) tried.set(place.layout, bestOf(pass, place, candidates));

  const best = tried.get(place.layout);
  if (!best) return report(pass, place, `exactly one of ${place.layout.expected}`);
  for (const issue of best.issues) pass.issues.push(issue);
  for (const stage of best.upgrades) pass.upgrades.push(stage);
  if (best.upgrades.length > 0) pass.upgrades.push(() => place.put(best.value));
  pass.strays += best.strays;
  if (best.undeclared) pass.undeclared ??= best.undeclared;
  place.put(best.value);
}

function bestOf(pass: Pass, place: Place, candidates: Candidate[]): Outcome | undefined {
  const compare = (a: Outcome, b: Outcome): number =>
    a.issues.length - b.issues.length ||
    a.strays - b.strays ||
    Math.sign(a.upgrades.length) - Math.sign(b.upgrades.length);
  const [best, ...others] = candidates
    .map((candidate) => traverse(pass, (trial, put) => enter(trial, { ...place, put }, candidate)))
    .sort(compare) as [Outcome, ...Outcome[]];

  // A tie matters only if the members would make different things of the value.
  const differs = (other: Outcome): boolean =>
    compare(best, other) === 0 && (best.upgrades.length > 0 || !same(best.value, other.value));
  return best.issues.length === 0 && others.some(differs) ? undefined : best;
}
