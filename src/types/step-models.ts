import type { At, ByName, SemverOf } from "./version.js";

/** A step's third argument. With `Async`, that of a step of `createAsyncMigrator`. */
export type StepModels<Models, Async = false> = {
  readonly [Name in keyof ByName<Models>]: StepModel<ByName<Models>[Name], Async>;
};

export interface StepModel<Versions, Async = false> {
  /** Migrates a child by hand, with the step's context. instar leaves the result as it is. */
  migrate<From extends SemverOf<Versions>, To extends SemverOf<Versions>>(
    value: NoInfer<At<Versions, From>>,
    versions: { readonly from: From; readonly to: To },
  ): Async extends true ? Promise<At<Versions, To>> : At<Versions, To>;
}
