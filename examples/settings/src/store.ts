import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { DEFAULTS, migrator, type Settings } from "./settings.js";

/** Throws for a damaged or newer file: with defaults in its place, the next save would erase it. */
export function loadSettings(file: string): Settings {
  if (!existsSync(file)) return DEFAULTS;
  // Unlike `readFileSync(file, "utf8")`, this drops a byte-order mark and refuses bad bytes.
  const text = new TextDecoder("utf-8", { fatal: true }).decode(readFileSync(file));
  return migrator.Settings.migrate(JSON.parse(text));
}

/** Leaves the file either whole or as it was. */
export function saveSettings(file: string, settings: Settings): void {
  const stored = migrator.Settings.serialize(settings);
  const draft = `${file}.${process.pid}.tmp`;
  writeFileSync(draft, `${JSON.stringify(stored, null, 2)}\n`, { flush: true });
  renameSync(draft, file);
}
