export type { Compiled } from "./types/compiled.js";
export { createAsyncMigrator, createMigrator } from "./create-migrator.js";
export { formatPath } from "./engine/failures.js";
export {
  MigrationError,
  type Issue,
  type MigrationErrorCode,
  type Path,
  type UnknownVersionReason,
} from "./types/error.js";
export { createMetrics, type Metrics, type StepMetrics } from "./metrics.js";
export { todo } from "./todo.js";
export * as tags from "./tags.js";
export type {
  AsyncMigrator,
  MigrateOptions,
  MigrationResult,
  Migrator,
  ModelMigrator,
} from "./types/migrator.js";
export type { Opaque, OpaqueMark } from "./types/opaque.js";
export type { Hooks, MigratorOptions, StepEvent, UnknownKeys } from "./types/options.js";
export { isLossy, type Repair, type RepairKind } from "./types/repair.js";
export type { StepModel, StepModels } from "./types/step-models.js";
export type { StepsOf } from "./types/steps.js";
export type { At as AtVersion, Fields, Latest, Version } from "./types/version.js";
