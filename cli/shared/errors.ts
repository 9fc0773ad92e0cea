/** Bad data or a failed check: the command exits with 1. */
export class Failure extends Error {
  readonly exitCode: number = 1;
}

/** Wrong usage: the command exits with 2. */
export class UsageError extends Failure {
  override readonly exitCode = 2;
}
