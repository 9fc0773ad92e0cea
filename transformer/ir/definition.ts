import type { Diagnostic } from "./diagnostics.js";
import type { PureStep } from "./expression.js";
import type { StepFlow } from "./flow.js";
import type { Brand, Shape, Site } from "./shapes.js";
import type { Unfused } from "./unfused.js";

/** One call of `createMigrator`, as plain data. */
export interface Definition {
  readonly site: Site;
  readonly async: boolean;
  readonly types: readonly ListedType[];
  /** `undefined` if the models could not be read, which leaves the steps with no types. */
  readonly steps: readonly DeclaredStep[] | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

/** One entry of the `Models` union. */
export interface ListedType {
  readonly brand: Brand;
  readonly shape: Shape;
  readonly name: string;
  readonly site: Site;
  /** The alias that unites this type with others of its brand: `type EventV1 = ClickV1 | KeyV1`. */
  readonly unitedBy: string | undefined;
  readonly description: string | undefined;
  /** Tagged `@ref`: other models' schemas refer to it and do not embed it. */
  readonly ref: boolean;
}

export interface DeclaredStep {
  readonly model: string;
  /** As written: `1.0.0 -> 2.0.0`. */
  readonly key: string;
  readonly site: Site;
  /** `undefined` where the step could not be read, which a diagnostic explains. */
  readonly signature: StepSignature | undefined;
  readonly flow: StepFlow | undefined;
  /** Its body, if that is pure. */
  readonly pure: PureStep | Unfused;
  /** Whether it may take the third argument, `models`. */
  readonly mayUseModels: boolean;
}

/** What the checker says that a step returns. Casts and annotations can make it untrue. */
export interface StepSignature {
  /** `undefined` for `<T>(old: T) => T`. */
  readonly returns: Shape | undefined;
  /** The type of each `return`, which may have fields that `returns` does not show. */
  readonly written: readonly Shape[];
}
