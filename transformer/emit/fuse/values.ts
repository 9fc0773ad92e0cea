import type { Code } from "../code/code.js";
import type { Callback } from "../../ir/expression.js";
import type { Walk } from "../../ir/plan.js";
import type { Literal, ObjectShape, Shape } from "../../ir/shapes.js";

/** What the optimiser knows of a value while it runs steps at compile time. */
export type Value = Known | Computed | Input | Built | List | Items;

/** What a part of the input has yet to go through: a walk or, for a list's item, a step's callback. */
export type Stage = Walk | Callback;

export interface Known {
  readonly kind: "known";
  readonly value: Literal;
}

/** Known only at run time. With a `shape`, it is a primitive of the input that has been checked. */
export interface Computed {
  readonly kind: "computed";
  readonly code: Code;
  readonly shape?: Shape;
}

/** A part of the input that no step has looked into, and the walks that it is yet to take. */
export interface Input {
  readonly kind: "input";
  readonly source: Source;
  readonly walks: readonly Stage[];
}

export interface Source {
  readonly code: Code;
  readonly shape: Shape;
  readonly optional: boolean;
  /** Whether it is a part of the function's input, which may be in its stored form. */
  readonly isStored: boolean;
  /** Whether some statement validates it, and whether that has left it decoded in `code`. */
  checked: boolean;
  decoded?: boolean;
  /** Whether another function decodes it, into a copy of its own. */
  isHandedOn?: boolean;
  opened?: Opened;
}

/** An object of the input whose fields have been loaded into variables. */
export interface Opened {
  readonly source: Source;
  readonly shape: ObjectShape;
  readonly built: Built;
  /** How many declared fields it has. */
  readonly count: Code;
  /** The undeclared keys that it is known to lack. */
  readonly lacks: Set<string>;
  /** True at run time if it has just its declared keys, in their order. */
  isInOrder?: Code;
  /** Whether a step spreads it, and whether a statement looks at all of its keys. */
  isSpread?: boolean;
  isEnumerated?: boolean;
}

/** Entries that one spread took from an object of the input. They keep the order that it has. */
export interface KeyRun {
  readonly of: () => Opened;
}

/** An object whose declared keys are known. */
export interface Built {
  readonly kind: "built";
  /** A key may recur under other conditions. It has one value, and takes its first true place. */
  readonly entries: readonly Entry[];
  /** Made within a branch that is chosen at run time, where no variable can hold it. */
  readonly isLazy?: boolean;
}

export interface Entry {
  readonly key: string;
  /** `undefined` at run time if the key is absent. */
  readonly value: Value;
  /** The variable for the optional field whose presence decides this entry's. */
  readonly when: Code | undefined;
  readonly run?: KeyRun | undefined;
  /** Set on the one entry that stands for all the undeclared keys of its run. */
  readonly isUndeclared?: true;
}

/** An array literal. */
export interface List {
  readonly kind: "list";
  readonly elements: readonly Value[];
  readonly isLazy?: boolean;
}

/** The array or record that a fused function is given, and the walks for each of its items. */
export interface Items {
  readonly kind: "items";
  readonly source: Source;
  readonly walks: readonly Stage[];
}

export const NOTHING: Known = { kind: "known", value: undefined };

export function computed(expression: Code): Computed {
  return { kind: "computed", code: expression };
}
