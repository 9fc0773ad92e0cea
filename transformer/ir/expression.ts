import type { Literal } from "./shapes.js";

/**
 * The body of a pure step: it reads only its parameter and constants, and calls only code with no
 * effects. Nobody can tell when such a step ran, or whether it ran twice.
 */
export interface PureStep {
  readonly parameter: Pattern | undefined;
  readonly body: Expression;
  /** Whether it has a branch or a `filter`, in a callback or a helper too. */
  readonly maySkipCode: boolean;
}

/** What can be worked out at compile time. All else is `code`. */
export type Expression =
  | { readonly kind: "literal"; readonly value: Literal }
  | { readonly kind: "variable"; readonly name: string }
  /** With `chain`, it is written with `?.`. */
  | {
      readonly kind: "member";
      readonly of: Expression;
      readonly key: string | number;
      readonly chain: boolean;
    }
  | { readonly kind: "object"; readonly parts: readonly ObjectPart[] }
  | { readonly kind: "array"; readonly elements: readonly Expression[] }
  | { readonly kind: "not"; readonly operand: Expression }
  | {
      readonly kind: "binary";
      readonly operator: string;
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: "conditional";
      readonly test: Expression;
      readonly yes: Expression;
      readonly no: Expression;
    }
  | {
      readonly kind: "let";
      readonly pattern: Pattern;
      readonly value: Expression;
      readonly body: Expression;
    }
  /** A call of a helper that returns an object: its body or, where that is too hard, the call. */
  | { readonly kind: "inlined"; readonly body: Expression; readonly call: Expression }
  | Callback
  | ({ readonly kind: "code" } & Fragment)
  /** A `throw`, or the end of the function: only the step itself can show what happens then. */
  | { readonly kind: "exit" };

/** `list.filter(step)` or `list.map(step)`, where the callback reads nothing but its element. */
export interface Callback {
  readonly kind: "callback";
  readonly method: "filter" | "map";
  readonly list: Expression;
  readonly step: PureStep;
  /** The whole call as code, for where the list cannot be taken apart. */
  readonly call: Expression;
}

/** Pure code that is copied, with our own names for its variables. */
export interface Fragment {
  readonly tokens: readonly Token[];
  /** Whether it may change an object, such as one that it is given. */
  readonly mayWrite: boolean;
  /** Whether it may put an object's keys beside others, as a spread does. */
  readonly mayMerge: boolean;
}

/** A string is syntax that we wrote. A `shared` fragment is a helper or a table, declared once. */
export type Token =
  | string
  | { readonly literal: Literal }
  | { readonly hole: Expression }
  | { readonly shared: Fragment };

/** A part with no key is a spread. */
export interface ObjectPart {
  readonly key: string | undefined;
  readonly value: Expression;
}

export type Pattern =
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "object"; readonly parts: readonly PatternPart[] }
  | { readonly kind: "array"; readonly parts: readonly PatternPart[] };

/** A part with no key is the rest. */
export interface PatternPart {
  readonly key: string | number | undefined;
  readonly pattern: Pattern;
  readonly fallback: Expression | undefined;
}
