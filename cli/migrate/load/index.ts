import { fork } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { Failure, UsageError } from "../../shared/errors.js";
import { readBuild } from "./cache.js";
import type { Build, BuildReply, BuildRequest } from "./types.js";

/** Reuses the last build if nothing that it read has changed. Otherwise calls `onCompile` first. */
export async function buildModel(request: BuildRequest, onCompile: () => void): Promise<Build> {
  const cached = readBuild(request);
  if (cached) return cached;
  onCompile();
  return compile(request);
}

/** Compiles in a child process, so that all of the compiler's memory is freed afterwards. */
async function compile(request: BuildRequest): Promise<Build> {
  const child = fork(path.join(__dirname, "compiler-process.js"), [JSON.stringify(request)], {
    execArgv: ["--max-semi-space-size=4"],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  let reply: BuildReply | undefined;
  child.once("message", (message: BuildReply) => (reply = message));
  // Shown only after a crash. Warnings come with the build, so that a cached one has them too.
  let stderr = "";
  child.stderr!.setEncoding("utf8").on("data", (text: string) => (stderr += text));
  const [status, signal] = (await once(child, "close")) as [number | null, string | null];
  if (!reply) {
    throw new Failure(`${stderr}The compiler stopped with ${signal ?? status}; nothing was run.`);
  }
  if ("build" in reply) return reply.build;
  throw new (reply.usage ? UsageError : Failure)(reply.message);
}
