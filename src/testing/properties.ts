import type { Run } from "../types/compiled.js";
import { validateAs } from "../engine/validation.js";
import { asMigrationError, formatPath } from "../engine/failures.js";
import type { Internals } from "../engine/methods.js";
import type { MigrationError } from "../types/error.js";
import { findRoute } from "../engine/route.js";
import type { MigrationResult } from "../types/migrator.js";
import { copyOf } from "./copy.js";
import { differenceOf } from "./difference.js";
import { describeDifference, describeError, show } from "./report.js";
import type { Task } from "./task.js";
import type { CheckFailure } from "./types.js";

/** One step of one model, and the context to run it in. */
export interface Step extends Internals {
  readonly from: string;
  readonly to: string;
  readonly context: unknown;
}

export interface Finding {
  readonly failure: CheckFailure;
  /** The step to blame: a nested one if the error names it, else that of the failure. */
  readonly failedStep: string;
}

/** Something that must hold for all data of one version. */
export interface Property {
  readonly version: string;
  readonly test: (input: unknown) => Task<TestOutcome>;
}

type TestOutcome =
  { readonly finding: Finding } | { finding?: undefined; readonly output: unknown };

export function nameOf({ model, from, to }: Pick<MigrationError, "model" | "from" | "to">): string {
  return `${model} ${from} -> ${to}`;
}

/** The step returns valid output, and leaves its input alone. */
export function validOutput(step: Step): Property {
  return { version: step.from, test: (input) => checkStep(step, input) };
}

/** A shortcut gives what its chain gives. Other steps have no such property. */
export function shortcutMatchesChain(step: Step): Property | undefined {
  const { model, from, to } = step;
  const exists = (a: string, b: string): boolean =>
    model.compiled.hops.some((hop) => hop[0] === a && hop[1] === b) && !(a === from && b === to);
  const isSingle = (a: string, b: string): boolean =>
    exists(a, b) && Math.abs(model.versions.indexOf(a) - model.versions.indexOf(b)) === 1;
  // Downgrades are optional, so the only chain may itself have a shortcut in it.
  const chain =
    findRoute(model.versions, isSingle, from, to) ?? findRoute(model.versions, exists, from, to);
  if (!chain) return undefined;

  function* test(input: unknown): Task<TestOutcome> {
    const long = yield* runChain(step, chain!, input);
    if (long.finding) return long;
    const short = yield* checkStep(step, input);
    if (short.finding) return short;
    const difference = differenceOf(long.output, short.output);
    if (!difference) return short;
    const problem = `differs from ${chain!.join(" -> ")} ${describeDifference(difference)}.`;
    return failed(step, input, problem, { code: "shortcut_mismatch", path: difference.path });
  }
  return { version: from, test };
}

/** A downgrade undoes the upgrade. The other way round it need not: it may drop what is new. */
export function roundTrip(step: Step): Property | undefined {
  const { model, from, to } = step;
  if (model.versions.indexOf(from) < model.versions.indexOf(to)) return undefined;
  const trip = [...model.route(to, from, runOf(step)).versions, to];

  function* test(input: unknown): Task<TestOutcome> {
    const back = yield* runChain(step, trip, input);
    const difference = !back.finding && differenceOf(input, back.output);
    if (!difference) return back;
    const problem = `the trip ${trip.join(" -> ")} changed the data ${describeDifference(difference)}.`;
    return failed(step, input, problem, { code: "round_trip_mismatch", path: difference.path });
  }
  return { version: to, test };
}

function* runChain(step: Step, versions: readonly string[], input: unknown): Task<TestOutcome> {
  let output = input;
  for (const [index, to] of versions.slice(1).entries()) {
    const outcome = yield* checkStep({ ...step, from: versions[index]!, to }, output);
    if (outcome.finding) return outcome;
    output = outcome.output;
  }
  return { output };
}

/**
 * Runs the step twice. Frozen input catches a write that happens to change nothing. Unfrozen input
 * catches what freezing misses: a `Map`, a `Set`, a `Date`, sloppy mode, a caught error.
 */
function* checkStep(step: Step, input: unknown): Task<TestOutcome> {
  const writable = copyOf(input);
  const unfrozen = yield* runStep(step, writable);
  const frozen = yield* runStep(step, copyOf(input, { frozen: true }));

  const change = differenceOf(input, writable);
  const frozenWriteError = !frozen.ok && isTypeError(frozen.error.cause) ? frozen.error : undefined;
  if (change) {
    const { path, expected, actual } = change;
    const problem = `changed its input at ${formatPath(path)}, from ${show(expected)} to ${show(actual)}.`;
    return failed(step, input, problem, { code: "input_mutated", path }, frozenWriteError);
  }
  if (unfrozen.ok && frozenWriteError) {
    const problem = `wrote to its input (${(frozenWriteError.cause as Error).message}).`;
    return failed(
      step,
      input,
      problem,
      { code: "input_mutated", path: frozenWriteError.path },
      frozenWriteError,
    );
  }

  const result = unfrozen.ok ? frozen : unfrozen;
  if (result.ok) return { output: result.value };
  const { error } = result;
  const code = error.code === "step_failed" ? error.code : "invalid_output";
  const own = `${nameOf(runOf(step))}: `;
  const text = describeError(error);
  const problem = text.startsWith(own) ? text.slice(own.length) : text;
  return failed(step, input, problem, { code, path: error.path }, error);
}

/** Calls the hop itself: `migrate` may hand the step a copy, or run fused code in its place. */
function* runStep(step: Step, input: unknown): Task<MigrationResult<unknown>> {
  const { scope, model, from, to } = step;
  const run = runOf(step);
  const [, , hop] = model.compiled.hops.find((each) => each[0] === from && each[1] === to)!;
  try {
    const output = yield hop(input, run, 0);
    return { ok: true, value: validateAs(scope, model, output, "output", run).value };
  } catch (error) {
    return { ok: false, error: asMigrationError(error, run) };
  }
}

function runOf({ model, from, to, context }: Step): Run {
  return { model: model.name, from, to, context, path: [] };
}

/** Compares the name, since a test runner may have several realms. */
function isTypeError(cause: unknown): boolean {
  return (cause as Error | null | undefined)?.name === "TypeError";
}

function failed(
  { model, from, to }: Step,
  input: unknown,
  problem: string,
  details: Pick<CheckFailure, "code" | "path">,
  error?: MigrationError,
): TestOutcome {
  const subject = { model: model.name, from, to };
  const message = `${nameOf(subject)}: ${problem}\nInput: ${show(input)}`;
  const failure = { ...details, ...subject, message, input, ...(error && { error }) };
  return { finding: { failure, failedStep: nameOf(error ?? subject) } };
}
