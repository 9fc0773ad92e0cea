import { formatPath } from "../../../src/engine/failures.js";
import { MigrationError, type Path } from "../../../src/types/error.js";
import type { Repair } from "../../../src/types/repair.js";
import { parseJson } from "../json/parse.js";
import { Placeholders } from "../json/placeholders.js";
import { restoreDigits } from "../json/restore-digits.js";
import { JsonError, type Inexact, type Tree } from "../json/tree.js";
import type { ReadKeys } from "../load/types.js";

interface Outcome {
  readonly stored: unknown;
  readonly repairs: readonly Repair[] | undefined;
}

export interface Migration<Migrated> {
  readonly readKeys: ReadKeys;
  readonly mayHaveEffects: boolean;
  migrate(data: unknown): Promise<Migrated>;
  /** Runs no step. */
  isValid(data: unknown): boolean;
}

/**
 * Migrates a record with numbers that a double cannot hold. `rounded` has them rounded. Returns the
 * result with their digits restored, and the tree that it was made from.
 */
export async function migrateInexact<Migrated extends Outcome>(
  rounded: Tree,
  migration: Migration<Migrated>,
): Promise<[Migrated, Tree]> {
  const { readKeys, mayHaveEffects } = migration;
  const { text, root, inexact } = rounded;
  const parse = (standIn: (spelling: string) => number): Tree =>
    parseJson(text, { start: root.start, standIn });

  let suspect = inexact.find(({ path }) => mayRead(readKeys, path));
  if (!suspect) {
    const placeholders = new Placeholders(rounded);
    const tree = parse(placeholders.standIn);
    const migrated = await migration.migrate(tree.root.value).catch((error: unknown) => {
      const isInvalid = error instanceof MigrationError && error.code === "invalid_input";
      const number = isInvalid ? within(inexact, error.path) : undefined;
      if (!number || !migration.isValid(root.value)) throw error;
      throw refusal(number, "it is too close to a limit of its type to be checked");
    });
    // A repair may have been caused by a placeholder, or computed from one.
    suspect = migrated.repairs?.map(({ path }) => within(inexact, path)).find(Boolean);
    if (!suspect) return [{ ...migrated, stored: placeholders.restore(migrated.stored) }, tree];
    if (mayHaveEffects) throw refusal(suspect, "it is part of a value that needs a repair");
  }
  if (mayHaveEffects) {
    throw refusal(
      suspect,
      "a step that is async or has a context may read it, and would get another number",
    );
  }
  const migrated = await migration.migrate(root.value);
  const rerun = async (standIn: (spelling: string) => number): Promise<unknown> =>
    (await migration.migrate(parse(standIn).root.value)).stored;
  return [{ ...migrated, stored: await restoreDigits(migrated.stored, inexact, rerun) }, rounded];
}

/** A step reaches a number by its key or, in an array, by the array's. */
function mayRead(keys: ReadKeys, path: Path): boolean {
  return keys === "any" || keys.has(path.findLast((key) => typeof key === "string") ?? "");
}

function within(numbers: readonly Inexact[], parent: Path): Inexact | undefined {
  return numbers.find(({ path }) => parent.every((key, index) => key === path[index]));
}

function refusal({ path }: Inexact, cause: string): JsonError {
  const message =
    `The number at ${formatPath(path)} has more digits than a double holds, and ${cause}. ` +
    "Store it as a string.";
  return new JsonError("inexact_number", message, { path });
}
