import { expect } from "vitest";
import { build } from "./compile";
import { exactly, isFused, outcomeOf } from "./data";
import { FROM_1 } from "./models";

/** The pairs of places in a value that hold one object. */
function sharingIn(root) {
  const paths = new Map([[root, "$"]]);
  const pairs = [];
  for (const [value, path] of paths) {
    const isCollection = value instanceof Map || value instanceof Set;
    for (const [key, child] of Object.entries(isCollection ? [...value] : (value ?? {}))) {
      if (typeof child !== "object" || child === null) continue;
      if (paths.has(child)) pairs.push(`${paths.get(child)} is ${path}.${key}`);
      else paths.set(child, `${path}.${key}`);
    }
  }
  return pairs;
}

/** All that a caller can see of a result of `safeMigrate`. */
export function observe(result) {
  return { outcome: outcomeOf(result), repairs: result.repairs, sharing: sharingIn(result.value) };
}

/** Migrates each record with and without the optimiser, and says which ones fused code took. */
export function compare(source, records, strict = false) {
  const [fast, plain] = [true, false].map(
    (optimize) => build(source, { plugin: { optimize, strict } }).migrator.Box,
  );
  return records.map((record) => {
    const [actual, expected] = [fast, plain].map((Box) => observe(Box.safeMigrate(record, FROM_1)));
    expect(actual, exactly(record)).toEqual(expected);
    return isFused(fast, record, "1.0.0");
  });
}
