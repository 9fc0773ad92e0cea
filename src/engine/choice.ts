import type { Layout, Run } from "../types/compiled.js";
import { candidatesFor, narrow, type Candidate } from "./candidates.js";
import { traverse } from "./interpreter.js";
import { enterContainer } from "./containers.js";
import { pathOf, report, type Outcome, type Pass, type Place } from "./pass.js";
import { deepEqual } from "./values.js";

/** Enters an object as the one of `containers` that it is, or as an older version of one. */
export function chooseMember(pass: Pass, place: Place, containers: Layout[]): void {
  const candidates = narrow(pass, place, candidatesFor(pass, place, containers));
  if (candidates.length === 1) enter(pass, place, candidates[0]!);
  else if (candidates.length > 1) tryEach(pass, place, candidates);
}

function enter(pass: Pass, place: Place, { layout, hops }: Candidate): void {
  if (!hops) return enterContainer(pass, { ...place, layout });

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
  enterContainer(pass, { ...place, layout, put });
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
  pass.undeclaredKeys += best.undeclaredKeys;
  if (best.unknownVersion) pass.unknownVersion ??= best.unknownVersion;
  place.put(best.value);
}

function bestOf(pass: Pass, place: Place, candidates: Candidate[]): Outcome | undefined {
  const compare = (a: Outcome, b: Outcome): number =>
    a.issues.length - b.issues.length ||
    a.undeclaredKeys - b.undeclaredKeys ||
    Math.sign(a.upgrades.length) - Math.sign(b.upgrades.length);
  const [best, ...others] = candidates
    .map((candidate) => traverse(pass, (trial, put) => enter(trial, { ...place, put }, candidate)))
    .sort(compare) as [Outcome, ...Outcome[]];

  // A tie matters only if the members would make different things of the value.
  const differs = (other: Outcome): boolean =>
    compare(best, other) === 0 && (best.upgrades.length > 0 || !deepEqual(best.value, other.value));
  return best.issues.length === 0 && others.some(differs) ? undefined : best;
}
