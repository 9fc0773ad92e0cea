import type ts from "typescript";
import { ConfigError, parseConfig } from "../../transformer/config/read.js";
import { UsageError } from "../errors.js";
import { formatDiagnostics } from "./diagnostics.js";

export { referencesOf } from "../../transformer/config/read.js";

export function readConfig(configPath: string, system?: ts.System): ts.ParsedCommandLine {
  try {
    return parseConfig(configPath, system);
  } catch (error) {
    throw error instanceof ConfigError
      ? new UsageError(formatDiagnostics(error.diagnostics))
      : error;
  }
}
