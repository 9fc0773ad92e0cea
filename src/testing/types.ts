import type { MigrationError, Path } from "../types/error.js";

export interface TestCase<Input, Expected> {
  /** For messages. By default, a case goes by its index. */
  readonly name?: string | undefined;
  readonly input: Input;
  readonly expected: Expected;
}

export interface TestResult<Failure = CaseFailure> {
  readonly ok: boolean;
  readonly failures: readonly Failure[];
  /** Throws an `Error` that describes the failures, if there are any. */
  readonly assertAllPassed: () => void;
}

export interface CaseFailure extends TestCase<unknown, unknown> {
  /** The position of the case in `cases`. */
  readonly index: number;
  /** The first place where `actual` differs from `expected`, or the path of `error`. */
  readonly path: Path;
  readonly message: string;
  /** The result of the migration, if it gave one. */
  readonly actual?: unknown;
  readonly error?: MigrationError;
}

export interface CheckOptions {
  /** An integer. By default a random one, which the result and its message give. */
  readonly seed?: number | undefined;
  /** Random inputs per version, on top of the edge values. By default, 100. */
  readonly runs?: number | undefined;
  /** Also check that each shortcut gives what the steps that it skips give. */
  readonly shortcuts?: boolean | undefined;
  /** Also check that an upgrade and then its downgrade give back the input. */
  readonly roundTrips?: boolean | undefined;
  /** Values for types that are hard to generate. Each is used wherever it is valid. */
  readonly samples?: readonly unknown[] | undefined;
}

export interface CheckResult extends TestResult<CheckFailure> {
  readonly seed: number;
  readonly steps: readonly CheckedStep[];
}

export interface CheckedStep {
  readonly model: string;
  readonly from: string;
  readonly to: string;
  /** How many generated values the step was tried on. */
  readonly inputs: number;
}

export type CheckFailureCode =
  | "step_failed"
  | "input_mutated"
  | "invalid_output"
  | "shortcut_mismatch"
  | "round_trip_mismatch"
  | "cannot_generate";

export interface CheckFailure {
  readonly code: CheckFailureCode;
  /** With `from` and `to`, the step. For `cannot_generate`, both are the version concerned. */
  readonly model: string;
  readonly from: string;
  readonly to: string;
  readonly path: Path;
  readonly message: string;
  /** A small value that shows the fault. It is of version `from`, or `to` for a round trip. */
  readonly input?: unknown;
  readonly error?: MigrationError;
}

// A model is read by its structure, not as a `ModelMigrator`: the ESM and the CommonJS build each
// declare that type, and TypeScript cannot infer the arguments of one from the other.

/** Any `migrator.<Model>`. */
export interface SomeModel {
  readonly versions: readonly string[];
  readonly latest: string;
  readonly migrateMany: (records: never, options: never) => unknown;
}

/** The union of a model's types. */
export type VersionsOf<Model> = Model extends {
  serialize(value: infer Versions, version: never): unknown;
}
  ? Versions
  : never;

/** `{ context }`, required if it is for `migrate`. */
export type ContextOption<Model extends SomeModel> = Pick<
  OptionsOf<Model>,
  "context" & keyof OptionsOf<Model>
>;

type OptionsOf<Model extends SomeModel> = NonNullable<Parameters<Model["migrateMany"]>[1]>;

/** `Result`, as a promise if a model is async. */
export type Outcome<Model extends SomeModel, Result> =
  ReturnType<Model["migrateMany"]> extends readonly unknown[] ? Result : Promise<Result>;
