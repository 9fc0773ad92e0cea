import type { Reader, Reading } from "../../types/compiled.js";
import { parseDate } from "../../engine/date-text.js";
import { ruleFor } from "../../engine/model-checks.js";
import { write, type Fields } from "../../engine/values.js";
import type { ReadingState } from "./reading.js";

/** The reader of `Date`. */
export function readDate(value: unknown, _depth: number, reading: Reading): unknown {
  if (typeof value === "string") {
    const parsed = reading.decodes ? parseDate(value) : "malformed";
    if (typeof parsed === "string") return undefined;
    if (parsed.inexact) reading.notes.push({ path: [], slots: [], value, kind: "date_precision" });
    return parsed.date;
  }
  if (!(value instanceof Date) || Number.isNaN(value.getTime())) return undefined;
  return reading.stores ? value.toISOString() : value;
}

/** Keeps, strips or rejects an undeclared key. Returns false if the value is invalid. */
export function readUndeclared(from: Fields, key: string, into: Fields, reading: Reading): boolean {
  if (reading.unknownKeys) return reading.unknownKeys === "strip" || from[key] === undefined;
  if (Object.hasOwn(from, key)) write(into, key, from[key]);
  return true;
}

/** Reads a child that may not be the `wanted` version, whose reader is `read`. */
export function readAnyVersion(
  value: unknown,
  depth: number,
  reading: ReadingState,
  name: string,
  wanted: string,
  read: Reader,
): unknown {
  const { scope, run, purpose } = reading;
  const model = scope.models.get(name)!;
  const claims = reading.decodes ? model.detector?.declaredVersions(value) : undefined;
  if (!claims || claims.includes(wanted)) return read(value, depth, reading);

  const [claim = ""] = claims;
  const isOlder = model.versions.indexOf(claim) < model.versions.indexOf(wanted);
  if (purpose !== "input" || claims.length !== 1 || !isOlder) return undefined;
  const older = model.version(claim, run).read?.(value, depth, reading);
  if (older === undefined) return undefined;
  const { hops } = model.route(claim, wanted, run);
  reading.notes.push({ path: [], slots: [], value: older, hops });
  return older;
}

/** Whether a model passes its rule in `checks`. Its notes are those from `first` on. */
export function passesRule(
  value: unknown,
  first: number,
  { scope, notes }: ReadingState,
  name: string,
  version: string,
): boolean {
  const rule = ruleFor(scope.rules!, name, version);
  // With older children inside, the rule has to wait for their steps: the interpreter sees to that.
  return !rule || (notes.slice(first).every(({ kind }) => kind) && rule(value) === true);
}
