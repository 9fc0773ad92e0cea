import { fork } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { Failure, UsageError } from "../../shared/errors.js";
import type { Build, BuildRequest } from "./types.js";

export type BuildReply =
  { readonly build: Build } | { readonly message: string; readonly usage: boolean };

/** Compiles in a child process, so that all of the compiler's memory is freed afterwards. */
export async function buildModel(request: BuildRequest): Promise<Build> {
  const child = fork(path.join(__dirname, "compiler-process.js"), [JSON.stringify(request)], {
    execArgv: ["--max-semi-space-size=4"],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  let reply: BuildReply | undefined;
  child.once("message", (message: BuildReply) => (reply = message));
  const [status, signal] = (await once(child, "close")) as [number | null, string | null];
  if (!reply) throw new Failure(`The compiler stopped with ${signal ?? status}; nothing was run.`);
  if ("build" in reply) return reply.build;
  throw new (reply.usage ? UsageError : Failure)(reply.message);
}
