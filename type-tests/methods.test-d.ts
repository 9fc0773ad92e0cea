import type { StandardSchemaV1 } from "@standard-schema/spec";
import {
  createAsyncMigrator,
  createMigrator,
  type AsyncMigrator,
  type AtVersion,
  type MigrateOptions,
  type MigrationError,
  type MigrationResult,
  type Migrator,
} from "instar";
import { expectAssignable, expectError, expectNotAssignable, expectType } from "tsd";
import { Address, Note, User } from "./models.js";
import type { Models, NoteV2, Notes, TagV1, UserV1, UserV2 } from "./models.js";

declare const data: unknown;
declare function of<Type>(): Type;
const from = "1.0.0";
const migrator = createMigrator<Models | Notes>({ Address, User, Note });

// The result is the type of `to`, by default the latest.
expectType<UserV2>(migrator.User.migrate(data, { from }));
expectType<UserV1>(migrator.User.migrate(data, { from, to: "1.0.0" }));
expectError(migrator.User.migrate(data, { from: "3.0.0" }));
expectError(migrator.User.migrate(data, { from, to: "3.0.0" }));
expectError(migrator.Usr);

const result = migrator.User.safeMigrate(data, { from });
if (result.ok) expectType<UserV2>(result.value);
else expectType<MigrationError>(result.error);
expectError(result.value);

expectType<MigrationResult<UserV2>[]>(migrator.User.migrateMany([data], { from }));
expectError(migrator.User.migrateMany(of<AsyncIterable<unknown>>(), { from }));
expectType<AsyncIterableIterator<MigrationResult<UserV1>>>(
  migrator.User.migrateStream(of<AsyncIterable<unknown>>(), { from, to: "1.0.0" }),
);
expectError(migrator.User.migrateStream(data, { from }));

if (migrator.User.is(data, "1.0.0")) expectType<UserV1>(data);
expectError(migrator.User.is(data, "3.0.0"));
expectType<MigrationResult<UserV1>>(migrator.User.validate(data, "1.0.0"));
expectError(migrator.User.validate(data, "3.0.0"));
expectType<"1.0.0" | "2.0.0" | undefined>(migrator.User.detect(data));

expectType<unknown>(migrator.User.serialize(of<UserV2>()));
expectType<unknown>(migrator.User.serialize(of<UserV1>(), "1.0.0"));
expectError(migrator.User.serialize(of<UserV1>()));

expectType<"2.0.0">(migrator.User.latest);
expectType<readonly ("1.0.0" | "2.0.0")[]>(migrator.User.versions);
expectType<("1.0.0" | "2.0.0")[]>(migrator.User.route("1.0.0", "2.0.0"));
expectError(migrator.User.route("1.0.0", "3.0.0"));

// `from` may be left out with a version field, a single version, or options that may detect it.
expectType<NoteV2>(migrator.Note.migrate(data));
expectType<TagV1>(migrator.Tag.migrate(data));
expectError(migrator.User.migrate(data));
expectError(migrator.User.safeMigrate(data, { to: "2.0.0" }));
const detecting = createMigrator<Models>({ Address, User }, { detect: { User: () => "1.0.0" } });
expectType<UserV2>(detecting.User.migrate(data));

// A `from` that is only known to be a string is checked at run time.
expectType<UserV2>(migrator.User.migrate(data, { from: of<string>() }));
expectType<UserV1>(migrator.User.migrate(data, { from: of<string>(), to: "1.0.0" }));
expectType<NoteV2>(migrator.Note.migrate(data, { from: of<string | undefined>() }));
expectError(migrator.User.migrate(data, { from: of<string | undefined>() }));
expectError(migrator.User.migrate(data, { from: of<"1.0.0" | "3.0.0">() }));
expectError(migrator.User.migrate(data, { from, to: of<string>() }));

// A model may be picked by name.
expectType<MigrationResult<NoteV2> | MigrationResult<TagV1>>(
  migrator[of<"Note" | "Tag">()].safeMigrate(data),
);
expectType<UserV2 | TagV1>(migrator[of<"User" | "Tag">()].migrate(data, { from: of<string>() }));
expectError(migrator[of<"User" | "Tag">()].migrate(data, {}));
expectError(migrator[of<"Note" | "Tag">()].migrate(data, { to: "2.0.0" }));

// Wrappers, `ReturnType` and callbacks see the latest version.
declare function load<Value>(model: { migrate(data: unknown): Value }): Value;
expectType<NoteV2>(load(migrator.Note));
expectType<UserV2>(of<ReturnType<typeof migrator.User.migrate>>());
expectType<NoteV2[]>([data].map(migrator.Note.migrate));
expectType<MigrationResult<NoteV2>[]>([data].map(migrator.Note.safeMigrate));
expectError([data].map(migrator.User.migrate));
expectError(migrator.Note.migrate(data, 2));

// `to` may be a type argument, a union, or a caller's type parameter.
expectType<UserV1>(migrator.User.migrate<"1.0.0">(data, { from, to: "1.0.0" }));
expectType<Notes>(migrator.Note.migrate(data, of<MigrateOptions<"1.0.0" | "2.0.0">>()));
export function at<To extends "1.0.0" | "2.0.0">(to: To): AtVersion<Notes, To> {
  return migrator.Note.migrate(data, { from: to, to });
}

// A migrator can be annotated, which a step that refers to it needs.
expectAssignable<Migrator<Models | Notes>>(migrator);
expectNotAssignable<Migrator<Models | Notes>>(detecting);

// A declared context is required.
const withContext = createMigrator<Notes, { now: Date }>({ Note });
withContext.Note.migrate(data, { context: { now: new Date() } });
expectError(withContext.Note.migrate(data));
expectError(withContext.Note.migrateMany([], { from }));
expectError(withContext.Note.migrate(data, { context: { now: 0 } }));
createMigrator<Notes, Date | undefined>({ Note }).Note.migrate(data);

// An async migrator's migrating methods return promises, and its others do not.
const later = createAsyncMigrator<Notes>({ Note });
expectAssignable<AsyncMigrator<Notes>>(later);
expectNotAssignable<Migrator<Notes>>(later);
expectType<Promise<NoteV2>>(later.Note.migrate(data));
expectType<Promise<MigrationResult<NoteV2>>>(later.Note.safeMigrate(data));
expectType<Promise<MigrationResult<NoteV2>[]>>(later.Note.migrateMany([]));
expectType<AsyncIterableIterator<MigrationResult<NoteV2>>>(later.Note.migrateStream([]));
expectType<MigrationResult<NoteV2>>(later.Note.validate(data, "2.0.0"));

// A model is a Standard Schema, unless its steps need a context.
expectAssignable<StandardSchemaV1<unknown, NoteV2>>(migrator.Note);
expectType<NoteV2>(of<StandardSchemaV1.InferOutput<typeof later.Note>>());
expectNotAssignable<StandardSchemaV1>(withContext.Note);
