export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** A path that instar has found is absolute in a report, so that a script in any folder can open it. */
export function toJson(report: object): string {
  return JSON.stringify(report, null, 2);
}

/** Reports go to stdout. */
export function print(text: string): void {
  if (text !== "") process.stdout.write(`${text}\n`);
}

/** Messages go to stderr. */
export function say(text: string): void {
  if (text !== "") process.stderr.write(`${text}\n`);
}
