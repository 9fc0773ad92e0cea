import type { Definition } from "./definition.js";
import type { Diagnostic } from "./diagnostics.js";
import type { PureStep } from "./expression.js";
import type { Collision } from "./flow.js";
import type { Brand, Container, Literal, LiteralShape, Member, Shape, Site } from "./shapes.js";
import type { Unfused } from "./unfused.js";

/** All that is known about one migrator. With any diagnostics, the rest may be incomplete. */
export interface Plan {
  readonly definition: Definition;
  /** By name. */
  readonly models: readonly ModelPlan[];
  /** Errors. */
  readonly diagnostics: readonly Diagnostic[];
  /** They never stop a build. */
  readonly warnings: readonly Diagnostic[];
  readonly strict: boolean;
}

export interface ModelVersions {
  readonly name: string;
  /** Oldest first. */
  readonly versions: readonly VersionPlan[];
}

export interface ModelPlan extends ModelVersions {
  readonly steps: readonly StepPlan[];
  readonly versionFields: readonly VersionField[];
}

export interface VersionPlan {
  readonly version: string;
  readonly shape: Shape;
  readonly site: Site;
  readonly description: string | undefined;
  readonly ref: boolean;
}

/** A field in which data declares its version. */
export interface VersionField {
  readonly key: string;
  readonly aliases: readonly string[];
  /** The fields that lead to it, outermost first: `meta`, for `meta.version`. */
  readonly parents: readonly Pick<VersionField, "key" | "aliases">[];
  /** Whether it tells versions apart, so that a version which does not declare it must lack it. */
  readonly separates: boolean;
  /** Per version, oldest first: the values it may have, with `undefined` for absent; `null` if any. */
  readonly marks: readonly (readonly Literal[] | null)[];
}

export interface StepPlan {
  readonly from: string;
  readonly to: string;
  readonly source: Shape;
  readonly target: Shape;
  readonly pure: PureStep | Unfused;
  readonly mayUseModels: boolean;
  /** What remains to do to the step's result, if anything. */
  readonly walk: Walk | undefined;
  readonly stamps: readonly Stamp[];
  /** Whether the step may write to its input, and so gets a copy. */
  readonly copiesInput: boolean;
  readonly collisions: readonly Collision[];
  /** Whether to look in the result for an old child that unseen code has carried there. */
  readonly isGuarded: boolean;
  /** Whether to make sure that the step has left the children of its input unchanged. */
  readonly isWatched: boolean;
  /** Under `strict`, what has to be validated after the walk. */
  readonly check: ResultCheck | undefined;
  /** Whether the result may have an undeclared key that the input did not. */
  readonly mayAddKeys: boolean;
  /** The keys that the step reads, unless it may read any. */
  readonly reads: ReadonlySet<string> | undefined;
}

/** A version field to write after a step, if it has one of the values that it `replaces`. */
export interface Stamp {
  /** The keys that lead to it: `["meta", "version"]`. */
  readonly path: readonly string[];
  readonly shape: LiteralShape;
  readonly replaces: readonly Literal[];
}

/** With no `members`, the whole of `shape` is checked. Otherwise all is valid but what they list. */
export interface ResultCheck {
  readonly shape: Shape;
  readonly members?: readonly MemberCheck[];
  /** The key that tells the members apart, if `shape` has several. */
  readonly discriminant?: string | undefined;
}

export interface MemberCheck {
  readonly shape: Container;
  readonly fields: readonly { readonly key: string; readonly check: ResultCheck }[];
  /** Keys that it must not have. */
  readonly absent: readonly string[];
  /** For each element of an array or value of a record. */
  readonly elements?: ResultCheck | undefined;
}

/** The way from a value to the nested models in it that need migrating. It may have cycles. */
export type Walk = ModelWalk | ObjectWalk | ListWalk | MapWalk | SetWalk | UnionWalk;

export interface ModelWalk {
  readonly kind: "model";
  readonly shape: Container;
  readonly model: string;
  /** The versions passed, both ends included. */
  readonly route: readonly string[];
  /** Whether the step made or edited the value, so that nothing has validated it. */
  readonly isMade?: boolean;
}

export interface ObjectWalk {
  readonly kind: "object";
  readonly shape: Extract<Container, { kind: "object" }>;
  /** One entry per field of `shape`, and per index. */
  fields: (Walk | undefined)[];
  indexes: (Walk | undefined)[];
}

export interface ListWalk {
  readonly kind: "list";
  readonly shape: Container;
  head: (Walk | undefined)[];
  rest: Walk | undefined;
  tail: (Walk | undefined)[];
}

export interface MapWalk {
  readonly kind: "map";
  readonly shape: Container;
  key: Walk | undefined;
  value: Walk | undefined;
}

export interface SetWalk {
  readonly kind: "set";
  readonly shape: Container;
  element: Walk | undefined;
}

export interface UnionWalk {
  readonly kind: "union";
  readonly shape: Shape;
  cases: Case[];
}

export interface Case {
  readonly member: Member;
  walk: Walk | undefined;
  /**
   * What a value of this member passes and no member with another walk does. Where no such tests
   * exist, `"pick"`: the value is checked against each member of its kind in full.
   */
  choice: readonly Test[] | "pick";
  /** Whether the value must also be one of the objects of the step's input. Such a case goes first. */
  isInput?: boolean;
}

/** The value at `path` is one of `among`, judged by its kind or literal value alone. */
export interface Test {
  readonly path: readonly (string | number)[];
  readonly among: readonly Member[];
}

/** Looks up the listed models. */
export interface Catalog {
  shapeOf(brand: Brand): Shape | undefined;
  versionsOf(model: string): readonly string[];
  route(model: string, from: string, to: string): string[] | undefined;
  /** The version fields that a value of this shape must lack. */
  absentKeys(shape: Member): readonly string[];
  /** The same for nested version fields, each as the keys that lead to it. */
  absentPaths(shape: Member): readonly (readonly string[])[];
}
