import { once } from "node:events";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { Failure, UsageError } from "../errors.js";
import type { Build, BuildRequest } from "./types.js";

export type BuildReply =
  { readonly build: Build } | { readonly message: string; readonly usage: boolean };

/** Compiles in a thread of its own, so that the compiler's memory is free before data flows. */
export async function buildModel(request: BuildRequest): Promise<Build> {
  const thread = new Worker(path.join(__dirname, "thread.js"), {
    workerData: request,
    resourceLimits: { maxYoungGenerationSizeMb: 8 },
  });
  const [reply] = (await once(thread, "message")) as [BuildReply];
  await thread.terminate();
  if ("build" in reply) return reply.build;
  throw new (reply.usage ? UsageError : Failure)(reply.message);
}
