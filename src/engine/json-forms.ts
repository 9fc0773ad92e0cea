/** What `parse` and `stringify` make of the types that JSON lacks. */
import type { Layout } from "../types/compiled.js";
import { candidatesFor } from "./candidates.js";
import { isLeaf, traverse, visit } from "./interpreter.js";
import { narrow } from "./narrowing.js";
import { decodes, report, type Pass, type Place } from "./pass.js";
import { isObject } from "./values.js";

declare function atob(text: string): string;
declare function btoa(text: string): string;

/** Returns true if it has taken over the visit of `place`. */
export function convertJson(pass: Pass, place: Place, members: Layout[]): boolean {
  if (pass.purpose === "store")
    return encodeUnion(pass, place, members) || encode(pass, place, members);
  const { value } = place;
  if (!decodes(pass) || members.some((member) => takesAsItIs(member, value))) return false;
  const decoded = members.map((member) => decode(member, value)).find((each) => each !== undefined);
  if (decoded === undefined) return false;
  if ((decoded instanceof Set || decoded instanceof Map) && decoded.size < (value as []).length) {
    report(pass, place, "distinct keys", "equal ones");
  } else pass.todo.push({ ...place, value: decoded });
  return true;
}

function takesAsItIs(member: Layout, json: unknown): boolean {
  if (member.kind === "list") return Array.isArray(json);
  return member.kind !== "object" && member.is(json, 0);
}

function encode(pass: Pass, place: Place, members: Layout[]): boolean {
  const { value } = place;
  const isCollection = value instanceof Set || value instanceof Map;
  const own = members.find((member) =>
    isCollection
      ? member.kind === (value instanceof Set ? "set" : "map")
      : (typeof value === "bigint" ? member.kind !== "unknown" : isEncoded(member)) &&
        member.is(value, 0),
  );
  const json = own && (isCollection ? [] : toText(value));
  if (json === undefined) return false;

  const isRival = (member: Layout): boolean =>
    takesAsItIs(member, json) ||
    (member.kind !== own!.kind && decode(member, json) !== undefined) ||
    (member !== own && member.kind === "binary" && own!.kind === "binary");
  if (members.some(isRival)) {
    reportAmbiguous(pass, place);
    return true;
  }
  // A collection's items are visited first.
  if (!isCollection) place.put(json);
  return !isCollection;
}

/**
 * In `{ id: bigint } | { id: string }`, two members have one JSON form. Where literals and required
 * keys do not tell which member the JSON is, this reads it back to see.
 */
function encodeUnion(pass: Pass, place: Place, members: Layout[]): boolean {
  const containers = members.filter((member) => !isLeaf(member));
  if (place.isWatched || containers.length < 2 || !isObject(place.value)) return false;
  const { faults } = pass;
  let json: unknown;
  const readsBack = (): boolean => {
    const stored = { ...place, value: json };
    const { value, faults } = traverse(
      {
        ...pass,
        scope: { ...pass.scope, repairModel: undefined },
        purpose: "validate",
        trials: new Map(),
      },
      (trial, put) => {
        if (narrow(trial, stored, candidatesFor(trial, stored, containers)).viable.length === 1)
          put(place.value);
        else visit(trial, { ...stored, put });
      },
    );
    return (
      faults === 0 &&
      (value === place.value ||
        containers.some((member) => member.is(place.value, 0) && member.is(value, 0)))
    );
  };
  pass.todo.push(
    () => {
      if (pass.faults === faults && !readsBack()) reportAmbiguous(pass, place);
    },
    { ...place, isWatched: true, put: (value) => place.put((json = value)) },
  );
  return true;
}

function reportAmbiguous(pass: Pass, place: Place): void {
  const received = `one that ${place.layout.expected} does not`;
  report(pass, place, "a value that its JSON form tells apart", received);
}

function isEncoded({ kind }: Layout): boolean {
  return kind === "binary" || kind === "date";
}

function toText(value: unknown): string | undefined {
  if (typeof value === "bigint") return String(value);
  if (value instanceof Date) return value.toISOString();
  let bytes: Uint8Array;
  if (ArrayBuffer.isView(value))
    bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  else if (value instanceof ArrayBuffer) bytes = new Uint8Array(value);
  // A `Blob` gives its bytes only to a promise.
  else return undefined;
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

function decode(member: Layout, json: unknown): unknown {
  switch (member.kind) {
    case "set":
      return Array.isArray(json) ? new Set(json) : undefined;
    case "map": {
      const isPair = (entry: unknown): boolean => Array.isArray(entry) && entry.length === 2;
      return Array.isArray(json) && json.every(isPair) ? new Map(json as []) : undefined;
    }
    case "binary":
      return typeof json === "string" ? fromBase64(json, member.expected) : undefined;
    case "bigint":
    case "literal": {
      const isWhole = typeof json === "string" ? /^-?\d+$/.test(json) : Number.isSafeInteger(json);
      return isWhole && member.is(BigInt(json as string), 0) ? BigInt(json as string) : undefined;
    }
    default:
      return undefined;
  }
}

/** `name` is that of a global class. */
function fromBase64(text: string, name: string): unknown {
  if (text.length % 4 !== 0 || !/^[A-Za-z0-9+/]*={0,2}$/.test(text)) return undefined;
  const { buffer } = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  if (name === "ArrayBuffer") return buffer;
  const type = Reflect.get(globalThis, name) as Uint8ArrayConstructor;
  if (name === "Buffer") return type.from(buffer as never);
  // `Blob` and `File` have no element size, which gives `NaN`.
  return buffer.byteLength % type.BYTES_PER_ELEMENT === 0 ? new type(buffer) : undefined;
}
