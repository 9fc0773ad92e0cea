import { stringify } from "./generate/fast-check.js";
import { formatPath } from "../engine/failures.js";
import { isObject } from "../engine/values.js";
import type { MigrationError } from "../types/error.js";
import type { Difference } from "./difference.js";
import type { TestResult } from "./types.js";

const SHOWN_CHARACTERS = 600;

/** Unlike those of a migrator, these messages quote values: the data is a test's own. */
export function show(value: unknown): string {
  const text = value === undefined ? "nothing" : stringify(value);
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;
}

/** A sort key that puts simpler values first. */
export function complexityOf(value: unknown): number {
  return stringify(value).length;
}

export function describeDifference({ path, expected, actual }: Difference): string {
  return `at ${formatPath(path)}: expected ${show(expected)}, got ${show(actual)}`;
}

export function describeError(error: MigrationError): string {
  if (!("cause" in error)) return error.message;
  const { cause } = error;
  const isError = isObject(cause) && typeof cause.message === "string";
  const text = isError ? `${String(cause.name)}: ${String(cause.message)}` : show(cause);
  return `${error.message}\nCause: ${text}`;
}

export function resultOf<Failure extends { message: string; error?: MigrationError }>(
  heading: string,
  failures: readonly Failure[],
): TestResult<Failure> {
  return {
    ok: failures.length === 0,
    failures,
    assertAllPassed() {
      if (failures.length === 0) return;
      const items = failures.map(({ message }) => `- ${message.replaceAll("\n", "\n  ")}`);
      // Test runners print the cause, whose stack leads into the step.
      const cause = failures.find(({ error }) => error)?.error;
      throw new Error([heading, ...items].join("\n"), cause && { cause });
    },
  };
}
