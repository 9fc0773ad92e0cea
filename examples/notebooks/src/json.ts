// `JSON.parse` rounds 2^53 + 1, turns Python's float 1.0 into its integer 1, and keeps only the
// last of two equal keys. Here such numbers keep their spelling, and such keys are an error.
import { LosslessNumber, parse, stringify } from "lossless-json";

export function parseJson(text: string): unknown {
  try {
    return parse(text, null, (digits) =>
      String(Number(digits)) === digits ? Number(digits) : new LosslessNumber(digits),
    );
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const problem = error.message.replace(/position (\d+)$/, (_, at) => locate(text, Number(at)));
    throw new SyntaxError(`invalid JSON: ${problem}`);
  }
}

/** Jupyter's layout, so that saving the notebook there makes no diff. */
export function formatJson(value: unknown): string {
  return `${stringify(value, sortKeys, 1)}\n`;
}

function sortKeys(_key: string, value: unknown): unknown {
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

function locate(text: string, position: number): string {
  const lines = text.slice(0, position).split(/\r\n?|\n/);
  return `line ${lines.length}, column ${lines.at(-1)!.length + 1}`;
}
