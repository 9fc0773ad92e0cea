import path from "node:path";

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

export function toJson(report: object): string {
  return JSON.stringify(report, null, 2);
}

/**
 * For a report of `instar/tools`, whose paths are absolute. In `--json` they are relative to the
 * working directory, as in every command's messages.
 */
export function toJsonWithRelativePaths(report: object): string {
  const relative = (value: unknown): unknown =>
    Array.isArray(value)
      ? value.map(relative)
      : typeof value === "string"
        ? path.relative(".", value)
        : value;
  const isPath = (key: string): boolean => ["file", "files", "lockFile"].includes(key);
  return JSON.stringify(
    report,
    (key, value: unknown) => (isPath(key) ? relative(value) : value),
    2,
  );
}

/** Reports go to stdout. */
export function print(text: string): void {
  if (text !== "") process.stdout.write(`${text}\n`);
}

/** Messages go to stderr. */
export function say(text: string): void {
  if (text !== "") process.stderr.write(`${text}\n`);
}
