import { Failure, UsageError, bump, check, diff, info, lock, schema } from "instar/tools";
import type { JsonSchema, ModelVersion, Problem } from "instar/tools";
import { expectAssignable, expectError, expectType } from "tsd";

const report = diff({ model: "User", from: "1.0.0", to: "2.0.0" });
expectType<"major" | "minor" | "patch">(report.bump);
expectType<"added" | "removed" | "changed">(report.changes[0]!.kind);
expectType<string>(diff({ model: "User" }).from);
expectError(diff({ from: "1.0.0" }));

expectType<JsonSchema>(schema().files[0]!.schema);
expectType<readonly string[]>(
  schema({ out: "schemas", models: ["User"], separate: true }).warnings,
);
expectError(schema({ models: "User" }));

expectType<readonly ModelVersion[]>(lock({ project: undefined, force: true }).added);
expectType<string | null>(check({ project: "packages/store" }).lockFile);
expectType<number | undefined>(check().problems[0]!.line);
expectType<readonly Problem[]>(check().warnings);
expectType<readonly Problem[]>(lock().warnings);
expectError(check({ force: true }));

expectType<"upgrade" | "shortcut" | "downgrade">(info().migrators[0]!.models[0]!.steps[0]!.kind);
expectType<string | undefined>(info().migrators[0]!.models[0]!.outdated?.[0]!.latest);
expectType<string | undefined>(bump({ rename: ["a:b"], dryRun: true }).manual?.code);
expectError(bump({ rename: "a:b" }));
expectAssignable<Failure>(new UsageError("wrong"));
