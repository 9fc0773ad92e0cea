import { COMPILED_FORMAT, type Compiled } from "../compiled.js";
import { MigrationError } from "../error.js";
import type { Hooks, UnknownKeys } from "../types/options.js";
import { createMethods } from "./methods.js";
import { createModel, type Detect } from "./model.js";
import type { Scope } from "./scope.js";
import { bindStep, type Step } from "./steps.js";
import { read } from "./values.js";

interface Options {
  readonly hooks?: Hooks | readonly Hooks[];
  readonly unknownKeys?: UnknownKeys;
  readonly detect?: Record<string, Detect>;
  readonly compiled?: Compiled;
}

function notCompiled(message: string): MigrationError {
  return new MigrationError("not_compiled", message);
}

/** Joins the user's steps to the generated code. */
export function assemble(steps: object, options: Options = {}, async: boolean): object {
  const { compiled, hooks = [], unknownKeys = "keep", detect = {} } = options;
  if (!compiled) {
    throw notCompiled(
      'This migrator was not compiled. Add { "transform": "instar/transformer" } to ' +
        '"compilerOptions.plugins" in tsconfig.json, and build with tspc (from ts-patch), not tsc.',
    );
  }
  const stale = "The compiled code does not match this migrator or this instar. Build it again.";
  if (compiled.format !== COMPILED_FORMAT || compiled.async !== async) throw notCompiled(stale);
  if (!["keep", "strip", "reject"].includes(unknownKeys)) {
    throw new TypeError('unknownKeys must be "keep", "strip" or "reject".');
  }

  const observers = [hooks].flat();
  const unbound = new Map<string, Step>(
    Object.entries(steps as Record<string, Record<string, Step> | undefined>).flatMap(
      ([model, table]) =>
        Object.entries(table ?? {}).map(([key, step]) => [`${model} ${key}`, step] as const),
    ),
  );
  const linked = compiled.link((model, from, to) => {
    const key = `${model} ${from} -> ${to}`;
    const step = unbound.get(key);
    if (!step) throw notCompiled(stale);
    unbound.delete(key);
    return bindStep({ model, from, to }, step, observers, async);
  });
  if ([...unbound.values()].some(Boolean)) throw notCompiled(stale);

  const scope: Scope = {
    ...linked,
    models: new Map(
      linked.models.map((model) => [
        model.name,
        createModel(model, read(detect, model.name) as Detect | undefined),
      ]),
    ),
    async,
    unknownKeys,
    checksSuffice: unknownKeys === "keep" && Object.keys(detect).length === 0,
    observed: observers.length > 0,
  };
  return Object.fromEntries(
    [...scope.models].map(([name, model]) => [name, createMethods(scope, model)]),
  );
}
