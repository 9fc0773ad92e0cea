import path from "node:path";

/** A diagnostic as plain data, in the terms that bundlers share. */
export interface Problem {
  readonly message: string;
  readonly code?: number;
  /** Lines count from 1 and columns from 0. */
  readonly loc?: { readonly file: string; readonly line: number; readonly column: number };
}

/** As the compiler would print it. */
export function formatProblem({ message, code, loc }: Problem, level: "error" | "warning"): string {
  const place = loc ? `${path.relative(".", loc.file)}(${loc.line},${loc.column + 1}): ` : "";
  return `${place}${level}${code ? ` TS${code}` : ""}: ${message}`;
}
