import { formatPath } from "../engine/failures.js";
import type { Internals } from "../engine/methods.js";
import { createInputs, type Inputs } from "./generate/index.js";
import { internalsOf } from "./internals.js";
import {
  shortcutMatchesChain,
  nameOf,
  roundTrip,
  validOutput,
  type Finding,
  type Property,
} from "./properties.js";
import { complexityOf, resultOf } from "./report.js";
import { shrink } from "./shrink.js";
import { runTask, type Task } from "./task.js";
import type {
  CheckFailure,
  CheckOptions,
  CheckResult,
  CheckedStep,
  ContextOption,
  Outcome,
  SomeModel,
} from "./types.js";

type Arguments<Context> =
  Partial<Context> extends Context
    ? [options?: CheckOptions & Context]
    : [options: CheckOptions & Context];

interface Settings extends CheckOptions {
  readonly seed: number;
  readonly runs: number;
  readonly context?: unknown;
}

/** A failing input, with what is needed to shrink it. */
interface Counterexample {
  readonly finding: Finding;
  readonly property: Property;
  readonly input: unknown;
  readonly isValid: Inputs["isValid"];
}

/**
 * Runs every step on data generated from its types, and reports those that throw, change their
 * input or give invalid output.
 *
 * ```ts
 * checkMigrations(migrator).assertAllPassed();
 * ```
 */
export function checkMigrations<Models extends Record<keyof Models, SomeModel>>(
  migrator: Models,
  ...options: Arguments<ContextOption<Models[keyof Models]>>
): Outcome<Models[keyof Models], CheckResult>;
export function checkMigrations(
  migrator: object,
  options: Partial<Settings> = {},
): CheckResult | Promise<CheckResult> {
  const usage = "checkMigrations takes a migrator, or some of its models: { User: migrator.User }.";
  const models = Object.values(migrator ?? {}).map((model) => internalsOf(model, usage));
  if (models.length === 0) throw new TypeError(usage);
  const { seed = Math.floor(Math.random() * 2 ** 31), runs = 100 } = options;
  if (!Number.isSafeInteger(seed)) throw new TypeError("seed must be an integer.");
  if (!Number.isSafeInteger(runs) || runs < 0) {
    throw new TypeError("runs must be an integer, 0 or more.");
  }
  const async = models.some(({ scope }) => scope.async);
  return runTask(check(models, { ...options, seed, runs }), async);
}

function* check(models: Internals[], settings: Settings): Task<CheckResult> {
  const { seed, context, shortcuts, roundTrips } = settings;
  const inputsOf = createInputs(settings);
  const gaps: CheckFailure[] = [];
  const steps: CheckedStep[] = [];
  const counterexamples = new Map<string, Counterexample>();

  for (const { scope, model } of models) {
    const inputs = new Map(
      model.compiled.versions.map(({ version, layout }) => [version, inputsOf(scope, layout)]),
    );
    for (const [version, each] of inputs) gaps.push(...gapsIn(model.name, version, each));

    for (const [from, to] of model.compiled.hops) {
      const step = { scope, model, from, to, context };
      const properties = [
        validOutput(step),
        shortcuts && shortcutMatchesChain(step),
        roundTrips && roundTrip(step),
      ];
      for (const property of properties) {
        if (property)
          yield* findCounterexamples(property, inputs.get(property.version)!, counterexamples);
      }
      steps.push({ model: model.name, from, to, inputs: inputs.get(from)!.values().length });
    }
  }

  const stepFailures: CheckFailure[] = [];
  for (const counterexample of counterexamples.values())
    stepFailures.push(yield* shrinkFailure(counterexample));
  // A nested model's failure may show in its parents too. List the smallest input first.
  stepFailures.sort((a, b) => complexityOf(a.input) - complexityOf(b.input));

  const failures = [...stepFailures, ...gaps];
  const count = failures.length === 1 ? "1 failure" : `${failures.length} failures`;
  const heading = `checkMigrations found ${count} with { seed: ${seed}, runs: ${settings.runs} }:`;
  return { ...resultOf(heading, failures), seed, steps };
}

/** Keeps one counterexample per step and failure code, preferring one from the step's own test. */
function* findCounterexamples(
  property: Property,
  inputs: Inputs,
  counterexamples: Map<string, Counterexample>,
): Task<void> {
  for (const input of inputs.values()) {
    const { finding } = yield* property.test(input);
    if (!finding) continue;
    const known = counterexamples.get(kindOf(finding));
    if (!known || (isDirect(finding) && !isDirect(known.finding))) {
      counterexamples.set(kindOf(finding), { finding, property, input, isValid: inputs.isValid });
    }
  }
}

function kindOf({ failure, failedStep }: Finding): string {
  return `${failedStep} ${failure.code}`;
}

function isDirect({ failure, failedStep }: Finding): boolean {
  return nameOf(failure) === failedStep;
}

function* shrinkFailure({ finding, property, input, isValid }: Counterexample): Task<CheckFailure> {
  let { failure } = finding;
  yield* shrink(input, isValid, function* (candidate) {
    const { finding: again } = yield* property.test(candidate);
    if (!again || kindOf(again) !== kindOf(finding)) return false;
    failure = again.failure;
    return true;
  });
  return failure;
}

function gapsIn(model: string, version: string, { gaps }: Inputs): CheckFailure[] {
  return gaps.map(({ path, expected }) => ({
    code: "cannot_generate",
    model,
    from: version,
    to: version,
    path,
    message:
      `${model} ${version}: cannot generate ${expected} at ${formatPath(path)}. ` +
      'If that type has a valid value, pass one in "samples".',
  }));
}
