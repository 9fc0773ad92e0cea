import { ReadLog } from "../../../transformer/project/reads.js";
import { recordReads } from "../../../transformer/project/record.js";
import { Failure, UsageError } from "../../shared/errors.js";
import { build } from "./build.js";
import { writeBuild } from "./cache.js";
import type { BuildReply, BuildRequest } from "./types.js";

function reply(request: BuildRequest): BuildReply {
  try {
    const log = new ReadLog();
    const result = recordReads(log, () => build(request));
    writeBuild(request, result, log);
    return { build: result };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { message: error.message, usage: error instanceof UsageError };
  }
}

// The callback also takes the error that sending gives if the command was stopped meanwhile.
process.send!(reply(JSON.parse(process.argv[2]!) as BuildRequest), () => process.exit());
