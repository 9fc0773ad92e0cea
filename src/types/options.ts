import type { Path } from "./error.js";
import type { CompiledFor } from "./generated.js";
import type { Repair } from "./repair.js";
import type { At, ByName, SemverOf } from "./version.js";

export interface MigratorOptions<Models, Context = undefined> {
  readonly hooks?: Hooks<Context> | readonly Hooks<Context>[] | undefined;
  /** By default, `"keep"`. */
  readonly unknownKeys?: UnknownKeys | undefined;
  /**
   * Per model, a function that gives the version of an object that is not yet validated, nested
   * ones included. Where it returns `undefined`, the model's version fields decide.
   */
  readonly detect?: {
    readonly [Name in keyof ByName<Models>]?: (
      data: Readonly<Record<string, unknown>>,
    ) => SemverOf<ByName<Models>[Name]> | undefined;
  };
  /**
   * Per model, a function that gets a copy of each invalid stored value, nested ones included. What
   * it returns is validated in the value's place.
   */
  readonly repair?: {
    readonly [Name in keyof ByName<Models>]?: (
      data: unknown,
      version: SemverOf<ByName<Models>[Name]>,
    ) => unknown;
  };
  /** Per model and version, a rule across fields. It returns `true`, or says what is wrong. */
  readonly checks?: {
    readonly [Name in keyof ByName<Models>]?: {
      readonly [Semver in SemverOf<ByName<Models>[Name]>]?: (
        value: At<ByName<Models>[Name], Semver>,
      ) => true | string;
    };
  };
  /** The generated validators and walkers. The transformer passes them for you. */
  readonly compiled?: CompiledFor<Models, "If the models have changed, run instar generate">;
}

/** One run of one step, on the root value or on a nested one. */
export interface StepEvent<Context = unknown> {
  readonly model: string;
  readonly from: string;
  readonly to: string;
  /** Where the value sits, after its parents' steps have moved it. */
  readonly path: Path;
  readonly input: unknown;
  readonly context: Context;
}

/** Observers of steps. They are not awaited, and one that throws fails the migration. */
export interface Hooks<Context = unknown> {
  before?(event: StepEvent<Context>): void;
  /** `output` is what the step returned, before its nested models are migrated. */
  after?(event: StepEvent<Context> & { readonly output: unknown; readonly ms: number }): void;
  error?(event: StepEvent<Context> & { readonly error: unknown; readonly ms: number }): void;
  /** Once for each of the `repairs` of a call that succeeds. `model` is the one that was called. */
  repair?(event: Repair & { readonly model: string; readonly context: Context }): void;
}

/** What becomes of keys that a type does not declare. */
export type UnknownKeys = "keep" | "strip" | "reject";
