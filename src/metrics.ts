import type { Hooks, StepEvent } from "./types/options.js";

export interface StepMetrics {
  readonly model: string;
  readonly from: string;
  readonly to: string;
  /** Runs, failed ones included. */
  readonly count: number;
  readonly failures: number;
  /** Time in the step itself, without the steps of its nested models. */
  readonly totalMs: number;
}

export interface Metrics extends Hooks {
  /** One entry per step that has run, in the order of their first runs. */
  snapshot(): StepMetrics[];
  reset(): void;
}

/** Hooks that count runs, failures and time per step: `{ hooks: metrics }`. */
export function createMetrics(): Metrics {
  const steps = new Map<string, StepMetrics>();

  function record({ model, from, to, ms }: StepEvent & { ms: number }, failures: number): void {
    const key = `${model} ${from} ${to}`;
    const past = steps.get(key) ?? { count: 0, failures: 0, totalMs: 0 };
    steps.set(key, {
      model,
      from,
      to,
      count: past.count + 1,
      failures: past.failures + failures,
      totalMs: past.totalMs + ms,
    });
  }

  return {
    after: (event) => record(event, 0),
    error: (event) => record(event, 1),
    snapshot: () => [...steps.values()],
    reset: () => steps.clear(),
  };
}
