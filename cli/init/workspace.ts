import path from "node:path";
import ts from "typescript";
import { ConfigError, parseConfig, referencesOf } from "../../transformer/project/config.js";
import { UsageError } from "../shared/errors.js";
import type { Edits } from "./files/edits.js";
import { compilerOf, readPackage, type Manifest, type Package } from "./files/package.js";
import { someScript } from "./files/scripts.js";
import { addPackages } from "./install.js";
import { holdsMigrator } from "./starter.js";
import { TOOLS } from "./tools/index.js";
import { BUILDING_TSC, replaceTsc } from "./tools/tspc.js";

/** At the root of a workspace, the packages that have migrators. Elsewhere, the package itself. */
export function packagesToSetUp(edits: Edits, pkg: Package): Package[] {
  const members = pkg.folders.length === 1 ? membersOf(edits, pkg.root) : [];
  const found = members.filter((folder) =>
    ts.sys
      .readDirectory(folder, [".ts", ".tsx", ".mts", ".cts"], ["**/*.d.*ts"], ["**/*"])
      .some((file) => holdsMigrator(ts.sys.readFile(file))),
  );
  if (found.length > 0) return found.map((folder) => readPackage(edits, folder));
  if (members.length === 0 || edits.exists(pkg.configPath)) return [pkg];
  const names = members.map((folder) => path.relative(".", folder)).join(", ");
  throw new UsageError(
    `This is the root of a workspace. Run this in the package for the models: ${names}.`,
  );
}

/**
 * Sets up the other packages of the workspace that compile the sources of `models`: with `tsc -b`,
 * or by importing them. Says whether anything is still to be installed.
 */
export function setUpDependents(edits: Edits, models: Package, usesTspc: boolean): boolean {
  const root = models.folders.at(-1)!;
  const { name = "", main, exports } = models.manifest;
  const exportsSources = /(?<!\.d)\.[cm]?tsx?"/.test(JSON.stringify([main, exports]));
  const others = [root, ...membersOf(edits, root)].filter((folder) => folder !== models.root);
  const needInstall = others.map((folder) => {
    const pkg = readPackage(edits, folder);
    const builds =
      usesTspc &&
      someScript(edits, pkg, BUILDING_TSC) &&
      (folder === root || refersTo(pkg, models));
    const canPatch = builds && (compilerOf(pkg)?.major ?? 0) < 7;
    if (canPatch) replaceTsc(edits, pkg, BUILDING_TSC);
    const tools =
      exportsSources && pkg.packages.has(name)
        ? TOOLS.filter(({ detect }) => detect(edits, pkg))
        : [];
    for (const { setUp } of tools) setUp(edits, pkg);
    const needed = [
      ...(tools.length > 0 ? ["instar" as const] : []),
      ...(canPatch ? ["ts-patch" as const] : []),
    ];
    return needed.length > 0 && addPackages(edits, pkg, needed);
  });
  return needInstall.includes(true);
}

function membersOf(edits: Edits, root: string): string[] {
  const { workspaces = [] } = edits.readJson<Manifest>(path.join(root, "package.json"));
  const yaml = ts.sys.readFile(path.join(root, "pnpm-workspace.yaml")) ?? "";
  const [, list = ""] = /^packages:((?:.*\r?\n(?=[\s#-]))*.*)/m.exec(yaml) ?? [];
  const patterns = [
    ...(Array.isArray(workspaces)
      ? (workspaces as string[])
      : ((workspaces as { packages?: string[] }).packages ?? [])),
    ...(list.replace(/#.*/g, "").match(/[\w!*.@][^\s"',\]]*/g) ?? []),
  ];
  const excludes = patterns.filter((each) => each.startsWith("!")).map((each) => each.slice(1));
  const includes = patterns
    .filter((each) => !each.startsWith("!"))
    .map((each) => `${each}/package.json`);
  if (includes.length === 0) return [];
  return ts.sys
    .readDirectory(root, [".json"], excludes, includes)
    .map((file) => path.resolve(file, ".."))
    .filter((folder) => folder !== root);
}

function refersTo({ configPath }: Package, models: Package): boolean {
  const configs = new Set([configPath]);
  for (const each of configs) {
    if (path.dirname(each) === models.root || each === models.configPath) return true;
    try {
      for (const reference of referencesOf(parseConfig(each))) configs.add(reference);
    } catch (error) {
      // Another package's broken config is for its own build to report.
      if (!(error instanceof ConfigError)) throw error;
    }
  }
  return false;
}
