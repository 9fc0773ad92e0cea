import type { Field, Literal, Member, ObjectShape, Shape } from "../../../transformer/ir/shapes.js";
import type { Outlines } from "../plan/outlines.js";
import type { Style } from "../source/style.js";
import type { Variables } from "./code.js";
import type { FieldPair, Renames } from "./renames.js";

export interface EnumType {
  readonly members: readonly Member[];
  /** Whether a member has no value of its own, as in `enum Level { Low, High }`. */
  readonly isNumberedByPosition: boolean;
  /** Imports it if need be. */
  name(): string;
}

/** What drafting needs to know about the place where a step will stand. */
export interface StepContext {
  readonly outlines: Outlines;
  readonly renames: Renames;
  readonly style: Style;
  /** The parameter's type, where the table of steps does not give it one. */
  readonly annotation?: string | undefined;
  /** The name of `todo`. Imports it if need be. */
  todo(): string;
  /** Whether a field is declared with no `?`, though it may hold `undefined`. */
  isKeyRequired(owner: ObjectShape, key: string): boolean;
  enumsOf(owner: ObjectShape, key: string): readonly EnumType[];
}

/** A value of the old version that is being converted. */
export interface Place {
  /** The variable that holds it. */
  readonly name: string;
  /** Such as `User.tags[]`. */
  readonly path: string;
  /** The enums that the new type may use here. */
  readonly enums: readonly EnumType[];
  /** The code for the new type's default, which an absent value gets. */
  readonly preset?: string | undefined;
}

/** Converts a value: `body` is the new one, once the old one is bound to `pattern`. */
export interface Conversion {
  readonly pattern: string;
  readonly body: string;
}

export interface RemovedField {
  readonly owner: string;
  readonly field: Field;
}

/** The state of one step's draft. */
export interface Drafter extends StepContext {
  readonly variables: Variables;
  /** The new values of the version fields, by paths such as `User.v`. */
  readonly versionFields: ReadonlyMap<string, Literal>;
  /** Every field that the edit removes, at any depth: a new field may be one of them, moved. */
  readonly removedAnywhere: readonly RemovedField[];
  /** Filled while drafting. */
  readonly removed: RemovedField[];
  readonly questions: FieldPair[];
  /** `undefined` if the value can be carried over as it is. */
  convert(before: Shape, after: Shape, place: Place): Conversion | undefined;
  /** A call of `todo`. */
  blank(text: string): string;
}
