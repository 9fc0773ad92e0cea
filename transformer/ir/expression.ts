import type { Literal } from "./shapes.js";

/**
 * The body of a step that is plainly pure: it reads only its parameter and constants, and calls only
 * built-ins with no effects. Nobody can tell when such a step ran, or whether it ran twice.
 */
export interface PureStep {
  readonly parameter: Pattern | undefined;
  readonly body: Expression;
}

export type Expression =
  | { readonly kind: "literal"; readonly value: Literal }
  | { readonly kind: "variable"; readonly name: string }
  | {
      readonly kind: "member";
      readonly of: Expression;
      readonly key: string | number;
      readonly chain: Chain;
    }
  | { readonly kind: "object"; readonly parts: readonly ObjectPart[] }
  | { readonly kind: "array"; readonly elements: readonly Expression[] }
  | { readonly kind: "unary"; readonly operator: string; readonly operand: Expression }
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
  | { readonly kind: "template"; readonly parts: readonly Expression[] }
  /** `callee` is one of a fixed list, such as `Math.round` or `new Date`. */
  | { readonly kind: "builtin"; readonly callee: string; readonly arguments: readonly Expression[] }
  | {
      readonly kind: "method";
      readonly of: Expression;
      readonly name: string;
      readonly chain: Chain;
      readonly arguments: readonly Expression[];
    }
  | {
      readonly kind: "let";
      readonly pattern: Pattern;
      readonly value: Expression;
      readonly body: Expression;
    }
  /** A `throw`, or the end of the function: only the step itself can show what happens then. */
  | { readonly kind: "exit" };

/** Whether the access is written with `?.`. */
type Chain = boolean;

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

/** Thrown where a step or a type is beyond the optimiser. The plain path then does the work. */
class Unfit extends Error {}

// Giving up is routine, and making a stack trace each time would slow the build.
const UNFIT = new Unfit();

export function giveUp(): never {
  throw UNFIT;
}

export function unlessUnfit<Result>(task: () => Result): Result | undefined {
  try {
    return task();
  } catch (error) {
    if (error instanceof Unfit) return undefined;
    throw error;
  }
}
