import type { UnknownVersionReason } from "../types/error.js";

/** How a `from` or `to` that no model lists stands to the latest version. */
export function compareVersion(version: string, latest: string): UnknownVersionReason {
  if (!/^\d+\.\d+\.\d+$/.test(version)) return "malformed";
  return version.localeCompare(latest, "en", { numeric: true }) > 0 ? "newer" : "older";
}

/** How a version field's value that is none of `known` stands to the newest of them, which is the last. */
export function compareToKnown(value: unknown, known: readonly unknown[]): UnknownVersionReason {
  if (value === undefined) return "missing";
  const newest = known.filter((each) => typeof each === typeof value).at(-1);
  if (typeof value === "number" || typeof value === "bigint") {
    if (newest === undefined || Number.isNaN(value)) return "malformed";
    return value > (newest as number) ? "newer" : "older";
  }
  if (typeof value !== "string" || typeof newest !== "string" || value === "") return "malformed";

  const [ours, theirs] = [newest, value].map((text) => text.match(/\d+/g));
  // Names such as "beta" have no order, so one that we lack may well be later.
  if (!ours) return "newer";
  if (!theirs) return "malformed";
  const at = theirs.findIndex((part, index) => +part !== +(ours[index] ?? 0));
  return at >= 0 && +theirs[at]! < +(ours[at] ?? 0) ? "older" : "newer";
}
