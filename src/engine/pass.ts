import type {
  FieldLayout,
  FieldRepairs,
  Hop,
  Layout,
  LayoutId,
  LeafLayout,
  MapLayout,
  Run,
  SetLayout,
} from "../types/compiled.js";
import type { Issue, MigrationError } from "../types/error.js";
import type { Repair, RepairKind } from "../types/repair.js";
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
  /** Set on an array or a record whose invalid elements are to be dropped. */
  readonly guardElement?: (pass: Pass, element: Place, container: object) => Task;
  /** Set where `value` is what a `repair` function returned, or that function is standing by. */
  readonly repairTried?: boolean;
  /** Set where `stringify` is waiting to read back what is written for `value`. */
  readonly isWatched?: boolean;
}

export type Task = Place | (() => void);

/** A path as a linked list, innermost key first. */
export interface Position {
  readonly key: string | number;
  readonly parent: Position | undefined;
}

export interface Outcome {
  value: unknown;
  readonly issues: Issue[];
  /** How many issues were found, listed or not. */
  faults: number;
  /** How many values declare a version that another release wrote. No repair may hide one. */
  foreignValues: number;
  readonly repairs: Repair[];
  /** Stages that bring older children up to date, inside `value`. */
  readonly upgrades: Hop[];
  /** How many undeclared keys were met. */
  undeclaredKeys: number;
  /** The error for the first nested model that declares a version which does not exist. */
  unknownVersion?: () => MigrationError;
}

/** What there is to know of a valid value. */
export type Decoded = Pick<Outcome, "value" | "upgrades" | "repairs">;

/** One traversal by `interpret`. */
export interface Pass extends Outcome {
  readonly scope: Schema;
  readonly purpose: Purpose;
  readonly run: Run;
  /** Work to do, next last. The stack is explicit so that deep data cannot fill the real one. */
  readonly todo: Task[];
  /** How many repairs are waiting to learn whether their value is valid. */
  pendingRepairs: number;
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
  /** Set for `parse` and `stringify`, where the types hold something that JSON lacks. */
  readonly json?: boolean;
  /** From the option `repair`. Returns true if it has taken over the visit of `place`. */
  readonly repairModel?: (pass: Pass, place: Place, members: Layout[]) => boolean;
  /** From the option `checks`. Queues the rule for the model that `place` holds, if it has one. */
  readonly checkModel?: (pass: Pass, place: Place, copy: unknown) => void;
}

/** Queues a child, whose decoded value goes to `into[slot]`. */
export type Descend = (
  type: LayoutId,
  value: unknown,
  key: string | number,
  into: object,
  slot: string | number,
  field?: FieldLayout,
) => void;

/** The optional parts of the interpreter. Generated code passes them under these names. */
export interface InterpreterFeatures {
  readonly chooseMember?: (pass: Pass, place: Place, containers: Layout[]) => void;
  readonly convertDate?: (pass: Pass, place: Place, leaves: LeafLayout[]) => boolean;
  readonly convertJson?: (pass: Pass, place: Place, members: Layout[]) => boolean;
  readonly copyCollection?: (
    pass: Pass,
    place: Place,
    layout: MapLayout | SetLayout,
    descend: Descend,
  ) => object;
  readonly repairField?: (pass: Pass, place: Place, repairs: FieldRepairs) => Task;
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
  pass.faults++;
  if (pass.issues.length < MAX_ISSUES) pass.issues.push({ path: pathOf(at), expected, received });
}

export function noteRepair(pass: Pass, { at, value }: Place, kind: RepairKind): void {
  pass.repairs.push({ path: pathOf(at), kind, original: value });
}
