import type { LeafLayout } from "../types/compiled.js";
import { parseDate } from "./date-text.js";
import { decodes, noteRepair, report, type Pass, type Place } from "./pass.js";

const PROBLEMS = {
  malformed: "a string that is not an RFC 3339 date and time",
  no_zone: "a date and time whose time zone is missing",
};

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

  const parsed = parseDate(value);
  if (typeof parsed === "string") report(pass, place, place.layout.expected, PROBLEMS[parsed]);
  else {
    place.put(parsed.date);
    if (parsed.inexact) noteRepair(pass, place, "date_precision");
  }
  return true;
}
