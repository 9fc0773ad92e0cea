import type { Run } from "../types/compiled.js";
import type { Model } from "./model.js";
import type { Scope } from "./scope.js";

type TryFused = (data: unknown, options: { from?: string; to?: string } | undefined) => unknown;

/** Gives a function that migrates with fused code alone, or returns `undefined`. */
export function fusedEntry(scope: Scope, { name, compiled, versions }: Model): TryFused {
  const { fused, startReading, fusesPolicy } = compiled;
  if (!fused || scope.skipsFused || (scope.unknownKeys && !fusesPolicy)) return () => undefined;
  const { resetCache } = scope;
  const latest = versions.at(-1)!;
  // Readers name it only in errors, which are dropped here.
  const run: Run = { model: name, from: undefined, to: latest, context: undefined, path: [] };

  return (data, options) => {
    if (options?.to !== undefined && options.to !== latest) return undefined;
    resetCache?.();
    try {
      const reading = startReading?.(scope as never, "input", run);
      const result = fused(data, options?.from, reading);
      // Repairs and older children need their paths, which only the readers keep.
      return reading?.notes[0] ? undefined : result;
    } catch {
      // The unfused code hits the same problem, and reports it with a path.
      return undefined;
    }
  };
}
