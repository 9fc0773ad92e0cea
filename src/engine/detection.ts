import type { CompiledModel, Run } from "../types/compiled.js";
import type { MigrationError, Path } from "../types/error.js";
import { failure, formatPath, invalid } from "./failures.js";
import { isObject, kindOf, read, type Fields } from "./values.js";

export type Detect = (data: Fields) => string | undefined;

/** Reads the version that one model's data declares. */
export interface Detector {
  /**
   * The versions that match what `data` declares: none if it declares one that the model lacks,
   * and `undefined` if it declares nothing.
   */
  declaredVersions(data: unknown): string[] | undefined;
  /** As `declaredVersions`, for the root. Throws if the data contradicts `run.from`. */
  checkRoot(data: unknown, run: Run): string[] | undefined;
  /** The error for data at `path` that declares a version which the model lacks. */
  unknownVersion(run: Run, path: Path): MigrationError;
}

export function createDetector(
  { name, versions, versionFields = [] }: CompiledModel,
  detectors: Record<string, Detect> = {},
): Detector {
  const detect = read(detectors, name) as Detect | undefined;
  const isMarked = versionFields.length > 0;
  const fields = versionFields.map(([key]) => JSON.stringify(key)).join(" and ");

  function declaredVersions(data: unknown): string[] | undefined {
    if (!isObject(data)) return undefined;
    const detected = detect?.(data);
    if (detected !== undefined)
      return versions.some(({ version }) => version === detected) ? [detected] : [];
    if (!isMarked) return undefined;

    const values = versionFields.map((keys) =>
      keys.map((key) => read(data, key)).find((value) => value !== undefined),
    );
    const matches = versions
      .filter(({ marks }) => marks!.every((mark, i) => !mark || mark.includes(values[i])))
      .map(({ version }) => version);
    return matches.length > 0 || values.some((value) => value !== undefined) ? matches : undefined;
  }

  function unknownVersion(run: Run, path: Path): MigrationError {
    const subject = path.length > 0 ? `the ${name} at ${formatPath(path)}` : "the data";
    const place = isMarked && !detect ? ` in ${fields}` : "";
    const problem = `${subject} declares an unknown version${place}; it may be from a newer release`;
    return failure("unknown_version", run, problem, { path });
  }

  function checkRoot(data: unknown, run: Run): string[] | undefined {
    const { from } = run;
    const found = declaredVersions(data);
    if (found?.length === 0) throw unknownVersion(run, []);
    const refuse = (expected: string, received: string): MigrationError =>
      invalid("invalid_input", run, [{ path: [], expected, received }]);

    if (found && from !== undefined && !found.includes(from)) {
      throw refuse(`${name} ${from}`, `data that declares ${found.join(" or ")}`);
    }
    if (found || from !== undefined || !isMarked || versions.length === 1) return found;
    // Every version has the fields, so passing `from` would not help.
    if (!isObject(data) || Array.isArray(data)) throw refuse(name, kindOf(data));
    throw failure("unknown_version", run, `the data does not say which version it is in ${fields}`);
  }

  return { declaredVersions, checkRoot, unknownVersion };
}
