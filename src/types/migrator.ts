import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { MigrationError } from "./error.js";
import type { Mistake } from "./mistake.js";
import type { Repair } from "./repair.js";
import type { Newest } from "./semver.js";
import type { At, ByName, SemverOf } from "./version.js";

/** What `createMigrator` returns. `NeedsFrom` names the models whose version must be stated. */
export type Migrator<in out Models, Context = undefined, NeedsFrom = never> = {
  readonly [Name in keyof ByName<Models>]: ModelMigrator<
    ByName<Models>[Name],
    Context,
    false,
    Name extends NeedsFrom ? true : false
  >;
};

/** What `createAsyncMigrator` returns. */
export type AsyncMigrator<in out Models, Context = undefined, NeedsFrom = never> = {
  readonly [Name in keyof ByName<Models>]: ModelMigrator<
    ByName<Models>[Name],
    Context,
    true,
    Name extends NeedsFrom ? true : false
  >;
};

export type MigrationResult<Value> =
  | {
      readonly ok: true;
      readonly value: Value;
      /** Present only if there are some. */
      readonly repairs?: readonly Repair[];
    }
  | { readonly ok: false; readonly error: MigrationError };

/** The methods of one model. `Versions` is the union of its types. */
export interface ModelMigrator<Versions, Context = undefined, Async = false, NeedsFrom = false> {
  /** Validates `data`, migrates it and validates the result. Throws `MigrationError`. */
  migrate<To extends string = string, From extends string = string, List = unknown>(
    data: unknown,
    ...options: Arguments<SemverOf<Versions>, To, From, Context, NeedsFrom, List>
  ): Outcome<Target<Versions, To>, Async>;

  /** As `migrate`, but returns the error. Never throws for any data. */
  safeMigrate<To extends string = string, From extends string = string, List = unknown>(
    data: unknown,
    ...options: Arguments<SemverOf<Versions>, To, From, Context, NeedsFrom, List>
  ): Outcome<MigrationResult<Target<Versions, To>>, Async>;

  /** One result per record, in order. One bad record spoils no other. */
  migrateMany<To extends string = string, From extends string = string>(
    records: Iterable<unknown>,
    ...options: Arguments<SemverOf<Versions>, To, From, Context, NeedsFrom>
  ): Outcome<MigrationResult<Target<Versions, To>>[], Async>;

  /** As `migrateMany`, but reads each record only when its result is asked for. */
  migrateStream<To extends string = string, From extends string = string>(
    records: Iterable<unknown> | AsyncIterable<unknown>,
    ...options: Arguments<SemverOf<Versions>, To, From, Context, NeedsFrom>
  ): AsyncIterableIterator<MigrationResult<Target<Versions, To>>>;

  /** Whether `data` has that version's type as it stands, with no alias or date to decode. */
  is<Semver extends SemverOf<Versions>>(
    data: unknown,
    version: Semver,
  ): data is At<Versions, Semver>;

  /** Checks `data` and decodes its aliases and dates. Runs no step. */
  validate<Semver extends SemverOf<Versions>>(
    data: unknown,
    version: Semver,
  ): MigrationResult<At<Versions, Semver>>;

  /** The version that `data` declares, or `undefined`. Does not validate. */
  detect(data: unknown): SemverOf<Versions> | undefined;

  /** Checks `value` and gives it in its stored form: keys under their aliases, dates as text. */
  serialize<Semver extends SemverOf<Versions> = LatestOf<Versions>>(
    value: At<Versions, Semver>,
    version?: Semver,
  ): unknown;

  /** As `migrate`, from JSON text. It reads a `Map`, a `Set`, a bigint or bytes as `stringify` writes them. */
  parse<To extends string = string, From extends string = string, List = unknown>(
    text: string,
    ...options: Arguments<SemverOf<Versions>, To, From, Context, NeedsFrom, List>
  ): Outcome<Target<Versions, To>, Async>;

  /** Checks `value` and gives it as JSON text. Throws for a part that `parse` could not bring back. */
  stringify<Semver extends SemverOf<Versions> = LatestOf<Versions>>(
    value: At<Versions, Semver>,
    version?: Semver,
  ): string;

  /** The versions that a migration passes, both ends included. Throws if there is no route. */
  route(from: SemverOf<Versions>, to: SemverOf<Versions>): SemverOf<Versions>[];

  /** Oldest first. */
  readonly versions: readonly SemverOf<Versions>[];
  readonly latest: LatestOf<Versions>;

  /** Standard Schema v1: any detectable version in, the latest out. */
  readonly "~standard": undefined extends Context
    ? StandardSchemaV1.Props<unknown, At<Versions, LatestOf<Versions>>>
    : Mistake<"A Standard Schema cannot pass the context that these steps need.">;
}

type LatestOf<Versions> = Newest<SemverOf<Versions>> & SemverOf<Versions>;

type Outcome<Value, Async> = Async extends true ? Promise<Value> : Value;

// The methods' type parameters are the same for every model, and their arguments do the checking.
// Only then can TypeScript call a union of models, as in `migrator[name].migrate(data)`.

/** The type of version `To`. With no `to`, and for `ReturnType`, `To` is `string`: the latest. */
type Target<Versions, To extends string> = Targets<Versions>[To & keyof Targets<Versions>];

type Targets<Versions> = {
  [Semver in SemverOf<Versions> | undefined as Semver extends string ? Semver : string]: At<
    Versions,
    Semver extends string ? Semver : LatestOf<Versions>
  >;
};

/** One of the versions. The second member adds nothing: it is where `To` is inferred from. */
type ToOption<Semver, To> = Semver | (To extends never ? To : never);

/** One of the versions, or a `string` that only the run time can check, but no wrong literal. */
type FromOption<Semver, From> = Semver | (string extends From ? From : never);

type Arguments<Semver, To, From, Context, NeedsFrom, List = unknown> = ArgumentsOf<
  FromOption<Semver, From>,
  ToOption<Semver, To>,
  Context,
  NeedsFrom,
  List
>;

/** `rows.map(User.migrate)` passes an index and then the list. An index alone is refused. */
type ArgumentsOf<From, To, Context, NeedsFrom, List> = NeedsFrom extends true
  ? [options: WithContext<MigrateOptions<From, To> & NoVersionFieldSoPassFrom<From>, Context>]
  : undefined extends Context
    ? [options?: WithContext<MigrateOptions<From, To>, Context> | IndexIn<List>, list?: List]
    : [options: WithContext<MigrateOptions<From, To>, Context>];

type IndexIn<List> = List extends readonly unknown[] ? number : never;

export interface MigrateOptions<Semver, To = Semver> {
  /** The version of the data. By default, the one that it declares. */
  readonly from?: Semver | undefined;
  /** By default, the latest. */
  readonly to?: To;
}

type NoVersionFieldSoPassFrom<Semver> = { readonly from: Semver };

type WithContext<Options, Context> = undefined extends Context
  ? Options & { readonly context?: Context }
  : Options & { readonly context: Context };
