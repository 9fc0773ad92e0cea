/** Knows the old children of a step's input by their identity. */
import { failure, formatPath } from "../engine/failures.js";
import type { BoundStep } from "../engine/step-results.js";
import { passesCheck } from "../engine/validation.js";
import { deepEqual } from "../engine/values.js";
import type { Run } from "../types/compiled.js";
import type { MigrationError } from "../types/error.js";
import { containersIn, type Found } from "./containers.js";

/** A model in a step's input, and its twin in the caller's data, which the step cannot change. */
type Child = readonly [found: Found, twin: unknown];

export function noteOriginals(step: BoundStep, value: unknown, given: unknown, run: Run): Child[] {
  const originals = (run.originals ??= new Map<string, Map<unknown, unknown>>());
  run.stepped ??= new Set();
  const all = containersIn(step, step.step.from, value);
  const twins = value === given ? all : containersIn(step, step.step.from, given);
  const children = all
    .map((found, i): Child => [found, twins[i]?.value])
    .filter(([{ layout }]) => layout.model);
  for (const [{ value, layout }, twin] of children) {
    const key = layout.model!.join("@");
    originals.set(key, (originals.get(key) ?? new Map<unknown, unknown>()).set(value, twin));
  }
  return children;
}

/** Throws if code that could not be followed has changed or replaced a child, so that its version is in doubt. */
export function checkUnchanged(
  bound: BoundStep,
  children: readonly Child[],
  run: Run,
  length: number,
): void {
  const { step, scope } = bound;
  const before = children.filter(([{ holder }]) => holder);
  const known = new Set(before.map(([{ value }]) => value));
  const added = containersIn(bound, step.from, children[0]?.[0].value).filter(
    ({ value, layout, holder }) => layout.model && holder && !known.has(value),
  );
  const changed = [
    ...before.flatMap(([found, twin]) => (deepEqual(found.value, twin) ? [] : found)),
    ...added.filter(({ value }) => !before.some(([, twin]) => deepEqual(value, twin))),
  ];
  for (const found of changed) {
    const [name, version] = found.layout.model!;
    const { versions } = scope().models.get(name)!.compiled;
    if (
      !versions.some(
        (other) => other.version !== version && passesCheck(scope(), other, found.value),
      )
    )
      continue;
    const path = [...run.path.slice(0, length), ...pathOf(found)];
    const problem =
      `a function that the step called has changed the ${name} at ${formatPath(path)} in place, so ` +
      'its version is unknown; give that function a copy, and say which version that is with "as"';
    throw failure("invalid_output", step, problem, { path });
  }
}

export function isOriginal(run: Run, value: unknown, model: string, version: string): boolean {
  return run.originals!.get(`${model}@${version}`)?.has(value) === true;
}

/**
 * The guard behind the analysis. It throws if the result holds an old child, unchanged, in the place
 * of another version, unless migrating that child would change nothing.
 */
export function checkMigrated(step: BoundStep, result: unknown, run: Run, length: number): unknown {
  const { models, async } = step.scope();
  const suspects = containersIn(step, step.step.to, result).flatMap((found) => {
    const { value, layout, holder } = found;
    if (!layout.model || !holder || run.stepped!.has(value)) return [];
    const [name, wanted] = layout.model;
    const model = models.get(name)!;
    const twinAt = (version: string): unknown =>
      run.originals!.get(`${name}@${version}`)?.get(value);
    const from = model.versions.find(twinAt);
    if (from === undefined || twinAt(wanted) || !deepEqual(value, twinAt(from))) return [];

    const path = [...run.path.slice(0, length), ...pathOf(found)];
    const own: Run = { model: name, from, to: wanted, context: run.context, path: [...path] };
    const problem =
      `the step returned an unmigrated ${name} ${from} at ${formatPath(path)}, where ${wanted} ` +
      "belongs; pass the old value on with plain code, such as a spread, and with no cast";
    const error = (): MigrationError => failure("invalid_output", step.step, problem, { path });
    return { value, hops: model.route(from, wanted, own).hops, own, length: path.length, error };
  });

  function* examine(): Generator<unknown, void, unknown> {
    for (const { value, hops, own, length, error } of suspects) {
      let migrated: unknown = value;
      for (const hop of hops) migrated = yield hop(migrated, own, length);
      if (!deepEqual(migrated, value)) throw error();
    }
  }
  const steps = examine();
  const next = (given?: unknown): unknown => {
    for (let state = steps.next(given); !state.done; state = steps.next(state.value)) {
      if (async) return (state.value as Promise<unknown>).then(next);
    }
    return undefined;
  };
  return next();
}

function pathOf({ key, holder }: Found): (string | number)[] {
  return holder ? [...pathOf(holder), key!] : [];
}
