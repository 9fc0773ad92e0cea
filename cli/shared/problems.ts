import path from "node:path";
import { DIAGNOSTIC_CODES, type Diagnostic } from "../../transformer/ir/diagnostics.js";
import type { Project } from "./project.js";

export interface Problem {
  /** Such as `lock_broken`; `stale` for a generated file, and `type_error` for the compiler's own. */
  readonly code: string;
  /** Its number, as the compiler shows it. */
  readonly number?: number;
  readonly message: string;
  /** An absolute path. */
  readonly file: string;
  /** From 1. Both are absent where the problem is with the whole file. */
  readonly line?: number;
  readonly column?: number;
}

/** Migrators that share a model report the same things about it, which are listed once. */
export function toProblems({ program }: Project, diagnostics: readonly Diagnostic[]): Problem[] {
  const problems = diagnostics.map(({ code, message, site }): Problem => {
    const at = program.getSourceFile(site.file)?.getLineAndCharacterOfPosition(site.start);
    return {
      code,
      number: DIAGNOSTIC_CODES[code],
      message,
      file: path.resolve(site.file),
      ...(at && { line: at.line + 1, column: at.character + 1 }),
    };
  });
  return [...new Map(problems.map((each) => [JSON.stringify(each), each])).values()];
}

/** As the compiler prints it, which editors and CI systems know how to link. */
export function describeProblem(problem: Problem, category: "error" | "warning"): string {
  const { code, number, message } = problem;
  const name = code === "type_error" ? "" : `instar(${code}): `;
  return `${placeOf(problem)}: ${category}${number ? ` TS${number}` : ""}: ${name}${message}`;
}

export function placeOf({ file, line, column }: Problem): string {
  return path.relative(".", file) + (line ? `(${line},${column})` : "");
}
