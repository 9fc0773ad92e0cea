import { compareNumber } from "lossless-json";

/** Strings are matched too, so that the digits inside them are passed over. */
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.eE+-]*)/g;

export class InexactNumberError extends Error {
  override readonly name = "InexactNumberError";
  readonly code = "inexact_number";
}

/**
 * JSONB holds numbers of any precision, and `JSON.parse` rounds them to doubles in silence. This
 * throws instead, if a number would have another value when written back.
 */
export function parseExactly(text: string): unknown {
  for (const { 1: digits, index } of text.matchAll(STRING_OR_NUMBER)) {
    if (digits !== undefined && !survives(digits)) {
      throw new InexactNumberError(`A double cannot hold the number at character ${index + 1}.`);
    }
  }
  return JSON.parse(text);
}

function survives(digits: string): boolean {
  const double = Number(digits);
  return Number.isFinite(double) && compareNumber(digits, String(double)) === 0;
}
