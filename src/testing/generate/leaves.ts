import { array, boolean, constant, jsonValue, nat } from "./fast-check.js";
import type { LeafLayout } from "../../types/compiled.js";
import { dates } from "./dates.js";
import { bigints, numbers } from "./numbers.js";
import type { Source } from "./source.js";
import { strings } from "./strings.js";

/** Candidate values for the type's tags. The caller filters them with the type's validator. */
export function leafSource(layout: LeafLayout, longText: number): Source {
  const { kind, tags = {}, value, expected } = layout;
  switch (kind) {
    case "string":
      return strings(tags, longText);
    case "number":
      return numbers(tags);
    case "bigint":
      return bigints(tags);
    case "boolean":
      return { random: boolean(), edges: [false, true] };
    case "literal":
      return { random: constant(value), edges: [value] };
    case "date":
      return dates();
    case "binary":
      return binaries(expected);
    case "opaque":
      // Only the user's samples can hold one.
      return { random: constant(undefined), edges: [] };
    case "unknown":
      return { random: jsonValue({ maxDepth: 2 }), edges: [null, {}, [], "", 0, false] };
  }
}

/** `name` is that of a global class. */
function binaries(name: string): Source {
  const create = (bytes: number[]): unknown => {
    if (name === "ArrayBuffer") return Uint8Array.from(bytes).buffer;
    if (name === "Blob" || name === "File") {
      const type = Reflect.get(globalThis, name) as new (...parameters: unknown[]) => unknown;
      return Reflect.construct(type, [[Uint8Array.from(bytes)], name === "File" ? "file" : {}]);
    }
    const type = Reflect.get(globalThis, name) as { from(items: unknown[]): unknown } | undefined;
    return type?.from(name.startsWith("Big") ? bytes.map(BigInt) : bytes);
  };
  return { random: array(nat(255)).map(create), edges: [[], [0], [255, 1]].map(create) };
}
