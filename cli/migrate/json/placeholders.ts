/**
 * Keeps the digits of numbers that a double cannot hold and that no step reads. Each spelling gets a
 * double of its own, by which it is found in the result: one run of the steps is enough.
 */
import { isPlain } from "../../../src/engine/values.js";
import { nearest } from "./numbers.js";
import { define } from "./parse.js";
import { RawNumber, type Tree } from "./tree.js";

/** Far enough from the rounded number not to be a constant of a step, such as 1 or 2^63. */
const FIRST_OFFSET = 1 - 37 * 2 ** -52;
const NEXT_OFFSET = 1 - 2 ** -52;

export class Placeholders {
  private readonly bySpelling = new Map<string, number>();
  private readonly spellings = new Map<unknown, string>();

  constructor({ root, inexact }: Tree) {
    const taken = new Set<unknown>();
    const nodes = [root];
    for (const { value, members = [] } of nodes) {
      if (typeof value === "number") taken.add(value);
      for (const { node } of members) nodes.push(node);
    }
    // Where the last search from each rounded number ended, so that many close ids stay cheap.
    const resumeAt = new Map<number, number>();
    for (const { spelling } of inexact) {
      if (this.bySpelling.has(spelling)) continue;
      const rounded = nearest(spelling);
      // A safe integer would pass as a bigint. From 2^52 to 2^53 every double is one, so go up there.
      const goesUp = Math.abs(rounded) >= 2 ** 52 && Math.abs(rounded) < 2 ** 54;
      const size = goesUp
        ? Math.max(Math.abs(rounded), 2 ** 53) / FIRST_OFFSET
        : Math.max(Math.abs(rounded), 1e-290) * FIRST_OFFSET;
      let value = resumeAt.get(rounded) ?? Math.sign(rounded) * size;
      while (taken.has(value) || Number.isSafeInteger(value)) {
        value = goesUp ? value / NEXT_OFFSET : value * NEXT_OFFSET;
      }
      taken.add(value);
      resumeAt.set(rounded, value);
      this.bySpelling.set(spelling, value);
      this.spellings.set(value, spelling);
    }
  }

  readonly standIn = (spelling: string): number => this.bySpelling.get(spelling)!;

  /** A copy of a storable result, with a `RawNumber` for each placeholder. */
  restore(stored: unknown): unknown {
    const spelling = this.spellings.get(stored);
    if (spelling !== undefined) return new RawNumber(spelling);
    if (Array.isArray(stored)) return stored.map((element) => this.restore(element));
    if (!isPlain(stored)) return stored;
    const copy = {};
    for (const key of Object.keys(stored)) define(copy, key, this.restore(stored[key]));
    return copy;
  }
}
