import type { Run } from "../types/compiled.js";
import {
  MigrationError,
  type Issue,
  type MigrationErrorCode,
  type Path,
  type UnknownVersionReason,
} from "../types/error.js";

/** How often a recursive type may hold itself. It leaves room on the stack for the steps. */
export const MAX_DEPTH = 1500;

const SHOWN_SEGMENTS = 24;

/** A path as messages show it: `$.cells[2]["text/plain"]`. A very long one is cut short. */
export function formatPath(path: Path): string {
  const segments = path.slice(0, SHOWN_SEGMENTS).map((key) => {
    return typeof key === "string" && /^[a-z_$][\w$]*$/i.test(key)
      ? `.${key}`
      : `[${JSON.stringify(key)}]`;
  });
  return `$${segments.join("")}${path.length > SHOWN_SEGMENTS ? "…" : ""}`;
}

type Subject = Pick<Run, "model" | "from" | "to">;

export function failure(
  code: MigrationErrorCode,
  { model, from, to }: Subject,
  problem: string,
  details?: { path?: Path; issues?: Issue[]; cause?: unknown; reason?: UnknownVersionReason },
): MigrationError {
  const versions = from === undefined ? "" : from === to ? ` ${to}` : ` ${from} -> ${to}`;
  return new MigrationError(code, `${model}${versions}: ${problem}.`, {
    model,
    from,
    to,
    ...details,
  });
}

export function invalid(
  code: "invalid_input" | "invalid_output",
  subject: Subject,
  issues: Issue[],
): MigrationError {
  const { path, expected, received, message } = issues[0]!;
  const more = issues.length > 1 ? ` (and ${issues.length - 1} more)` : "";
  const fault = message?.replace(/\.$/, "") ?? `expected ${expected}, got ${received}`;
  const problem = `at ${formatPath(path)}: ${fault}${more}`;
  return failure(code, subject, `${code.replace("_", " ")} ${problem}`, { issues });
}

export function tooDeep(subject: Subject, path: Path): MigrationError {
  const problem = `the data at ${formatPath(path)} has a cycle or nests too deep`;
  return failure("too_deep", subject, `${problem} (the limit is ${MAX_DEPTH})`, { path });
}

/** What a check throws at the depth limit. It has no path: the interpreter finds that. */
export function overflow(): never {
  throw new RangeError("call stack");
}

export function isOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack|too much recursion/.test(error.message);
}

/** Whatever else was thrown came from reading the data: a getter, a proxy, a full stack. */
export function asMigrationError(error: unknown, run: Run): MigrationError {
  if (error instanceof MigrationError) return error;
  if (isOverflow(error)) return tooDeep(run, run.path);
  return failure("invalid_input", run, "reading the data threw; see the cause", { cause: error });
}
