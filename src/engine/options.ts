import type { Hop, Run } from "../types/compiled.js";
import type { Hooks, UnknownKeys } from "../types/options.js";
import type { Detect } from "./detection.js";
import { notifyOfRepairs, observe } from "./hooks.js";
import { modelChecker, type Rules } from "./model-checks.js";
import { modelRepairer, type RepairFunctions } from "./model-repairs.js";
import type { Schema } from "./pass.js";
import type { StepName } from "./steps.js";
import { isPlain } from "./values.js";

export interface Options {
  readonly hooks?: Hooks | readonly Hooks[];
  readonly unknownKeys?: UnknownKeys;
  readonly detect?: Record<string, Detect>;
  readonly repair?: RepairFunctions;
  readonly checks?: Rules;
}

/** What the options ask of the engine. With none, it is empty. */
export interface Settings extends Pick<Schema, "repairModel" | "checkModel"> {
  readonly unknownKeys?: Exclude<UnknownKeys, "keep">;
  /** Whether valid data still needs a pass, to drop keys or to call `detect` or `checks`. */
  readonly needsDecoding?: boolean;
  readonly observe?: (name: StepName, step: Hop) => Hop;
  /** Whether a hook hears of steps that succeed. */
  readonly watchesSteps?: boolean;
  readonly detects?: boolean;
  readonly rules?: Rules;
  /** Tells the hooks of a run's repairs. */
  readonly onRepairs?: (run: Run) => void;
}

export function readOptions(options: Options, async: boolean): Settings {
  const { hooks = [], unknownKeys = "keep", detect = {}, repair, checks } = options;
  if (!["keep", "strip", "reject"].includes(unknownKeys)) {
    throw new TypeError('unknownKeys must be "keep", "strip" or "reject".');
  }
  const hasOnly = (hook: Hooks, names: RegExp): boolean =>
    isPlain(hook) && names.test(Object.keys(hook).sort().join());
  const observers = [hooks].flat().filter((hook) => !hasOnly(hook, /^repair$/));
  const listeners = [hooks].flat().filter((hook) => "repair" in hook);
  const detects = Object.keys(detect).length > 0;
  return {
    unknownKeys: unknownKeys === "keep" ? undefined : unknownKeys,
    needsDecoding: unknownKeys !== "keep" || detects || checks !== undefined,
    detects,
    // A step that fails is always run as written, so an `error` hook can do with fused code.
    watchesSteps: observers.some((hook) => !hasOnly(hook, /^error(?:,repair)?$/)),
    rules: checks,
    checkModel: checks && modelChecker(checks),
    repairModel: repair && modelRepairer(repair),
    onRepairs: listeners.length > 0 ? (run) => notifyOfRepairs(listeners, run) : undefined,
    observe:
      observers.length > 0 ? (name, step) => observe(name, step, observers, async) : undefined,
  };
}
