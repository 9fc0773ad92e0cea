import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import semver from "semver";
import { installedVersion } from "../../transformer/project/packages.js";
import { Failure } from "../shared/errors.js";
import type { Edits } from "./files/edits.js";
import { packageManagerOf } from "./files/package-manager.js";
import { compilerOf, declaredVersion, type Package } from "./files/package.js";

export type Needed = "instar" | "typescript" | "ts-patch";

/** Declares the packages that are missing, and says whether any is still to be installed. */
export function addPackages(edits: Edits, pkg: Package, needed: readonly Needed[]): boolean {
  const { version } = createRequire(__filename)("instar/package.json") as { version: string };
  // TypeScript 6 needs ts-patch 4, which needs this Node.js.
  const major = compilerOf(pkg)?.major ?? (semver.gte(process.version, "22.15.0") ? 6 : 5);
  const ranges = {
    instar: `^${version}`,
    typescript: major === 5 ? "~5.9.3" : "~6.0.3",
    "ts-patch": major === 5 ? "^3.3.0" : "^4.0.1",
  };

  for (const name of needed.filter((each) => !pkg.packages.has(each))) {
    const section = name === "instar" ? "dependencies" : "devDependencies";
    edits.setJson(pkg.manifestPath, [section, name], ranges[name], `added ${name}@${ranges[name]}`);
  }
  const patch = needed.includes("ts-patch") && declaredVersion("ts-patch", pkg.packages, pkg.root);
  if (patch && !semver.satisfies(patch, ranges["ts-patch"])) {
    edits.todo.push(`Install ts-patch@${ranges["ts-patch"]}: TypeScript ${major} needs it.`);
  }
  return needed.some((name) => !pkg.packages.has(name) || !installedVersion(name, pkg.root));
}

/** In a workspace, from its root, since several of its packages may have changed. */
export function install(pkg: Package): void {
  const command = `${packageManagerOf(pkg)} install`;
  // On Windows these are batch files, which only a shell runs. Our stdout is kept for data.
  const { status } = spawnSync(command, { cwd: pkg.folders.at(-1), shell: true, stdio: [0, 2, 2] });
  if (status !== 0)
    throw new Failure(`\`${command}\` failed. Run \`instar init\` again once it works.`);
}
