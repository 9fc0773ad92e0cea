import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
import type Remapping from "@jridgewell/remapping" with { "resolution-mode": "import" };
import type { BundlerOptions } from "../shared/options.js";
import { formatProblem, type Problem } from "../shared/problems.js";
import { mayHoldMigrator, transformFile } from "../shared/transform.js";

const INLINE_MAP = /^\/\/# sourceMappingURL=data:[^,\n]*;base64,([\w+/=]+)$/m;

/** For hosts with no channel for diagnostics: prints the warnings, and throws the errors. */
export function loadSource(
  host: string,
  file: string,
  code: string,
  options?: BundlerOptions,
  onDependency: (file: string) => void = () => {},
): string {
  if (!mayHoldMigrator(file, code)) return code;
  const { output, errors, warnings, dependencies } = transformFile(host, file, code, options);
  for (const each of dependencies) onDependency(each);
  for (const warning of warnings) print(`${formatProblem(warning, "warning")}\n`);
  if (errors.length > 0) throw buildError(errors);
  return output ? updateInlineMap(output.code, output.map) : code;
}

/** What the thread of Node's hooks writes to `process.stderr` is lost if the program ends soon. */
function print(text: string): void {
  if (isMainThread) process.stderr.write(text);
  else writeSync(2, text);
}

/** It has no stack, which would only bury the diagnostics. */
export function buildError(errors: readonly Problem[]): Error {
  const message = errors.map((each) => formatProblem(each, "error")).join("\n");
  return Object.assign(new Error(message), { stack: message });
}

/** Code that tsx has compiled is one line with a map. Other code keeps its line numbers. */
function updateInlineMap(code: string, map: string): string {
  const [comment, encoded] = INLINE_MAP.exec(code) ?? [];
  if (!comment || !encoded) return code;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- its CommonJS types do not parse
  const remapping = require("@jridgewell/remapping") as typeof Remapping;
  const merged = remapping([map, Buffer.from(encoded, "base64").toString()], () => null);
  const url = `data:application/json;base64,${Buffer.from(merged.toString()).toString("base64")}`;
  return `${code.replace(comment, "")}//# sourceMappingURL=${url}`;
}
