export type MigrationErrorCode =
  | "invalid_input"
  | "invalid_output"
  | "step_failed"
  | "unknown_version"
  | "no_route"
  | "too_deep"
  | "not_compiled";

/** Why a version is unknown. `newer` includes a name that cannot be ordered among the known ones. */
export type UnknownVersionReason = "newer" | "older" | "malformed" | "missing";

/** Keys and indexes, from the root of the data. */
export type Path = readonly (string | number)[];

/** One place where data differs from its type. */
export interface Issue {
  readonly path: Path;
  /** The type that belongs there. */
  readonly expected: string;
  /** The kind of value found, such as "a string". Never the value: records hold secrets. */
  readonly received: string;
  /** What a function in `checks` returned, if that is what refused the value. */
  readonly message?: string;
}

interface Details {
  readonly model?: string | undefined;
  readonly from?: string | undefined;
  readonly to?: string | undefined;
  readonly path?: Path;
  readonly issues?: readonly Issue[];
  readonly cause?: unknown;
  readonly reason?: UnknownVersionReason;
}

const MARK = Symbol.for("instar.MigrationError");

/** Every failure of a migrator. Its message never quotes a value from the data. */
export class MigrationError extends Error {
  override readonly name = "MigrationError";
  declare readonly code: MigrationErrorCode;
  /** For `step_failed`, `model`, `from` and `to` are those of the step that threw. */
  declare readonly model: string | undefined;
  declare readonly from: string | undefined;
  declare readonly to: string | undefined;
  declare readonly path: Path;
  declare readonly issues: readonly Issue[];
  /** For `unknown_version` only. */
  declare readonly reason?: UnknownVersionReason;
  /** What a step, a hook or a function in the options threw. */
  declare readonly cause?: unknown;

  constructor(code: MigrationErrorCode, message: string, details: Details = {}) {
    super(message, "cause" in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.model = details.model;
    this.from = details.from;
    this.to = details.to;
    this.issues = details.issues ?? [];
    this.path = details.path ?? this.issues[0]?.path ?? [];
    if (details.reason) this.reason = details.reason;
  }
}

// One program may load both the ESM and the CommonJS build; `instanceof` holds across them.
Object.defineProperty(MigrationError.prototype, MARK, { value: true });
Object.defineProperty(MigrationError, Symbol.hasInstance, {
  value(this: typeof MigrationError, value: unknown): boolean {
    return this === MigrationError
      ? MARK in Object(value)
      : Object.prototype.isPrototypeOf.call(this.prototype, value as object);
  },
});
