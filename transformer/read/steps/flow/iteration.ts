/** Loops over keys, as in `for (const key of keys) copy[key] = old[key]`. */
import { computedKeyOf, glanceAt, noteAllKeysRead } from "./heap.js";
import type { Machine } from "./machine.js";
import { expand } from "./typed.js";
import { EMPTY, join, keysIn, type Value } from "./values.js";

const MAX_CASES = 64;

/** `Object.keys(value)`: the declared keys by name. Undeclared ones hold no model. */
export function keysOf(m: Machine, value: Value): Value {
  const keys = value.objects.flatMap((object) => {
    const { kind, fields, entries } = expand(m, object);
    noteAllKeysRead(m, object);
    const named = [...fields.keys()].map((key) => m.literal(key));
    const isOpen = kind !== "object" || entries.size > 0 || named.length === 0;
    return isOpen ? [...named, computedKeyOf(m, object)] : named;
  });
  return { ...join(...keys, glanceAt(value)), computed: true };
}

/**
 * Runs `task` on the elements until that shows nothing new. Known keys, and pairs that start with
 * one, are taken one at a time, so that each key stays with its own value.
 */
export function forEachElement(
  m: Machine,
  elements: () => Value,
  task: (element: Value) => Value | void,
): Value {
  return m.repeat(() => {
    const all = elements();
    const cases = new Map<string, Value>();
    const add = (name: string, value: Value): unknown =>
      cases.set(name, join(cases.get(name) ?? EMPTY, value));
    for (const leaf of all.leaves) {
      const isKey = leaf.kind === "literal" && typeof leaf.value === "string";
      add(isKey ? `=${leaf.value}` : "", { ...all, objects: [], functions: [], leaves: [leaf] });
    }
    for (const object of all.objects) {
      const first =
        object.kind === "list" && object.source === "built" ? object.fields.get("0") : undefined;
      const [key, another] = (first && keysIn(first.value)) ?? [];
      const one = { ...all, objects: [object], functions: [], leaves: [], missing: false };
      add(key !== undefined && another === undefined ? `=${key}` : "", one);
    }
    const { caseName } = m;
    if (
      cases.size < 2 ||
      cases.size > MAX_CASES ||
      all.functions.length > 0 ||
      caseName.length > 200
    )
      return task(all);

    const results = [...cases].map(([name, value]) => {
      m.caseName = caseName + name;
      return m.branch(() => task(value)) ?? EMPTY;
    });
    m.caseName = caseName;
    return join(...results);
  });
}
