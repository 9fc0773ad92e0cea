import type {
  Hop,
  Layout,
  LayoutId,
  LeafLayout,
  MapLayout,
  Run,
  SetLayout,
} from "../types/compiled.js";
import type { Issue, MigrationError } from "../types/error.js";
import type { Model } from "./model.js";
import { kindOf } from "./values.js";

/**
 * - `input` decodes aliases and dates, and upgrades children that declare an older version.
 * - `validate` only decodes.
 * - `output` takes the in-memory form alone.
 * - `store` takes the in-memory form and encodes it.
 */
export type Purpose = "input" | "validate" | "output" | "store";

/** A value, the type that it should have, and where its decoded copy goes. */
export interface Place {
  readonly layout: Layout;
  readonly value: unknown;
  readonly at: Position | undefined;
  readonly depth: number;
  readonly put: (value: unknown) => void;
}

/** A path as a linked list, innermost key first. */
export interface Position {
  readonly key: string | number;
  readonly parent: Position | undefined;
}

export interface Outcome {
  value: unknown;
  readonly issues: Issue[];
  /** Stages that bring older children up to date, inside `value`. */
  readonly upgrades: Hop[];
  /** How many undeclared keys were met. */
  undeclaredKeys: number;
  /** The error for the first nested model that declares a version which does not exist. */
  unknownVersion?: () => MigrationError;
}

/** One traversal by `interpret`. */
export interface Pass extends Outcome {
  readonly scope: Schema;
  readonly purpose: Purpose;
  readonly run: Run;
  /** Work to do, next last. The stack is explicit so that deep data cannot fill the real one. */
  readonly todo: (Place | (() => void))[];
  /** Outcomes of unions that had to try several members, so that none is tried twice. */
  readonly trials: Map<unknown, Map<Layout, Outcome | undefined>>;
}

/** What the interpreter needs to know of a migrator. */
export interface Schema {
  readonly layouts: readonly Layout[];
  readonly models: ReadonlyMap<string, Model>;
  readonly features: InterpreterFeatures;
  readonly unknownKeys?: "strip" | "reject";
  /** Whether data that passes its check may still need decoding, stripping or upgrading. */
  readonly needsDecoding?: boolean;
  /** Clears the results that checks have cached, since data may change between calls. */
  readonly resetCache?: () => void;
}

/** Queues a child, whose decoded value goes to `into[slot]`. */
export type Descend = (
  type: LayoutId,
  value: unknown,
  key: string | number,
  into: object,
  slot: string | number,
) => void;

/** The optional parts of the interpreter. Generated code passes them under these names. */
export interface InterpreterFeatures {
  readonly chooseMember?: (pass: Pass, place: Place, containers: Layout[]) => void;
  readonly convertDate?: (pass: Pass, place: Place, leaves: LeafLayout[]) => boolean;
  readonly copyCollection?: (
    pass: Pass,
    place: Place,
    layout: MapLayout | SetLayout,
    descend: Descend,
  ) => object;
  readonly resolveAlias?: (pass: Pass, place: Place, name: string, alias: string) => string;
}

export const MAX_ISSUES = 100;

export function decodes({ purpose }: Pass): boolean {
  return purpose === "input" || purpose === "validate";
}

export function pathOf(at: Position | undefined): (string | number)[] {
  const path = [];
  for (; at; at = at.parent) path.push(at.key);
  return path.reverse();
}

export function report(
  pass: Pass,
  { at, value }: Pick<Place, "at" | "value">,
  expected: string,
  received = kindOf(value),
): void {
  if (pass.issues.length < MAX_ISSUES) pass.issues.push({ path: pathOf(at), expected, received });
}
