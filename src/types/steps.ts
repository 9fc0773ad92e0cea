import type { Mistake } from "./mistake.js";
import type { Next } from "./semver.js";
import type { StepModels } from "./step-models.js";
import type { RuleOf, StepResult } from "./step-result.js";
import type { At, ByName, NameOf, SemverOf, Versioned } from "./version.js";

// TypeScript starts an error with the name and arguments of the type that it wanted, and puts a
// missing key first only if that type is no intersection. The aliases here are shaped for that.

/** Per model, its steps by `"from -> to"`. A model with one version may be left out. */
export type Steps<Models, Context, Async, Named = ByName<Models>> = [Named] extends [unknown]
  ? MustHaveSteps<StepNames<Named>, StepTables<Models, Context, Async, Named>>
  : never;

/**
 * One model's steps, for a table that is written outside `createMigrator`.
 *
 * ```ts
 * export const User = { "1.0.0 -> 2.0.0": (user) => user } satisfies StepsOf<Models, "User">;
 * ```
 */
export type StepsOf<
  Models,
  Name extends NameOf<Models>,
  Context = undefined,
  Async extends boolean = false,
> = ModelSteps<Name, ByName<Models>[Name], Context, Async, Models>;

type MustHaveSteps<_Names, Table> = { [Key in keyof Table]: Table[Key] };

type StepNames<Named, Name extends keyof Named = keyof Named> = Name extends string
  ? `${Name} ${Neighbours<SemverOf<Named[Name]>>}`
  : never;

type StepTables<Models, Context, Async, Named> = {
  [Name in Versioned<Named>]: ModelSteps<Name, Named[Name], Context, Async, Models>;
} & {
  [Name in Exclude<keyof Named, Versioned<Named>>]?: Record<
    string,
    Mistake<`${Name & string} has one version, so it has no steps. Is a version missing from the models?`>
  >;
};

type ModelSteps<Name, Versions, Context, Async, Models> = [Name] extends [unknown]
  ? StepsFor<
      Name,
      RequiredSteps<Name, Versions, Context, Async, Models> &
        OptionalSteps<Name, Versions, Context, Async, Models>
    >
  : never;

type StepsFor<_Model, Table> = { [Key in keyof Table]: Table[Key] };

type RequiredSteps<Name, Versions, Context, Async, Models> = {
  [Key in Neighbours<SemverOf<Versions>>]: Step<Name, Key, Versions, Context, Async, Models>;
};

/** Shortcuts and downgrades. */
type OptionalSteps<Name, Versions, Context, Async, Models> = {
  [Key in Exclude<Pairs<SemverOf<Versions>>, Neighbours<SemverOf<Versions>>>]?: Step<
    Name,
    Key,
    Versions,
    Context,
    Async,
    Models
  >;
};

type Neighbours<All, From = All> = From extends string
  ? `${From} -> ${Next<From, All> & string}`
  : never;

type Pairs<All, From = All> = From extends string
  ? `${From} -> ${Exclude<All, From> & string}`
  : never;

type Step<Name, Key, Versions, Context, Async, Models> = Key extends `${infer From} -> ${infer To}`
  ? StepFunction<
      RuleOf<`${Name & string} ${Key}`, At<Versions, From>, At<Versions, To>>,
      `${Name & string} ${Key}`,
      At<Versions, From>,
      At<Versions, To>,
      Context,
      Async,
      Models
    >
  : never;

type StepFunction<_Rule, Name extends string, From, To, Context, Async, Models> = (
  old: From,
  context: Context,
  models: StepModels<Models, Async>,
) => Returns<StepResult<Name, From, To>, Async>;

type Returns<Result, Async> = Async extends true ? Result | Thenable<Result> : Result;

/** Looser than `PromiseLike`: all that `await` needs. */
interface Thenable<Value> {
  then(onFulfilled: (value: Value) => void, onRejected: (reason: unknown) => void): unknown;
}
