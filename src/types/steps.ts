import type { Mistake } from "./mistake.js";
import type { Next } from "./semver.js";
import type { StepModels } from "./step-models.js";
import type { StepResult } from "./step-result.js";
import type { At, ByName, SemverOf, Versioned } from "./version.js";

/** Per model, its steps by `"from -> to"`. A model with one version may be left out. */
export type Steps<Models, Context, Async, Named = ByName<Models>> = {
  [Name in Versioned<Named>]: RequiredSteps<Name, Named[Name], Context, Async, Models> &
    OptionalSteps<Name, Named[Name], Context, Async, Models>;
} & {
  [Name in Exclude<keyof Named, Versioned<Named>>]?: Record<
    string,
    Mistake<`${Name & string} has one version, so it has no steps. Is a version missing from the models?`>
  >;
};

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
  ? (
      old: At<Versions, From>,
      context: Context,
      models: StepModels<Models, Async>,
    ) => Returns<StepResult<`${Name & string} ${Key}`, At<Versions, From>, At<Versions, To>>, Async>
  : never;

type Returns<Result, Async> = Async extends true ? Result | Thenable<Result> : Result;

/** Looser than `PromiseLike`: all that `await` needs. */
interface Thenable<Value> {
  then(onFulfilled: (value: Value) => void, onRejected: (reason: unknown) => void): unknown;
}
