import type { Run } from "../types/compiled.js";
import type { UnknownKeys } from "../types/options.js";
import type { Rules } from "./model-checks.js";
import type { Schema } from "./pass.js";

/** What the options ask of the engine. With none, it is empty. */
export interface Settings extends Pick<Schema, "repairModel" | "checkModel"> {
  readonly unknownKeys?: Exclude<UnknownKeys, "keep">;
  /** Whether valid data still needs a pass, to drop keys or to call `detect` or `checks`. */
  readonly needsDecoding?: boolean;
  /** Whether a hook or a check must see each step run. */
  readonly watchesSteps?: boolean;
  readonly detects?: boolean;
  readonly rules?: Rules;
  /** Tells the hooks of a run's repairs. */
  readonly onRepairs?: (run: Run) => void;
}
