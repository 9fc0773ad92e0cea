import type { Hop, Layout, Run } from "../types/compiled.js";
import type { Issue, MigrationError } from "../types/error.js";
import type { Scope } from "./scope.js";
import { kindOf } from "./values.js";

/**
 * - `input` decodes aliases and dates, and believes children that declare an older version.
 * - `validate` only decodes.
 * - `output` takes the in-memory form alone.
 * - `store` takes the in-memory form and encodes it.
 */
export type Purpose = "input" | "validate" | "output" | "store";

/** A value, the type that it should have, and where its conformed copy goes. */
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
  strays: number;
  /** The error for the first nested model that declares a version which does not exist. */
  undeclared?: () => MigrationError;
}

/** One traversal by `conform`. */
export interface Pass extends Outcome {
  readonly scope: Scope;
  readonly purpose: Purpose;
  readonly run: Run;
  /** Work to do, next last. The stack is explicit so that deep data cannot fill the real one. */
  readonly todo: (Place | (() => void))[];
  /** Outcomes of unions that had to try several members, so that none is tried twice. */
  readonly trials: Map<unknown, Map<Layout, Outcome | undefined>>;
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
