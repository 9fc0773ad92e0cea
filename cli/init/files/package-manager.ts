import { existsSync } from "node:fs";
import path from "node:path";
import type { Package } from "./package.js";

const LOCK_FILES = {
  npm: ["package-lock.json"],
  pnpm: ["pnpm-lock.yaml"],
  yarn: ["yarn.lock"],
  bun: ["bun.lock", "bun.lockb"],
};

export type PackageManager = keyof typeof LOCK_FILES;

export function packageManagerOf({ folders, manifest }: Package): PackageManager {
  const managers = Object.keys(LOCK_FILES) as PackageManager[];
  const named = (text = ""): PackageManager | undefined =>
    managers.find((name) => text.startsWith(name));
  const hasLock = (name: PackageManager): boolean =>
    LOCK_FILES[name].some((file) => folders.some((folder) => existsSync(path.join(folder, file))));
  return (
    named(manifest.packageManager) ??
    managers.find(hasLock) ??
    named(process.env.npm_config_user_agent) ??
    "npm"
  );
}
