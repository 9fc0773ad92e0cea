import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { findDrift } from "../../transformer/history/lock/drift.js";
import { findRemoved } from "../../transformer/history/lock/enforce.js";
import { lockPathOf, readLock } from "../../transformer/history/lock/file.js";
import {
  LOCK_FORMAT,
  LockError,
  printLock,
  type StoredLock,
  type StoredVersion,
} from "../../transformer/history/lock/format.js";
import { recordVersion } from "../../transformer/history/lock/record.js";
import type { LockedVersion } from "../../transformer/history/lock/restore.js";
import { Failure } from "../shared/errors.js";
import type { Problem } from "../shared/problems.js";
import { assertCompiles, loadProject } from "../shared/project.js";
import type { ModelVersion, ProjectOptions } from "../shared/types.js";
import { compareBrands, ignoringLock, listVersions, without } from "../shared/versions.js";
import { writeFile } from "../shared/write-file.js";
import { findWarnings } from "./warnings.js";

export interface LockOptions extends ProjectOptions {
  /** Also records breaking changes, and gives up removed versions. */
  readonly force?: boolean | undefined;
}

export interface LockReport {
  /** False if a breaking change or a removed version was refused. Nothing is written then. */
  readonly ok: boolean;
  /** The absolute path of the lock file. */
  readonly file: string;
  readonly written: boolean;
  readonly added: readonly ModelVersion[];
  readonly changed: readonly LockChange[];
  readonly removed: readonly ModelVersion[];
  /** They do not affect `ok`. */
  readonly warnings: readonly Problem[];
}

export interface LockChange extends ModelVersion {
  /** Such as `items[].price`; empty for the version as a whole. */
  readonly path: string;
  readonly message: string;
  /** False if the version only accepts more, and reads all that it declared as before. */
  readonly breaking: boolean;
}

/** Records every version in `instar.lock.json`, beside the tsconfig.json. */
export function lock({ project: config, force = false }: LockOptions = {}): LockReport {
  const project = ignoringLock(loadProject(config));
  const file = lockPathOf(project.program)!;
  const existing = open(file);
  const locked = existing ?? [];
  const plans = project.migrators.map(({ plan }) => plan);
  const removed = findRemoved(project.program, file, locked, plans);
  // `--force` must be able to remove the versions of the last migrator after it is deleted.
  if (plans.length > 0 || removed.length === 0) assertCompiles(project);

  const versions = listVersions(project);
  const added = without(versions.all, locked);
  const changed = plans
    .flatMap(({ models }) => findDrift(locked, models))
    .map(({ model, version, path, text, breaking }): LockChange => {
      return { model, version, path: path.replace(/^\./, ""), message: text, breaking };
    });

  const ok = force || (removed.length === 0 && !changed.some(({ breaking }) => breaking));
  const recorded = versions.all.map(({ model, version, shape }) => {
    return { model, version, stored: recordVersion(shape, versions.equivalence, versions.shapeOf) };
  });
  // A record of an older format raises no alarm over what it cannot hold, so it is brought up here.
  const isOutdated = ({ model, version, format, stored }: LockedVersion): boolean =>
    format < LOCK_FORMAT &&
    recorded.some(
      (each) =>
        each.model === model &&
        each.version === version &&
        !isDeepStrictEqual({ ...each.stored, format }, { ...stored, format }),
    );
  const written =
    ok &&
    (!existing || added.length + changed.length + removed.length > 0 || locked.some(isOutdated));
  if (written) {
    // Keep the records of versions that only another tsconfig of this folder lists.
    const kept = locked
      .filter((each) => !versions.find(each) && !removed.includes(each))
      .map(({ format, ...each }) =>
        format < LOCK_FORMAT ? { ...each, stored: { format, ...each.stored } } : each,
      );
    save(file, [...kept, ...recorded]);
  }
  return {
    ok,
    file,
    written,
    added,
    changed: [...new Map(changed.map((each) => [JSON.stringify(each), each])).values()],
    removed: removed.map(({ model, version }) => ({ model, version })),
    warnings: findWarnings(project, locked),
  };
}

function open(file: string): LockedVersion[] | undefined {
  try {
    return readLock(file);
  } catch (error) {
    if (!(error instanceof LockError)) throw error;
    throw new Failure(`${path.relative(".", file)}: ${error.message}`);
  }
}

function save(file: string, versions: Omit<LockedVersion, "shape" | "format">[]): void {
  const models = new Map<string, Record<string, StoredVersion>>();
  for (const { model, version, stored } of versions.sort(compareBrands)) {
    models.set(model, { ...models.get(model), [version]: stored });
  }
  const content: StoredLock = { format: LOCK_FORMAT, models: Object.fromEntries(models) };
  try {
    writeFile(file, printLock(content));
  } catch (error) {
    throw new Failure(`Cannot write ${path.relative(".", file)}: ${(error as Error).message}`);
  }
}
