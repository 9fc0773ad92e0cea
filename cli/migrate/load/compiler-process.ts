import { Failure, UsageError } from "../../shared/errors.js";
import { build } from "./build.js";
import type { BuildReply } from "./index.js";
import type { BuildRequest } from "./types.js";

function reply(request: BuildRequest): BuildReply {
  try {
    return { build: build(request) };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { message: error.message, usage: error instanceof UsageError };
  }
}

// The callback also takes the error that sending gives if the command was stopped meanwhile.
process.send!(reply(JSON.parse(process.argv[2]!) as BuildRequest), () => process.exit());
