import type { Hop } from "../types/compiled.js";
import type { Hooks, UnknownKeys } from "../types/options.js";
import type { Detect } from "./detection.js";
import { observe } from "./hooks.js";
import type { StepName } from "./steps.js";

export interface Options {
  readonly hooks?: Hooks | readonly Hooks[];
  readonly unknownKeys?: UnknownKeys;
  readonly detect?: Record<string, Detect>;
}

/** What the options ask of the engine. With none, it is empty. */
export interface Settings {
  readonly unknownKeys?: Exclude<UnknownKeys, "keep">;
  /** Whether valid data still needs a pass, to drop keys or to call `detect` on children. */
  readonly needsDecoding?: boolean;
  readonly observe?: (name: StepName, step: Hop) => Hop;
}

export function readOptions(options: Options, async: boolean): Settings {
  const { hooks = [], unknownKeys = "keep", detect = {} } = options;
  if (!["keep", "strip", "reject"].includes(unknownKeys)) {
    throw new TypeError('unknownKeys must be "keep", "strip" or "reject".');
  }
  const observers = [hooks].flat();
  return {
    unknownKeys: unknownKeys === "keep" ? undefined : unknownKeys,
    needsDecoding: unknownKeys !== "keep" || Object.keys(detect).length > 0,
    observe:
      observers.length > 0 ? (name, step) => observe(name, step, observers, async) : undefined,
  };
}
