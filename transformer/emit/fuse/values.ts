import type { Code } from "../code/code.js";
import type { Walk } from "../../ir/plan.js";
import type { Literal, Shape } from "../../ir/shapes.js";

/** What the optimiser knows of a value while it runs steps at compile time. */
export type Value = Known | Computed | Input | Built | List | Items;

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
  readonly walks: readonly Walk[];
}

export interface Source {
  readonly code: Code;
  readonly shape: Shape;
  readonly optional: boolean;
  /** Whether some statement validates it. */
  checked: boolean;
  opened?: Built;
}

/** An object whose keys, and their order, are known. */
export interface Built {
  readonly kind: "built";
  /** A key may recur under other conditions. It has one value, and takes its first true place. */
  readonly entries: readonly Entry[];
}

export interface Entry {
  readonly key: string;
  /** `undefined` at run time if the key is absent. */
  readonly value: Value;
  /** The variable for the optional field whose presence decides this entry's. */
  readonly when: Code | undefined;
}

/** An array literal. */
export interface List {
  readonly kind: "list";
  readonly elements: readonly Value[];
}

/** The array or record that a fused function is given, and the walks for each of its items. */
export interface Items {
  readonly kind: "items";
  readonly source: Source;
  readonly walks: readonly Walk[];
}

export const NOTHING: Known = { kind: "known", value: undefined };
