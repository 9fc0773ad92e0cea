/** `instar/tools`: what the commands of the same names do, as functions that return the report. */
export { Failure, UsageError } from "./shared/errors.js";
export { bump, type BumpOptions, type BumpReport, type BumpedModel } from "./bump/bump.js";
export { check, type CheckReport } from "./lock/check.js";
export { diff, type DiffOptions, type DiffReport, type FieldChange } from "./diff/diff.js";
export { info, type InfoReport, type MigratorInfo, type ModelInfo } from "./info/info.js";
export { lock, type LockChange, type LockOptions, type LockReport } from "./lock/lock.js";
export { schema, type SchemaFile, type SchemaOptions, type SchemaReport } from "./schema/schema.js";
export type { Problem } from "./shared/problems.js";
export type { JsonSchema, ModelVersion, ProjectOptions } from "./shared/types.js";
