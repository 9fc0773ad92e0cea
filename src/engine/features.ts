import type { createDetector } from "./detection.js";
import type { readOptions } from "./options.js";
import type { InterpreterFeatures } from "./pass.js";

/**
 * The parts of the engine that not every migrator needs. Generated code imports the ones that its
 * models and its options may need, so a bundler drops the rest.
 */
export interface Features extends InterpreterFeatures {
  readonly createDetector?: typeof createDetector;
  readonly readOptions?: typeof readOptions;
}
