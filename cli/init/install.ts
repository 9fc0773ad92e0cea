import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import semver from "semver";
import { Failure } from "../shared/errors.js";
import { installedVersion } from "../../transformer/project/packages.js";
import type { Edits } from "./edits.js";
import type { Route } from "./setups.js";
import { declaredVersion, type Manifest, type Package } from "./package.js";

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

/** Declares the packages that a route needs, and says whether any is still to be installed. */
export function addPackages(edits: Edits, pkg: Package, route: Route): boolean {
  const { version } = createRequire(__filename)("instar/package.json") as { version: string };
  // TypeScript 6 needs ts-patch 4, which needs this Node.js.
  const major = pkg.compiler?.major ?? (semver.gte(process.version, "22.15.0") ? 6 : 5);
  const patch = major === 5 ? "^3.3.0" : "^4.0.1";
  const wanted = {
    instar: `^${version}`,
    typescript: major === 5 ? "~5.9.3" : "~6.0.3",
    ...(route === "tspc" && { "ts-patch": patch }),
  };

  for (const [name, range] of Object.entries(wanted)) {
    if (pkg.packages.has(name)) continue;
    const section: keyof Manifest = name === "instar" ? "dependencies" : "devDependencies";
    edits.setJson(pkg.manifestPath, [section, name], range, `added ${name}@${range}`);
  }
  const present = route === "tspc" && declaredVersion("ts-patch", pkg.packages, pkg.root);
  if (present && !semver.satisfies(present, patch)) {
    edits.todo.push(`Install ts-patch@${patch}: TypeScript ${major} needs it.`);
  }
  return Object.keys(wanted).some(
    (name) => !pkg.packages.has(name) || !installedVersion(name, pkg.root),
  );
}

export function install(pkg: Package): void {
  const command = `${packageManagerOf(pkg)} install`;
  // On Windows these are batch files, which only a shell runs. Our stdout is kept for data.
  const { status } = spawnSync(command, { cwd: pkg.root, shell: true, stdio: [0, 2, 2] });
  if (status !== 0)
    throw new Failure(`\`${command}\` failed. Run \`instar init\` again once it works.`);
}
