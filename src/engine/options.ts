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
  /** Whether data that passes its check needs more: keys to drop, or a `detect` to ask. */
  readonly looksCloser?: boolean;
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
    looksCloser: unknownKeys !== "keep" || Object.keys(detect).length > 0,
    observe:
      observers.length > 0 ? (name, step) => observe(name, step, observers, async) : undefined,
  };
}
