import type ts from "typescript";
import { ConfigError, parseConfig } from "../../transformer/project/config.js";
import { UsageError } from "./errors.js";
import { formatDiagnostics } from "./diagnostics.js";

export { referencesOf } from "../../transformer/project/config.js";

export function readConfig(configPath: string, system?: ts.System): ts.ParsedCommandLine {
  try {
    return parseConfig(configPath, system);
  } catch (error) {
    throw error instanceof ConfigError
      ? new UsageError(formatDiagnostics(error.diagnostics))
      : error;
  }
}
