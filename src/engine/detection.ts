import type { CompiledModel, Run } from "../types/compiled.js";
import type { MigrationError, Path, UnknownVersionReason } from "../types/error.js";
import { failure, formatPath, invalid } from "./failures.js";
import { isObject, kindOf, read, type Fields } from "./values.js";
import { compareToKnown } from "./version-order.js";

export type Detect = (data: Fields) => string | undefined;

/** Reads the version that one model's data declares. */
export interface Detector {
  /**
   * The versions that match what `data` declares: none if it declares one that the model lacks,
   * and `undefined` if it declares nothing.
   */
  declaredVersions(data: unknown): string[] | undefined;
  /** What the `detect` option says, if there is one for this model. */
  detectedByOption(data: unknown): string | undefined;
  /** As `declaredVersions`, for the root. Throws if the data contradicts `run.from`. */
  checkRoot(data: unknown, run: Run): string[] | undefined;
  /** For data that declares a version which the model lacks. */
  reasonFor(data: unknown): UnknownVersionReason;
  /** The error for data at `path` that declares a version which the model lacks. */
  unknownVersion(data: unknown, run: Run, path: Path): MigrationError;
}

const EXPLANATIONS: Record<UnknownVersionReason, string> = {
  newer: "it may be from a newer release",
  older: "it is older than the latest, and may have been retired",
  malformed: "it is not written as the known ones are",
  missing: "a part of it is missing",
};

export function createDetector(
  { name, versions, versionFields = [], versionParents }: CompiledModel,
  detectors: Record<string, Detect> = {},
): Detector {
  const detect = read(detectors, name) as Detect | undefined;
  const isMarked = versionFields.length > 0;
  const routes = versionFields.map((keys, i) => [...(versionParents?.[i] ?? []), keys]);
  const fields = routes
    .map((route) => JSON.stringify(route.map(([key]) => key).join(".")))
    .join(" and ");
  const valuesOf = (data: unknown): unknown[] => routes.map((route) => route.reduce(child, data));

  function declaredVersions(data: unknown): string[] | undefined {
    if (!isObject(data)) return undefined;
    const detected = detect?.(data);
    if (detected !== undefined)
      return versions.some(({ version }) => version === detected) ? [detected] : [];
    if (!isMarked) return undefined;

    const values = valuesOf(data);
    const matches = versions
      .filter(({ marks }) => marks!.every((mark, i) => !mark || mark.includes(values[i])))
      .map(({ version }) => version);
    return matches.length > 0 || values.some((value) => value !== undefined) ? matches : undefined;
  }

  function reasonFor(data: unknown): UnknownVersionReason {
    const detected = detect?.(data as Fields);
    if (detected !== undefined) {
      return compareToKnown(
        detected,
        versions.map(({ version }) => version),
      );
    }
    // A major comes before its minor, so each field is held against the versions that fit so far.
    let fitting = versions;
    for (const [i, value] of valuesOf(data).entries()) {
      const known = fitting.flatMap(({ marks }) => marks![i] ?? []);
      fitting = fitting.filter(({ marks }) => marks![i]?.includes(value) ?? true);
      if (fitting.length > 0) continue;
      const all = versions.flatMap(({ marks }) => marks![i] ?? []);
      const isComparable = known.some((each) => typeof each === typeof value);
      return compareToKnown(value, isComparable ? known : all);
    }
    return "malformed";
  }

  function unknownVersion(data: unknown, run: Run, path: Path): MigrationError {
    const subject = path.length > 0 ? `the ${name} at ${formatPath(path)}` : "the data";
    const place = isMarked && !detect ? ` in ${fields}` : "";
    const reason = reasonFor(data);
    const problem = `${subject} declares an unknown version${place}; ${EXPLANATIONS[reason]}`;
    return failure("unknown_version", run, problem, { path, reason });
  }

  function checkRoot(data: unknown, run: Run): string[] | undefined {
    const { from } = run;
    const found = declaredVersions(data);
    if (found?.length === 0) throw unknownVersion(data, run, []);
    const refuse = (expected: string, received: string): MigrationError =>
      invalid("invalid_input", run, [{ path: [], expected, received }]);

    if (found && from !== undefined && !found.includes(from)) {
      throw refuse(`${name} ${from}`, `data that declares ${found.join(" or ")}`);
    }
    if (found || from !== undefined || !isMarked || versions.length === 1) return found;
    // Every version has the fields, so passing `from` would not help.
    if (!isObject(data) || Array.isArray(data)) throw refuse(name, kindOf(data));
    const problem = `the data does not say which version it is in ${fields}`;
    throw failure("unknown_version", run, problem, { reason: "missing" });
  }

  const detectedByOption = (data: unknown): string | undefined =>
    isObject(data) ? detect?.(data) : undefined;
  return { declaredVersions, detectedByOption, checkRoot, reasonFor, unknownVersion };
}

/** What `parent` holds under a field's name or one of its aliases. */
function child(parent: unknown, keys: readonly string[]): unknown {
  if (!isObject(parent)) return undefined;
  for (const key of keys) {
    const value = read(parent, key);
    if (value !== undefined) return value;
  }
  return undefined;
}
