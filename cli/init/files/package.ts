/** Reads the package that `init` is to set up. */
import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import semver from "semver";
import ts from "typescript";
import { UsageError } from "../../shared/errors.js";
import { referencesOf } from "../../../transformer/project/config.js";
import { ancestorsOf } from "../../../transformer/project/disk.js";
import { installedVersion } from "../../../transformer/project/packages.js";
import { readConfig } from "../../shared/project.js";
import type { Edits } from "./edits.js";

export interface Manifest {
  readonly name?: string;
  readonly type?: string;
  readonly main?: string;
  readonly exports?: unknown;
  readonly jest?: object;
  readonly packageManager?: string;
  readonly workspaces?: readonly string[] | { readonly packages?: readonly string[] };
  readonly scripts?: Readonly<Record<string, string>>;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
  readonly optionalDependencies?: Readonly<Record<string, string>>;
}

export interface Package {
  /** The folder of package.json. */
  readonly root: string;
  readonly manifestPath: string;
  readonly manifest: Manifest;
  /** Its tsconfig.json, which may not exist yet. */
  readonly configPath: string;
  /** `root` and, in a workspace, the workspace's root. */
  readonly folders: readonly string[];
  /** The packages that those two declare, with their ranges. */
  readonly packages: ReadonlyMap<string, string>;
}

/** The package of the folder `start`. `given` is its tsconfig.json, if the user has named one. */
export function readPackage(edits: Edits, start: string, given?: string): Package {
  const isEmpty = readdirSync(start).every((name) => name.startsWith("."));
  const root = (isEmpty ? undefined : nearest(start, "package.json")) ?? start;
  const manifestPath = path.join(root, "package.json");
  edits.create(manifestPath, '{\n  "private": true\n}\n');

  const manifestIn = (folder: string): Manifest =>
    edits.readJson(path.join(folder, "package.json"));
  const workspace = ancestorsOf(root).find(
    (folder) =>
      edits.exists(path.join(folder, "package.json")) &&
      (existsSync(path.join(folder, "pnpm-workspace.yaml")) || manifestIn(folder).workspaces),
  );
  const folders = [...new Set([root, workspace ?? root])];
  const packages = new Map(
    folders
      .toReversed()
      .map(manifestIn)
      .flatMap((each) =>
        Object.entries({
          ...each.peerDependencies,
          ...each.optionalDependencies,
          ...each.dependencies,
          ...each.devDependencies,
        }),
      ),
  );

  const inside = nearest(start, "tsconfig.json");
  const configPath = given ?? path.join(inside?.startsWith(root) ? inside : root, "tsconfig.json");
  return {
    root,
    manifestPath,
    manifest: manifestIn(root),
    configPath,
    folders,
    packages,
  };
}

/** The package's own TypeScript. One that is there only because instar needs it does not count. */
export function compilerOf({ packages, root }: Package): semver.SemVer | undefined {
  return declaredVersion("typescript", packages, root);
}

/** The version that is installed if it is the one declared, and else the one that will be. */
export function declaredVersion(
  name: string,
  packages: Package["packages"],
  root: string,
): semver.SemVer | undefined {
  const declared = packages.get(name);
  if (declared === undefined) return undefined;
  const range = semver.validRange(declared);
  const installed = semver.coerce(installedVersion(name, root));
  if (installed && (range === null || semver.satisfies(installed, range))) return installed;
  const least = range === null ? null : semver.minVersion(range);
  // A range such as ^5 installs the last release of that line.
  const newest = name === "typescript" && least?.major === 5 && semver.satisfies("5.9.3", range!);
  if (least && least.major > 0) return newest ? semver.coerce("5.9.3")! : least;
  throw new UsageError(`Install this project's dependencies first: ${name} is missing.`);
}

/** A config that only refers to others stands for the one beside it that includes `src`. */
export function configOfSources(configPath: string): string {
  const config = readConfig(configPath);
  const references = referencesOf(config);
  if (config.fileNames.length > 0 || references.length === 0) return configPath;

  const folder = path.dirname(configPath);
  const beside = references.filter((each) => path.dirname(each) === folder);
  const takesSrc = (each: string): boolean =>
    includedFolders(readConfig(each)).includes(path.join(folder, "src"));
  const found = beside.find(takesSrc) ?? (beside.length === 1 ? beside[0] : undefined);
  if (found) return found;
  const names = references.map((each) => path.relative(".", each)).join(", ");
  throw new UsageError(`This tsconfig.json only refers to others: ${names}. Name one with -p.`);
}

/** The folders in which the config includes new files. */
export function includedFolders({ wildcardDirectories = {} }: ts.ParsedCommandLine): string[] {
  return Object.keys(wildcardDirectories).map((folder) => path.resolve(folder));
}

function nearest(start: string, name: string): string | undefined {
  return ancestorsOf(start).find((folder) => ts.sys.fileExists(path.join(folder, name)));
}
