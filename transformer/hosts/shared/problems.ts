import ts from "typescript";

/** A diagnostic in the terms that bundlers share. */
export interface Problem {
  readonly message: string;
  /** Lines count from 1 and columns from 0. */
  readonly loc?: { readonly file: string; readonly line: number; readonly column: number };
}

/** Thrown where a file cannot be compiled at all. */
export class Refusal extends Error {
  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(({ message }) => message).join("\n"));
  }
}

export function refuse(message: string): never {
  throw new Refusal([{ message }]);
}

export function toProblem({ messageText, file, start = 0 }: ts.Diagnostic): Problem {
  const message = ts.flattenDiagnosticMessageText(messageText, "\n");
  if (!file) return { message };
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return { message, loc: { file: file.fileName, line: line + 1, column: character } };
}
