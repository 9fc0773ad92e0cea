import type { Layout, Run } from "../types/compiled.js";
import { candidatesFor, type Candidate } from "./candidates.js";
import { traverse } from "./interpreter.js";
import { enterContainer } from "./containers.js";
import { isForeign, narrow, reportMisplaced, reportNoMember } from "./narrowing.js";
import { pathOf, report, type Outcome, type Pass, type Place } from "./pass.js";
import { deepEqual } from "./values.js";

/** Enters an object as the one of `containers` that it is, or as an older version of one. */
export function chooseMember(pass: Pass, place: Place, containers: Layout[]): void {
  const { named, viable, misplaced } = narrow(pass, place, candidatesFor(pass, place, containers));
  if (viable.length === 0) {
    return misplaced ? reportMisplaced(pass, place, misplaced) : reportNoMember(pass, place, named);
  }
  if (misplaced && isForeign(pass, place, misplaced)) {
    // It may yet be valid as a catch-all member. If it is not, its version is the likelier fault.
    const { faults } = pass;
    pass.todo.push(() => {
      if (pass.faults > faults) reportMisplaced(pass, place, misplaced);
    });
  }
  if (viable.length === 1) enter(pass, place, viable[0]!);
  else tryEach(pass, place, viable);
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

/** Takes the member that the value fits with the fewest repairs, then the fewest undeclared keys. */
function tryEach(pass: Pass, place: Place, candidates: Candidate[]): void {
  const tried = pass.trials.get(place.value) ?? new Map<Layout, Outcome | undefined>();
  pass.trials.set(place.value, tried);
  if (!tried.has(place.layout)) tried.set(place.layout, bestOf(pass, place, candidates));

  const best = tried.get(place.layout);
  if (!best) return report(pass, place, `exactly one of ${place.layout.expected}`);
  for (const issue of best.issues) pass.issues.push(issue);
  for (const repair of best.repairs) pass.repairs.push(repair);
  for (const stage of best.upgrades) pass.upgrades.push(stage);
  if (best.upgrades.length > 0) pass.upgrades.push(() => place.put(best.value));
  pass.faults += best.faults;
  pass.foreignValues += best.foreignValues;
  pass.undeclaredKeys += best.undeclaredKeys;
  if (best.unknownVersion) pass.unknownVersion ??= best.unknownVersion;
  place.put(best.value);
}

function bestOf(pass: Pass, place: Place, candidates: Candidate[]): Outcome | undefined {
  const compare = (a: Outcome, b: Outcome): number =>
    a.faults - b.faults ||
    declaredRepairs(a) - declaredRepairs(b) ||
    a.undeclaredKeys - b.undeclaredKeys ||
    Math.sign(a.upgrades.length) - Math.sign(b.upgrades.length);
  const [best, ...others] = candidates
    .map((candidate) => traverse(pass, (trial, put) => enter(trial, { ...place, put }, candidate)))
    .sort(compare) as [Outcome, ...Outcome[]];

  const foreign = others.find(({ foreignValues }) => foreignValues > 0);
  if (foreign && best.foreignValues === 0 && best.faults + declaredRepairs(best) > 0)
    return foreign;

  // A tie matters only if the members would make different things of the value.
  const differs = (other: Outcome): boolean =>
    compare(best, other) === 0 && (best.upgrades.length > 0 || !deepEqual(best.value, other.value));
  return best.faults === 0 && others.some(differs) ? undefined : best;
}

function declaredRepairs({ repairs }: Outcome): number {
  return repairs.filter(({ kind }) => kind !== "date_precision").length;
}
