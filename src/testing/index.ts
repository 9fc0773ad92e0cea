export { checkMigrations } from "./check-migrations.js";
export { testMigration } from "./test-migration.js";
export type {
  CaseFailure,
  CheckFailure,
  CheckFailureCode,
  CheckOptions,
  CheckResult,
  CheckedStep,
  TestCase,
  TestResult,
} from "./types.js";
