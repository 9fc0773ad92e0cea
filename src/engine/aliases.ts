import { decodes, report, type Pass, type Place } from "./pass.js";
import { read, deepEqual, type Fields } from "./values.js";

/** The key under which an object holds a field that has an alias. */
export function resolveAlias(pass: Pass, place: Place, name: string, alias: string): string {
  const declared = read(place.value as Fields, name);
  const value = read(place.value as Fields, alias);
  if (value === undefined) return name;

  const aliased = { at: { key: alias, parent: place.at }, value };
  if (!decodes(pass)) report(pass, aliased, "no such key");
  else if (declared === undefined) return alias;
  else if (!deepEqual(declared, value)) {
    report(pass, aliased, `the same as ${name}, whose alias it is`, "another value");
  }
  return name;
}
