import type { Diagnostic } from "./diagnostics.js";
import type { PureStep } from "./expression.js";
import type { Brand, Shape, Site } from "./shapes.js";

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
  /** Its body, if that is plainly pure. */
  readonly pure: PureStep | undefined;
}

export interface StepSignature {
  /** The annotation of the first parameter, if it has one. */
  readonly parameter: Shape | undefined;
  /** `undefined` for `<T>(old: T) => T`. */
  readonly returns: Shape | undefined;
  /** The type of each `return`, which may have fields that `returns` does not show. */
  readonly written: readonly Shape[];
  readonly merges: readonly Merge[];
}

/** A place where the checker folds the type of an operand into another, as in `a ?? b`. */
export interface Merge {
  readonly operand: Shape;
  readonly result: Shape;
  readonly site: Site;
  /** Whether the result is what the step returns. */
  readonly returned: boolean;
  /** For a value given to an annotated parameter or variable, which may only be read. */
  readonly passed: boolean;
}
