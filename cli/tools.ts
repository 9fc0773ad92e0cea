/** `instar/tools`: what the commands of the same names do, as functions that return the report. */
export { Failure, UsageError } from "./errors.js";
export { check, type CheckReport, type Problem } from "./tools/check.js";
export { diff, type DiffOptions, type DiffReport, type FieldChange } from "./tools/diff.js";
export { info, type InfoReport, type MigratorInfo, type ModelInfo } from "./tools/info.js";
export { lock, type LockChange, type LockOptions, type LockReport } from "./tools/lock.js";
export { schema, type SchemaFile, type SchemaOptions, type SchemaReport } from "./tools/schema.js";
export type { JsonSchema, ModelVersion, ProjectOptions } from "./tools/types.js";
