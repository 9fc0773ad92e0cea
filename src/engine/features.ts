import type { CompiledVersion, Run } from "../types/compiled.js";
import type { createDetector } from "./detection.js";
import type { Decoded, InterpreterFeatures, Purpose, Schema } from "./pass.js";
import type { Settings } from "./settings.js";

/**
 * The parts of the engine that not every migrator needs. Generated code imports the ones that its
 * models and its options may need, so a bundler drops the rest.
 */
export interface Features extends InterpreterFeatures {
  readonly createDetector?: typeof createDetector;
  readonly runReader?: (
    scope: Schema & Settings,
    version: CompiledVersion,
    value: unknown,
    purpose: Purpose,
    run: Run,
  ) => Decoded | undefined;
}
