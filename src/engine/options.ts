import type { Hop } from "../types/compiled.js";
import type { Hooks, UnknownKeys } from "../types/options.js";
import type { Detect } from "./detection.js";
import { notifyOfRepairs, observe } from "./hooks.js";
import { createMiddleChecks } from "./middle-checks.js";
import { modelChecker, type Rules } from "./model-checks.js";
import { modelRepairer, type RepairFunctions } from "./model-repairs.js";
import type { Scope } from "./scope.js";
import type { Settings } from "./settings.js";
import type { StepName } from "./steps.js";
import { isPlain } from "./values.js";

export interface Options {
  readonly hooks?: Hooks | readonly Hooks[];
  readonly unknownKeys?: UnknownKeys;
  readonly detect?: Record<string, Detect>;
  readonly repair?: RepairFunctions;
  readonly checks?: Rules;
}

export interface OptionEffects extends Settings {
  /** Wraps a step with its hooks and checks. */
  readonly observe?: (name: StepName, step: Hop, scope: () => Scope) => Hop;
}

export function readOptions(options: Options, async: boolean): OptionEffects {
  const { hooks = [], unknownKeys = "keep", detect = {}, repair, checks } = options;
  if (!["keep", "strip", "reject"].includes(unknownKeys)) {
    throw new TypeError('unknownKeys must be "keep", "strip" or "reject".');
  }
  const hasOnly = (hook: Hooks, names: RegExp): boolean =>
    isPlain(hook) && names.test(Object.keys(hook).sort().join());
  const observers = [hooks].flat().filter((hook) => !hasOnly(hook, /^repair$/));
  const listeners = [hooks].flat().filter((hook) => "repair" in hook);
  const detects = Object.keys(detect).length > 0;
  const withChecks = checks && createMiddleChecks(checks);
  return {
    unknownKeys: unknownKeys === "keep" ? undefined : unknownKeys,
    needsDecoding: unknownKeys !== "keep" || detects || checks !== undefined,
    detects,
    // A step that fails is always run as written, so an `error` hook can do with fused code.
    watchesSteps:
      checks !== undefined || observers.some((hook) => !hasOnly(hook, /^error(?:,repair)?$/)),
    rules: checks,
    checkModel: checks && modelChecker(checks),
    repairModel: repair && modelRepairer(repair),
    onRepairs: listeners.length > 0 ? (run) => notifyOfRepairs(listeners, run) : undefined,
    observe(name, step, scope) {
      const observed = observers.length > 0 ? observe(name, step, observers, async) : step;
      return withChecks?.(name, observed, scope) ?? observed;
    },
  };
}
