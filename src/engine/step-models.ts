/** A step's third argument, with which it migrates a child by hand. */
import type { Hop, Run } from "../types/compiled.js";
import type { Path } from "../types/error.js";
import type { Driver } from "./drivers.js";
import type { Scope } from "./scope.js";
import { validateMade } from "./step-results.js";
import { childErrors, type ModelsFor, type StepName } from "./steps.js";
import { addRepair } from "./validation.js";
import { isObject } from "./values.js";

/** One call of a step. */
interface Call {
  readonly step: StepName;
  readonly input: unknown;
  readonly run: Run;
  readonly length: number;
  locate?: (value: unknown) => Path;
}

export function createModelsFor(getScope: () => Scope, driver: Driver): ModelsFor {
  function migrate(call: Call, name: string, value: unknown, from: string, to: string): unknown {
    const scope = getScope();
    const base = call.run.path.slice(0, call.length);
    const path = [...base, ...(call.locate ??= locatorFor(call.input))(value)];
    const run: Run = { model: name, from, to, context: call.run.context, path };
    const { length } = path;
    const plan = (): Hop[] => {
      const { hops } = scope.models.get(name)!.route(from, to, run);
      validateMade(scope, call.step, value, [name, from], path);
      return [
        ...hops.map(
          (hop): Hop =>
            (each) =>
              hop(each, run, length),
        ),
        (result) => {
          for (const repair of run.repairs ?? []) addRepair(call.run, repair);
          // The parent's walk knows an old child by its identity, so the result must have another.
          return result === value ? shallowCopy(result as object) : result;
        },
      ];
    };
    const rethrow = (error: object): never => {
      childErrors.add(error);
      throw error as Error;
    };
    try {
      const result = driver.run(value, run, plan);
      return driver.async ? (result as Promise<unknown>).catch(rethrow) : result;
    } catch (error) {
      return rethrow(error as object);
    }
  }

  // Most steps never look at it, so nothing is made for a model until one does.
  const handler: ProxyHandler<Call> = {
    get: (call, name) =>
      getScope().models.has(name as string)
        ? {
            migrate: (value: unknown, { from, to }: { from: string; to: string }) =>
              migrate(call, name as string, value, from, to),
          }
        : undefined,
  };
  return (step, input, run, length) => new Proxy({ step, input, run, length }, handler);
}

function shallowCopy(value: object): object {
  if (value instanceof Map) return new Map(value);
  if (value instanceof Set) return new Set(value);
  return Array.isArray(value) ? [...(value as unknown[])] : { ...value };
}

/** Finds values in `root` by identity, reading only as far as it has to. */
function locatorFor(root: unknown): (value: unknown) => Path {
  const paths = new Map<unknown, Path>([[root, []]]);
  const unread = paths.entries();
  let read = 0;
  return (value) => {
    for (; !paths.has(value) && read < paths.size; read++) {
      const [holder, path] = unread.next().value!;
      const isList = Array.isArray(holder) || holder instanceof Set;
      const entries = isList
        ? [...holder].entries()
        : holder instanceof Map
          ? holder
          : Object.entries(holder as object);
      for (const [key, child] of entries as Iterable<[string | number, unknown]>) {
        if (isObject(child) && !ArrayBuffer.isView(child) && !paths.has(child))
          paths.set(child, [...path, key]);
      }
    }
    return paths.get(value) ?? [];
  };
}
