import type { MigrationResult } from "../../../src/types/migrator.js";
import type { Repair } from "../../../src/types/repair.js";

export type MaybePromise<Value> = Value | Promise<Value>;

/** A model's methods, with its types erased. */
export interface Methods {
  safeMigrate(
    data: unknown,
    options?: { from?: string; to?: string; context?: unknown },
  ): MaybePromise<MigrationResult<unknown>>;
  validate(data: unknown, version: string): MigrationResult<unknown>;
  serialize(value: unknown, version: string): unknown;
  detect(data: unknown): string | undefined;
  readonly versions: readonly string[];
}

export interface Converted {
  /** The record's new text, or `undefined` if it is unchanged. */
  readonly text: string | undefined;
  readonly repairs: readonly Repair[] | undefined;
}

/**
 * Converts the record that starts at `start` in `text`. Throws `JsonError` or `MigrationError`.
 * Returns a promise only if it must wait.
 */
export type Convert = (text: string, start: number) => MaybePromise<Converted>;

export function then<Value, Next>(
  value: MaybePromise<Value>,
  next: (value: Value) => Next,
): MaybePromise<Next> {
  return value instanceof Promise ? value.then(next) : next(value);
}
