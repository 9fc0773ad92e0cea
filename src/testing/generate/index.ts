import { sample } from "./fast-check.js";
import type { LayoutId } from "../../types/compiled.js";
import { passesCheck } from "../../engine/validation.js";
import { interpret } from "../../engine/interpreter.js";
import type { Scope } from "../../engine/scope.js";
import type { CheckOptions } from "../types.js";
import { edgesOf } from "./edges.js";
import { gapsOf, type Gap } from "./gaps.js";
import { Sources } from "./sources.js";

/** The generated data of one version. */
export interface Inputs {
  /** Edge values, then random ones. They share parts, so a step must get a copy. */
  readonly values: () => readonly unknown[];
  readonly gaps: readonly Gap[];
  /** Whether a value is of the version, and has no undeclared key. */
  readonly isValid: (value: unknown) => boolean;
}

interface Settings extends Pick<CheckOptions, "samples"> {
  readonly seed: number;
  readonly runs: number;
}

export function createInputs(settings: Settings): (scope: Scope, id: LayoutId) => Inputs {
  const { seed, runs, samples = [] } = settings;
  const known = new Map<Scope, Sources>();

  return (scope, id) => {
    const sources = known.get(scope) ?? new Sources(scope, samples);
    known.set(scope, sources);
    const source = sources.of(id);
    let values: unknown[] | undefined;
    const valuesOf = (): unknown[] =>
      (values ??= source
        ? [...edgesOf(sources, id), ...sample(source.random, { seed, numRuns: runs })].filter(
            (value) => !scope.rules || hasNoIssues(scope, id, value),
          )
        : []);
    const isRuledOut = scope.rules && source && valuesOf().length === 0;
    return {
      values: valuesOf,
      gaps: isRuledOut
        ? [{ path: [], expected: scope.layouts[id]!.expected }]
        : gapsOf(sources, id),
      isValid: exactCheck(scope, id),
    };
  };
}

function exactCheck(scope: Scope, id: LayoutId): Inputs["isValid"] {
  const strict: Scope = { ...scope, unknownKeys: "reject", needsDecoding: true };
  return (value) => passesCheck(scope, scope.layouts[id]!, value) && hasNoIssues(strict, id, value);
}

/** Unlike a generated check, this applies the migrator's options. */
function hasNoIssues(scope: Scope, id: LayoutId, value: unknown): boolean {
  const layout = scope.layouts[id]!;
  const run = { model: layout.expected, from: undefined, to: "", context: undefined, path: [] };
  return interpret(scope, layout, value, "output", run).issues.length === 0;
}
