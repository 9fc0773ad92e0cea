import valid from "semver/functions/valid";
import {
  isContainer,
  membersOf,
  unionOf,
  type Brand,
  type Container,
  type Field,
  type FieldRepairs,
  type Index,
  type Shape,
} from "../../ir/shapes.js";
import { Entry } from "./entry.js";
import { LOCK_FORMAT, LockError, type StoredVersion } from "./format.js";
import { readLeaf, readTags } from "./leaves.js";

export interface LockedVersion extends Brand {
  readonly shape: Shape;
  readonly stored: StoredVersion;
  /** The format in which it was recorded. */
  readonly format: number;
}

const CONTAINER = ["tags", "model", "version"];

/** The keys that each type may have. */
const KEYS = new Map<string, readonly string[]>([
  ...["string", "number", "bigint", "boolean"].map((type) => [type, ["const", "tags"]] as const),
  ...["null", "undefined", "date", "opaque", "unknown", "nonPrimitive", "never"].map(
    (t) => [t, []] as const,
  ),
  ["binary", ["name"]],
  ["shared", ["name"]],
  ["model", ["model", "version"]],
  ["union", ["members"]],
  ["object", [...CONTAINER, "fields", "indexes"]],
  ["array", [...CONTAINER, "required", "head", "items", "tail"]],
  ["map", [...CONTAINER, "key", "value"]],
  ["set", [...CONTAINER, "items"]],
]);

/** Turns the content of a lock file back into shapes. Throws a `LockError` if it is invalid. */
export function restoreLock(content: unknown): LockedVersion[] {
  const lock = new Entry(content);
  const format = lock.get("format").count();
  if (format > LOCK_FORMAT) {
    throw new LockError(
      `it has format ${format}, and this release reads up to ${LOCK_FORMAT}. Upgrade instar.`,
    );
  }
  if (format === 0) throw lock.get("format").error("must be at least 1");
  lock.allowOnly(["format", "models"]);
  const models = lock.get("models");
  if (!models.isPresent) throw models.error("is missing");

  const shapes = new Map<unknown, Shape | undefined>();
  /** Containers are created empty and filled last, so that they can refer to each other. */
  const unfilled: (() => void)[] = [];

  function readVersion(brand: Brand, from?: Entry): Shape {
    const versions = models.get(brand.model);
    const entry = versions.isPresent ? versions.get(brand.version) : versions;
    if (!entry.isPresent) throw from!.error("names a version that is not in the file");
    const shape = read(entry, entry, ["shared", "format"], brand);
    if (membersOf(shape).every(isContainer)) return shape;
    throw entry.error("must be an object or an array");
  }

  /** `version` is the entry that holds the shared types. `brand` is given at its root. */
  function read(entry: Entry, version: Entry, extraKeys: string[] = [], brand?: Brand): Shape {
    const type = entry.get("type").text();
    if (shapes.has(entry.value)) {
      const known = shapes.get(entry.value);
      if (known) return known;
      throw entry.error("is defined as itself");
    }
    const keys = KEYS.get(type);
    if (!keys) throw entry.get("type").error("is not a type");
    entry.allowOnly(["type", ...keys, ...extraKeys]);
    shapes.set(entry.value, undefined);
    const shape = convert(type, entry, version, brand);
    shapes.set(entry.value, shape);
    return shape;
  }

  function convert(type: string, entry: Entry, version: Entry, brand?: Brand): Shape {
    switch (type) {
      case "model":
        return readVersion(brandIn(entry), entry);
      case "shared": {
        const name = entry.get("name").text();
        const target = version
          .get("shared")
          .entries()
          .find(([key]) => key === name);
        if (!target) throw entry.error("names a shared type that is not in the file");
        return read(target[1], version);
      }
      case "union": {
        const members = entry.get("members").items();
        if (members.length < 2) throw entry.get("members").error("must list two types or more");
        return unionOf(members.map((member) => read(member, version, [], brand)));
      }
      case "object":
      case "array":
      case "map":
      case "set": {
        const shape = {
          kind: type === "array" ? "list" : type,
          name: undefined,
          description: undefined,
          brand: entry.get("model").isPresent ? brandIn(entry) : brand,
          tags: readTags(entry),
        } as unknown as Container;
        const child: Child = (each, extraKeys) => read(each, version, extraKeys);
        unfilled.push(() => Object.assign(shape, readContents(shape.kind, entry, child)));
        return shape;
      }
      default:
        return readLeaf(type, entry);
    }
  }

  const versions = models.entries().flatMap(([model, each]) =>
    each.entries().map(([version, entry]): LockedVersion => {
      if (valid(version) !== version) throw entry.error("is not a version");
      const shape = readVersion({ model, version });
      const own = entry.get("format");
      const stored = entry.value as StoredVersion;
      return { model, version, shape, stored, format: own.isPresent ? own.count() : format };
    }),
  );
  for (const fill of unfilled) fill();
  return versions;
}

type Child = (entry: Entry, extraKeys?: string[]) => Shape;

function brandIn(entry: Entry): Brand {
  return { model: entry.get("model").text(), version: entry.get("version").text() };
}

function readContents(kind: Container["kind"], entry: Entry, child: Child): object {
  const children = (key: string): Shape[] =>
    entry
      .get(key)
      .items()
      .map((each) => child(each));
  switch (kind) {
    case "object":
      return {
        fields: entry
          .get("fields")
          .entries()
          .map(([key, field]) => readField(key, field, child)),
        indexes: entry
          .get("indexes")
          .items()
          .map((index) => readIndex(index, child)),
      };
    case "list": {
      const [items, required] = [entry.get("items"), entry.get("required")];
      return {
        head: children("head"),
        rest: items.isPresent ? child(items) : undefined,
        tail: children("tail"),
        minLength: required.isPresent ? required.count() : 0,
      };
    }
    case "map":
      return { key: child(entry.get("key")), value: child(entry.get("value")) };
    case "set":
      return { element: child(entry.get("items")) };
  }
}

function readField(key: string, entry: Entry, child: Child): Field {
  const alias = entry.get("alias");
  const [preset, fallback] = [entry.get("default"), entry.get("fallback")];
  // Only the text of a replacement is ever compared.
  const repairs: FieldRepairs = {
    ...(preset.isPresent && { default: { text: preset.text(), value: undefined } }),
    ...(fallback.isPresent && { fallback: { text: fallback.text(), value: undefined } }),
    ...(entry.get("dropInvalid").flag() && { dropInvalid: true }),
  };
  return {
    key,
    optional: entry.get("optional").flag(),
    shape: child(entry, ["optional", "alias", "default", "fallback", "dropInvalid"]),
    alias: alias.isPresent ? alias.text() : undefined,
    description: undefined,
    ...(Object.keys(repairs).length > 0 && { repairs }),
  };
}

function readIndex(entry: Entry, child: Child): Index {
  entry.allowOnly(["key", "value"]);
  const key = child(entry.get("key"));
  if (key.kind !== "string") throw entry.get("key").error("must be of the type string");
  return { key, value: child(entry.get("value")) };
}
