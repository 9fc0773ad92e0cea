import { isDeepStrictEqual } from "node:util";
import { describe } from "../../../transformer/ir/describe.js";
import {
  UNDEFINED,
  fieldOf,
  reachable,
  segmentOf,
  unionOf,
  type Field,
  type Literal,
  type ObjectShape,
  type Shape,
} from "../../../transformer/ir/shapes.js";
import { namesAVersion } from "../plan/version-fields.js";
import { printLiteral } from "../source/style.js";
import { arrow, objectLiteral, property } from "./code.js";
import type { Conversion, Drafter, EnumType, Place } from "./context.js";
import type { FieldPair } from "./renames.js";

/** Spreads the old object, less the fields that go or change, and writes those that are new. */
export function convertObject(
  drafter: Drafter,
  before: ObjectShape,
  after: ObjectShape,
  place: Place,
): Conversion | undefined {
  const { style, variables } = drafter;
  const removed = before.fields.filter(({ key }) => !fieldOf(after, key));
  const added = after.fields.filter(({ key }) => !fieldOf(before, key));
  const renamed = matchRenames(drafter, place.path, removed, added);
  const dropped = removed.filter((field) => ![...renamed.values()].includes(field));
  drafter.removed.push(...dropped.map((field) => ({ owner: place.path, field })));

  const taken = dropped.map(({ key }) => property(key, variables.take(key), style));
  const written = after.fields.flatMap((field) => {
    const { key } = field;
    const write = (value: string): string => property(key, value, style);
    const mustWrite = !field.optional || drafter.isKeyRequired(after, key);
    const path = place.path + segmentOf(key);
    const constant = drafter.versionFields.get(path) ?? constantOf(field);
    const enums = drafter.enumsOf(after, key);
    const old = renamed.get(field) ?? fieldOf(before, key);
    if (!old) {
      const value = newValue(drafter, place.path, field, dropped, enums);
      return value || mustWrite ? write(value ?? "undefined") : [];
    }
    if (constant !== undefined && old.key === key && constantOf(old) !== undefined) {
      if (constant === constantOf(old)) return [];
      // Any other constant says something of the data, as `unit: "cm"` does, and gets a blank.
      if (drafter.versionFields.has(path) || namesAVersion(key, constant))
        return write(literal(drafter, constant, enums));
    }

    const name = variables.take(old.key);
    const mayBeAbsent = old.optional && !mustWrite;
    const orAbsent = ({ shape, optional }: Field): Shape =>
      optional && !mayBeAbsent ? unionOf([shape, UNDEFINED]) : shape;
    const inner = {
      name,
      path,
      enums,
      preset: old.optional && !field.optional ? defaultOf(drafter, field, enums) : undefined,
    };
    const conversion = drafter.convert(orAbsent(old), orAbsent(field), inner);
    if (!conversion && old.key === key) {
      variables.release(name);
      return [];
    }
    if (!mayBeAbsent) {
      taken.push(property(old.key, conversion?.pattern ?? name, style));
      return write(conversion?.body ?? name);
    }
    taken.push(property(old.key, name, style));
    return `...(${name} !== undefined && ${objectLiteral([write(conversion ? applied(conversion, name) : name)], style)})`;
  });

  if (taken.length + written.length === 0) return undefined;
  return {
    pattern: taken.length > 0 ? `{ ${[...taken, `...${place.name}`].join(", ")} }` : place.name,
    body: written.length > 0 ? objectLiteral([`...${place.name}`, ...written], style) : place.name,
  };
}

/** A conversion as one expression, for a place where no pattern can be written. */
export function applied({ pattern, body }: Conversion, name: string): string {
  return pattern === name ? body : `(${arrow(pattern, body)})(${name})`;
}

/** Maps each added field that is a rename to the removed one, and lists the pairs to ask about. */
function matchRenames(
  drafter: Drafter,
  owner: string,
  removed: Field[],
  added: Field[],
): Map<Field, Field> {
  const pairs = removed.flatMap((old) =>
    added.map((field) => ({ owner, removed: old, added: field })),
  );
  const renamed = new Map<Field, Field>();
  const isOpen = (pair: FieldPair): boolean =>
    !renamed.has(pair.added) && ![...renamed.values()].includes(pair.removed);
  for (const pair of pairs)
    if (isOpen(pair) && drafter.renames.isRename(pair)) renamed.set(pair.added, pair.removed);
  const isUndecided = (pair: FieldPair): boolean =>
    isOpen(pair) &&
    drafter.renames.isRename(pair) === undefined &&
    isSameType(drafter, pair.removed.shape, pair.added.shape);
  drafter.questions.push(...pairs.filter(isUndecided));
  return renamed;
}

/** What to write for an added field, or `undefined` if it may simply be absent. */
function newValue(
  drafter: Drafter,
  owner: string,
  field: Field,
  siblings: readonly Field[],
  enums: readonly EnumType[],
): string | undefined {
  const path = owner + segmentOf(field.key);
  const held = [...reachable(drafter.outlines.outlineOf(field.shape)).keys()];
  const sources = drafter.removedAnywhere
    .filter(
      (each) =>
        drafter.renames.isRename({ owner: each.owner, removed: each.field, added: field }) !==
        false,
    )
    .filter((each) => held.some((shape) => isSameType(drafter, each.field.shape, shape)));
  if (sources.length > 0) {
    const names = sources.map((each) =>
      each.owner === owner ? each.field.key : each.owner + segmentOf(each.field.key),
    );
    return drafter.blank(`${path} is new: does it take the place of ${names.join(" or ")}?`);
  }
  if (field.optional) {
    // It may be a removed field under a new name and type, whose data would otherwise be dropped.
    const open = siblings.filter(
      (removed) => drafter.renames.isRename({ owner, removed, added: field }) !== false,
    );
    const names = open.map(({ key }) => key).join(" or ");
    return names ? drafter.blank(`${path} is new: does it take the place of ${names}?`) : undefined;
  }
  const constant = constantOf(field);
  const value =
    constant === undefined ? defaultOf(drafter, field, enums) : literal(drafter, constant, enums);
  if (value !== undefined) return value;
  const hint = siblings.length > 0 ? ` Removed: ${siblings.map(({ key }) => key).join(", ")}.` : "";
  return drafter.blank(`${path} is new (${describe(field.shape)}): what does old data get?${hint}`);
}

/** Ignores constraints and `null`, which a rename often changes too. */
function isSameType({ outlines }: Drafter, a: Shape, b: Shape): boolean {
  const bare = (shape: Shape): Shape =>
    unionOf(
      outlines
        .membersOf(shape)
        .filter((each) => each.kind !== "literal" || each.value != null)
        .map((each) => ("tags" in each && each.tags.length > 0 ? { ...each, tags: [] } : each)),
    );
  return outlines.same(bare(a), bare(b));
}

function constantOf({ shape, optional }: Field): Literal {
  return shape.kind === "literal" && !optional ? shape.value : undefined;
}

/** The code for a field's default, if it is plain JSON that holds no model. */
function defaultOf(
  drafter: Drafter,
  { repairs, shape }: Field,
  enums: readonly EnumType[],
): string | undefined {
  const { text, value } = repairs?.default ?? repairs?.fallback ?? {};
  if (text === undefined) return undefined;
  if (typeof value !== "object" || value === null) return literal(drafter, value as Literal, enums);
  const hasModel = drafter.outlines.versionsIn(shape).length > 0 && text !== "[]";
  if (hasModel || !isDeepStrictEqual(JSON.parse(text), value)) return undefined;
  return text + (drafter.annotation ? " as const" : "");
}

function literal(
  { style, annotation }: Drafter,
  value: Literal,
  enums: readonly EnumType[],
): string {
  const owner = enums.find(({ members }) =>
    members.some((each) => each.kind === "literal" && each.value === value),
  );
  const type = owner?.name() ?? (annotation && value !== null && "const");
  return printLiteral(value, style) + (type ? ` as ${type}` : "");
}
