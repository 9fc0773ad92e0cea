import { readCache, writeCache } from "../../../transformer/project/cache.js";
import type { ReadLog } from "../../../transformer/project/reads.js";
import type { Build, BuildRequest } from "./types.js";

export function readBuild(request: BuildRequest): Build | undefined {
  return readCache<Build>(request.project ?? ".", keyOf(request));
}

export function writeBuild(request: BuildRequest, build: Build, log: ReadLog): void {
  writeCache(request.project ?? ".", keyOf(request), build, log);
}

/** The paths in a request, and those in warnings, are relative to the working folder. */
function keyOf(request: BuildRequest): unknown {
  return ["migrate", process.cwd(), request];
}
