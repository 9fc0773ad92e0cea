import { segmentOf } from "../../ir/shapes.js";
import { damaged, type LockError } from "./format.js";

/** A value in the lock file's JSON. Its accessors throw, with its path, on a wrong type. */
export class Entry {
  constructor(
    readonly value: unknown,
    readonly path = "",
  ) {}

  get isPresent(): boolean {
    return this.value !== undefined;
  }

  error(problem: string): LockError {
    return damaged(`${this.path.replace(/^\./, "") || "its content"} ${problem}`);
  }

  get(key: string): Entry {
    const object = this.object();
    return new Entry(
      Object.hasOwn(object, key) ? object[key] : undefined,
      this.path + segmentOf(key),
    );
  }

  /** An object's entries, or none if it is absent. */
  entries(): [key: string, entry: Entry][] {
    return this.isPresent ? Object.keys(this.object()).map((key) => [key, this.get(key)]) : [];
  }

  /** An array's items, or none if it is absent. */
  items(): Entry[] {
    if (!this.isPresent) return [];
    if (!Array.isArray(this.value)) throw this.error("must be an array");
    return this.value.map((item, index) => new Entry(item, `${this.path}[${index}]`));
  }

  text(): string {
    if (typeof this.value !== "string") throw this.error("must be a string");
    return this.value;
  }

  flag(): boolean {
    if (this.isPresent && this.value !== true) throw this.error("must be true or absent");
    return this.isPresent;
  }

  count(): number {
    const { value } = this;
    if (typeof value === "number" && Number.isInteger(value) && value >= 0) return value;
    throw this.error("must be a whole number");
  }

  /** Rejects unknown keys, which would otherwise be ignored silently. */
  allowOnly(keys: readonly string[]): void {
    const unexpected = this.entries().find(([key]) => !keys.includes(key));
    if (unexpected) throw unexpected[1].error("does not belong there");
  }

  private object(): Record<string, unknown> {
    const { value } = this;
    if (typeof value === "object" && value !== null && !Array.isArray(value)) {
      return value as Record<string, unknown>;
    }
    throw this.error("must be an object");
  }
}
