import { assemble } from "./engine/assemble.js";
import { ASYNC, SYNC } from "./engine/drivers.js";
import type { Undetectable } from "./types/detectable.js";
import type { AsyncMigrator, Migrator } from "./types/migrator.js";
import type { MigratorOptions } from "./types/options.js";
import type { Steps } from "./types/steps.js";

// Each has two overloads because options may hold a `detect` function, which makes `from` optional.
// They differ in arity, so a mistake in a step is still reported once and in its own place.

/**
 * Builds a migrator from the union of all versions of all models, and the steps between them.
 *
 * ```ts
 * const migrator = createMigrator<UserV1 | UserV2>({
 *   User: { "1.0.0 -> 2.0.0": (user) => ({ ...user, email: null }) },
 * });
 * ```
 */
export function createMigrator<Models, Context = undefined>(
  steps: NoInfer<Steps<Models, Context, false>>,
): Migrator<Models, Context, Undetectable<Models>>;
export function createMigrator<Models, Context = undefined>(
  steps: NoInfer<Steps<Models, Context, false>>,
  options: NoInfer<MigratorOptions<Models, Context>> | undefined,
): Migrator<Models, Context>;
export function createMigrator(steps: object, options?: object): object {
  return assemble(steps, options, SYNC);
}

/** As `createMigrator`, but steps may return thenables, and migrating returns a promise. */
export function createAsyncMigrator<Models, Context = undefined>(
  steps: NoInfer<Steps<Models, Context, true>>,
): AsyncMigrator<Models, Context, Undetectable<Models>>;
export function createAsyncMigrator<Models, Context = undefined>(
  steps: NoInfer<Steps<Models, Context, true>>,
  options: NoInfer<MigratorOptions<Models, Context>> | undefined,
): AsyncMigrator<Models, Context>;
export function createAsyncMigrator(steps: object, options?: object): object {
  return assemble(steps, options, ASYNC);
}
