import type { Compiled } from "./compiled.js";
import type { Path } from "./error.js";
import type { ByName, SemverOf } from "./version.js";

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
  /** The generated validators and walkers. The transformer passes them for you. */
  readonly compiled?: Compiled;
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
}

/** What becomes of keys that a type does not declare. */
export type UnknownKeys = "keep" | "strip" | "reject";
