/**
 * The fast path. A stretch of pure steps is run at compile time, and what remains is one function
 * per type that checks a value and builds its final form. On anything unusual it returns
 * `undefined`, and the plain path does that stretch: so it can only ever give what the plain path
 * would, and every error comes from there. A step with effects is called between two stretches.
 */
import type { Catalog, ModelPlan, ModelWalk, StepPlan } from "../../ir/plan.js";
import { membersOf, type Container, type Shape } from "../../ir/shapes.js";
import { Unfused } from "../../ir/unfused.js";
import { isDetectable } from "../../plan/version-fields.js";
import { Code, code, quote } from "../code/code.js";
import { obstacleIn } from "./apply.js";
import { FusedFunctions, type FuseOptions, type Fused } from "./functions.js";

/** A part of a route: the versions that it passes. One that is not fused is a single step. */
export interface Stretch {
  readonly route: readonly string[];
  readonly fused: readonly Fused[] | undefined;
}

export class Optimizer {
  private readonly functions: FusedFunctions;
  private readonly stretches = new Map<string, Stretch>();

  constructor(
    private readonly options: FuseOptions,
    private readonly catalog: Catalog,
  ) {
    this.functions = new FusedFunctions(options);
  }

  /** Why a step is not fused, if it is not. */
  explain(model: string, step: StepPlan): string | undefined {
    const made = obstacleIn(step) ?? this.make(model, [step.from, step.to]);
    return typeof made === "string" ? made : made instanceof Unfused ? made.reason : undefined;
  }

  /** Divides a route into the longest stretches that can be fused, and the steps between them. */
  split(model: string, route: readonly string[]): Stretch[] {
    if (route.length < 2) return [];
    const first = this.firstStretch(model, route);
    return [first, ...this.split(model, route.slice(first.route.length - 1))];
  }

  private firstStretch(model: string, route: readonly string[]): Stretch {
    const key = JSON.stringify([model, route]);
    if (this.stretches.has(key)) return this.stretches.get(key)!;
    const upTo = (steps: number): Stretch => {
      const made = this.make(model, route.slice(0, steps + 1));
      return made instanceof Unfused
        ? { route: route.slice(0, 2), fused: undefined }
        : { route: route.slice(0, steps + 1), fused: made };
    };
    // A longer stretch fuses only if the shorter ones do, so the longest is found by halving.
    let best = upTo(route.length - 1);
    for (let low = 0, high = best.fused ? 0 : route.length - 1; high - low > 1;) {
      const middle = (low + high) >> 1;
      const stretch = upTo(middle);
      if (stretch.fused) [low, best] = [middle, stretch];
      else high = middle;
    }
    this.stretches.set(key, best);
    return best;
  }

  private make(model: string, route: readonly string[]): Fused[] | Unfused {
    const walk = this.walkAlong(model, route);
    return this.functions.make(
      this.shapeAt(model, route[0]!),
      walk,
      this.shapeAt(model, route.at(-1)!),
    );
  }

  walkAlong(model: string, route: readonly string[]): ModelWalk {
    return { kind: "model", shape: this.shapeAt(model, route[0]!) as Container, model, route };
  }

  private shapeAt(model: string, version: string): Shape {
    return this.catalog.shapeOf({ model, version })!;
  }

  /** Whether the entry of a model decodes stored data and applies `unknownKeys`. */
  reads({ versions }: ModelPlan): boolean {
    const { out, readers } = this.options;
    return out.options.mayRebuild || versions.some(({ shape }) => readers.hasStoredForm(shape));
  }

  /** `(value, from, reading) => latest | undefined`, for the versions whose whole route is fused. */
  entry(model: ModelPlan): Code {
    const { name, versions, versionFields } = model;
    const attempts = versions.flatMap(({ version }, index) => {
      const attempt = this.wholeRoute(name, version, versions.at(-1)!.version);
      return attempt
        ? { version, attempt, isCertain: isDetectable(versionFields, versions.length, index) }
        : [];
    });

    // A version's check includes its version fields, so passing it is as good as detecting it.
    const chain = attempts
      .filter(({ isCertain }) => isCertain)
      .map(({ attempt }) => attempt.text)
      .reverse()
      .join(" ?? ");
    const cases = attempts
      .reverse()
      .map(({ version, attempt }) => code`case ${quote(version)}: return ${attempt};`);
    return code`(value, from, reading) => {
      switch (from) {\n${[cases, chain !== "" && code`case undefined: return ${Code.trusted(chain)};`]}\n}
    }`;
  }

  private wholeRoute(model: string, from: string, to: string): Code | undefined {
    const { checks, readers, out } = this.options;
    if (from === to) {
      const shape = this.shapeAt(model, to);
      const passes = code`${checks.function(shape)}(value, 0)`;
      const reader = readers.root(shape);
      return reader
        ? code`(!reading?.unknownKeys && ${passes} ? value : reading && ${reader}(value, 0, reading))`
        : code`(${passes} ? value : undefined)`;
    }
    const stretches = this.split(model, this.catalog.route(model, from, to)!);
    if (stretches.some(({ fused }) => !fused)) return undefined;
    // Each function gives `undefined` for `undefined`, so one that declines ends the chain.
    const call = stretches.reduce(
      (value, { fused }, i) =>
        code`${this.functions.use(fused!)}(${value}, 0${i === 0 && code`, reading`})`,
      code`value`,
    );
    const mayAddKeys =
      out.options.mayRebuild &&
      stretches.some(({ fused }) => fused!.some((each) => each.mayAddKeys));
    if (!mayAddKeys) return call;
    // As on the plain path, the policy is applied to the result too.
    const reader = readers.root(this.shapeAt(model, to))!;
    const output = code`${out.helper("startReading")}(reading.scope, "output", reading.run)`;
    return code`(reading?.unknownKeys ? ${reader}(${call}, 0, ${output}) : ${call})`;
  }

  /** A statement for a plain walker: it returns the migrated `value`, if fused code can make it. */
  attempt({ model, route }: ModelWalk): Code | undefined {
    const { route: reach, fused } = this.firstStretch(model, route);
    if (!fused || reach.length < route.length) return undefined;
    // Trying again at each level of a recursive value would take quadratic time.
    const once = membersOf(this.shapeAt(model, route[0]!)).some((member) =>
      this.options.recursion.isRecursive(member),
    );
    return code`if (!observed${once && code` && !run.declined`}) {
      try {
        const next = ${this.functions.use(fused)}(value, 0);
        if (next !== undefined) return next;
      } catch {}
      ${once && code`run.declined = true;`}
    }`;
  }
}
