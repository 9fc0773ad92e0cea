/** Why a step or a type is beyond the optimiser. The plain path then does the work. */
export class Unfused {
  constructor(readonly reason: string) {}
}

// Giving up is routine, and making a stack trace each time would slow the build.
const SIGNAL = Object.assign(new Error(), { reason: "" });

/** `reason` continues the sentence "The step is not fused: …". */
export function giveUp(reason = "its types or its code have a form that cannot be fused"): never {
  SIGNAL.reason = reason;
  throw SIGNAL;
}

export function tryToFuse<Result>(task: () => Result): Result | Unfused {
  try {
    return task();
  } catch (error) {
    if (error === SIGNAL) return new Unfused(SIGNAL.reason);
    throw error;
  }
}
