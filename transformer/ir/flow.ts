/** What the analysis of a step's code finds, as plain data. */
import type { Brand, ObjectShape, Shape, Site } from "./shapes.js";

export interface StepFlow {
  /** What the step really returns, whatever its casts say. Each part has its `origin`. */
  readonly result: Shape;
  /** Whether it may write to its input. */
  readonly mayMutate: boolean;
  /** Whether only a call that could not be followed may do so, and the proofs assume that it does not. */
  readonly isTrusted: boolean;
  /** Whether a library function puts values together in it, in a way that the checker does not see. */
  readonly mergesInLibrary: boolean;
  /** The keys that it reads, unless it may read any. */
  readonly reads: ReadonlySet<string> | undefined;
  readonly collisions: readonly Collision[];
  readonly wrongFroms: readonly WrongFrom[];
}

/** A key that the step writes, beside a spread of an object of the input that may have it too. */
export interface Collision {
  /** From the root of the input. `null` is every element or entry. */
  readonly path: readonly (string | null)[];
  readonly shape: ObjectShape;
  readonly key: string;
  /** Whether the spread comes later, so that the undeclared key would beat the written one. */
  readonly wouldWin: boolean;
}

/** A call of `models.X.migrate` whose `from` is not the version of its value. */
export interface WrongFrom {
  readonly site: Site;
  readonly from: Brand;
  readonly actual: Brand;
  /** Whether the value may be of the version `from` too. */
  readonly isMixed: boolean;
}
