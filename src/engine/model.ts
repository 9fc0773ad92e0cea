import type { CompiledModel, CompiledVersion, Hop, Run } from "../types/compiled.js";
import { findRoute } from "./route.js";
import type { Detector } from "./detection.js";
import { failure } from "./failures.js";
import { compareVersion } from "./version-order.js";

export interface Route {
  readonly versions: readonly string[];
  readonly hops: readonly Hop[];
}

/** One model's versions and the routes between them. */
export interface Model {
  readonly name: string;
  readonly compiled: CompiledModel;
  /** Oldest first. */
  readonly versions: readonly string[];
  /** Throws `unknown_version`, about `run`. */
  version(version: string, run: Run): CompiledVersion;
  /** Throws `unknown_version` or `no_route`, about `run`. */
  route(from: string, to: string, run: Run): Route;
  readonly detector: Detector | undefined;
}

export function createModel(compiled: CompiledModel, detector: Detector | undefined): Model {
  const versions = Object.freeze(compiled.versions.map(({ version }) => version));
  const routes = versions.map((): Route[] => []);

  function indexOf(version: string, run: Run): number {
    const index = versions.indexOf(version);
    if (index >= 0) return index;
    const reason = compareVersion(version, versions.at(-1)!);
    const problem = `unknown version${reason === "newer" ? ", which may be newer" : ""}`;
    const message = `${problem}; the versions are ${versions.join(", ")}`;
    throw failure("unknown_version", run, message, { reason });
  }

  function hop(from: string, to: string): Hop | undefined {
    return compiled.hops.find((hop) => hop[0] === from && hop[1] === to)?.[2];
  }

  function resolve(from: string, to: string, run: Run): Route {
    const passed = findRoute(versions, (a, b) => hop(a, b) !== undefined, from, to);
    if (!passed) throw failure("no_route", run, "no steps lead there; add a downgrade");
    const hops: Hop[] = [];
    for (let at = 0; at < passed.length - 1;) {
      const found = compiled.stretches?.find(([route]) =>
        route.every((version, i) => version === passed[at + i]),
      );
      hops.push(found?.[1] ?? hop(passed[at]!, passed[at + 1]!)!);
      at += found ? found[0].length - 1 : 1;
    }
    return { versions: passed, hops };
  }

  return {
    name: compiled.name,
    compiled,
    detector,
    versions,
    version: (version, run) => compiled.versions[indexOf(version, run)]!,
    route: (from, to, run) =>
      (routes[indexOf(from, run)]![indexOf(to, run)] ??= resolve(from, to, run)),
  };
}
