import { COMPILED_FORMAT, type Compiled } from "../types/compiled.js";
import { MigrationError } from "../types/error.js";
import type { Driver } from "./drivers.js";
import type { Features } from "./features.js";
import { createMethods } from "./methods.js";
import { createModel, type Model } from "./model.js";
import type { Options, readOptions } from "./options.js";
import type { Scope } from "./scope.js";
import type { createModelsFor } from "./step-models.js";
import type { BoundStep } from "./step-results.js";
import type { Step } from "./steps.js";

type Steps = Record<string, Record<string, Step | undefined> | undefined>;

/** With the features that are built on a whole `Scope`, which itself holds the others. */
export interface AllFeatures extends Features {
  readonly createModelsFor?: typeof createModelsFor;
  readonly readOptions?: typeof readOptions;
}

function notCompiled(problem: string): never {
  throw new MigrationError("not_compiled", `This migrator was ${problem}.`);
}

function stale(): never {
  notCompiled("compiled for other steps or another instar. Build or generate it again");
}

/** Joins the user's steps to the generated code. */
export function assemble(
  steps: object,
  options: Options & { readonly compiled?: Compiled } = {},
  driver: Driver,
): object {
  const { compiled } = options;
  const { async } = driver;
  if (!compiled) {
    notCompiled(
      'not compiled. Run "npx instar init". Then tsx needs "--import instar/register"; ' +
        '{ "transform": "instar/transformer" } needs tspc, and "tspc -b --force" after a plain tsc',
    );
  }
  if (!(compiled.format >= 1 && compiled.format <= COMPILED_FORMAT) || compiled.async !== async)
    stale();
  const features: AllFeatures = compiled.features;
  const settings = features.readOptions?.(options, async) ?? {};
  const { observe, watchesSteps, detects } = settings;

  let unbound = Object.values(steps as Steps)
    .flatMap((table) => Object.values(table ?? {}))
    .filter(Boolean).length;
  const getScope = (): Scope => scope;
  const modelsFor = features.createModelsFor?.(getScope, driver);
  const bind = (model: string, from: string, to: string): BoundStep => {
    const name = { model, from, to };
    const code = (steps as Steps)[model]?.[`${from} -> ${to}`] ?? stale();
    const step = driver.bind(name, code, modelsFor);
    unbound--;
    return Object.assign(observe?.(name, step, getScope) ?? step, { step: name, scope: getScope });
  };
  // Fused code calls neither the steps nor `detect`, which `strict` asks about each result.
  const linked = compiled.link(bind, Boolean(watchesSteps || (compiled.strict && detects)));
  if (unbound > 0) stale();

  const models = new Map<string, Model>();
  const scope: Scope = {
    ...settings,
    layouts: linked.layouts,
    needsDecoding: linked.looksCloser ?? settings.needsDecoding,
    resetCache: linked.forget,
    skipsFused: Boolean(linked.looksCloser || watchesSteps || detects),
    features,
    models,
    async,
  };
  return Object.fromEntries(
    linked.models.map((each) => {
      const model = createModel(each, features.createDetector?.(each, options.detect));
      models.set(each.name, model);
      return [each.name, createMethods(scope, model, driver)];
    }),
  );
}
