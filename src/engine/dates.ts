import type { LeafLayout } from "../types/compiled.js";
import { decodes, report, type Pass, type Place } from "./pass.js";

/** Decodes, encodes or refuses a date. Returns false if the value is not meant as one. */
export function convertDate(pass: Pass, place: Place, leaves: LeafLayout[]): boolean {
  const { value } = place;
  const fitting = leaves.find((leaf) => leaf.is(value, 0));
  if (fitting?.kind === "date" && pass.purpose === "store") {
    place.put((value as Date).toISOString());
    return true;
  }
  if (fitting || !leaves.some(({ kind }) => kind === "date")) return false;
  if (value instanceof Date) {
    report(pass, place, place.layout.expected, "an invalid Date");
    return true;
  }
  if (!decodes(pass) || typeof value !== "string") return false;

  const date = new Date(value);
  if (date.toJSON() === value) place.put(date);
  else report(pass, place, place.layout.expected, "a string not from toISOString()");
  return true;
}
