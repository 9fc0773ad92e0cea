import type { Layout } from "../types/compiled.js";
import { candidatesFor } from "./candidates.js";
import { failure, formatPath } from "./failures.js";
import { isLeaf } from "./interpreter.js";
import { narrow } from "./narrowing.js";
import { decodes, noteRepair, pathOf, type Pass, type Place, type Schema } from "./pass.js";
import { visitOr } from "./repairs.js";
import { deepEqual, isObject, isPlain, read, type Fields } from "./values.js";

type RepairFunction = (data: unknown, version: string) => unknown;

/** The option `repair`, by model. */
export type RepairFunctions = Readonly<Record<string, RepairFunction | undefined>>;

/**
 * A parent's function gets its children as they were stored, so they are met again in what it
 * returns. Without this record, each level would double the calls for the levels below it.
 */
interface History {
  /** By copy. */
  readonly originals: Map<unknown, unknown>;
  /** By original. */
  readonly results: Map<unknown, { readonly layout: Layout; readonly value: unknown }>;
}

export function modelRepairer(functions: RepairFunctions): Schema["repairModel"] {
  const histories = new WeakMap<object, History>();

  return (pass, place, members) => {
    if (place.repairTried || place.value === undefined || !decodes(pass)) return false;
    const containers = members.filter((member) => !isLeaf(member));
    if (!containers.some(({ model }) => model && read(functions, model[0]))) return false;
    const [name = "", version = ""] = modelOf(pass, place, containers) ?? [];
    const repair = read(functions, name) as RepairFunction | undefined;
    if (!repair) return false;

    const history: History = histories.get(pass.trials) ?? {
      originals: new Map(),
      results: new Map(),
    };
    histories.set(pass.trials, history);
    const { layout, value: stored } = place;
    const original = history.originals.get(stored) ?? stored;
    const replaceWith = (value: unknown): void => {
      noteRepair(pass, place, "repair");
      pass.todo.push({ ...place, value, repairTried: true });
    };
    const known = original === stored ? undefined : history.results.get(original);
    if (known?.layout === layout && deepEqual(stored, original)) replaceWith(known.value);
    else {
      visitOr(pass, { ...place, repairTried: true }, () => {
        const copy = copyOf(stored, history.originals, new Map());
        const value = call(pass, place, () => repair(copy, version));
        if (deepEqual(stored, original)) history.results.set(original, { layout, value });
        replaceWith(value);
      });
    }
    return true;
  };
}

/** The model and version that a value is meant as, if there is no doubt. */
function modelOf(pass: Pass, place: Place, containers: Layout[]): Layout["model"] {
  const candidates = isObject(place.value) ? candidatesFor(pass, place, containers) : [];
  const { viable, named } = narrow(pass, place, candidates);
  const likely = [viable, named].find(({ length }) => length > 0)?.map(({ layout }) => layout);
  const [first, ...others] = (likely ?? containers).map(({ model }) => model);
  return others.every((other) => other?.join() === first?.join()) ? first : undefined;
}

function call(pass: Pass, { at }: Place, task: () => unknown): unknown {
  try {
    return task();
  } catch (cause) {
    const path = pathOf(at);
    const problem = `a repair function threw at ${formatPath(path)}; see the cause`;
    throw failure("invalid_input", pass.run, problem, { path, cause });
  }
}

/** Copies plain objects and arrays, so that a function may edit its argument. */
function copyOf(
  value: unknown,
  originals: History["originals"],
  copies: Map<unknown, unknown>,
): unknown {
  if (!Array.isArray(value) && !isPlain(value)) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = (Array.isArray(value) ? [...(value as unknown[])] : { ...value }) as Fields;
  copies.set(value, copy);
  originals.set(copy, originals.get(value) ?? value);
  for (const key of Object.keys(copy)) copy[key] = copyOf(copy[key], originals, copies);
  return copy;
}
