export { MigrationError, type Issue, type MigrationErrorCode, type Path } from "./error.js";
