/** Sums up, for each object that a step returns, where it came from. */
import ts from "typescript";
import {
  brandOf,
  distinctBrands,
  reachable,
  sameBrand,
  segmentOf,
  type Brand,
  type Origin,
} from "../../../ir/shapes.js";
import { siteOf } from "../../syntax/nodes.js";
import {
  ancestry,
  ingredientsOf,
  isListOfObjects,
  isOwnInput,
  reachableFrom,
  slotsOf,
  spreadSources,
  type HeapObject,
} from "./values.js";

const SHOWN_CHARACTERS = 48;

export function ownBrandOf({ shape }: HeapObject): Brand | undefined {
  return shape && brandOf(shape);
}

function escapeOf(object: HeapObject): ts.Node | undefined {
  return ancestry(object).find(({ escapedAt }) => escapedAt)?.escapedAt;
}

/** The write that changed a typed object, or anything that it still holds. */
function editOf(object: HeapObject): ts.Node | undefined {
  const parts = [...reachableFrom([object])].filter((each) => each === object || each.shape);
  return parts.map(({ editedAt, escapedAt }) => editedAt ?? escapedAt).find(Boolean);
}

/** The objects that this is an unedited copy of, through any number of copies; else itself. */
export function originalsOf(object: HeapObject, seen = new Set<HeapObject>()): HeapObject[] {
  if (!object.isCopy || editOf(object) || escapeOf(object)) return [object];
  if (seen.has(object)) return [];
  seen.add(object);
  return [...object.spreadFrom].flatMap((source) => originalsOf(source, seen));
}

/** Whether another version of the same model was assigned over an object that had `brand`. */
function isOverlaid({ assignedFrom }: HeapObject, brand: Brand | undefined): boolean {
  return [...(assignedFrom ?? [])]
    .flatMap((source) => [...spreadSources(source)].map(ownBrandOf))
    .some((other) => other && other.model === brand?.model && !sameBrand(other, brand));
}

/** Whether spreads fill one field from either of two versions, as `{ ...NEW, ...order.gift }` does. */
function mixesVersions(object: HeapObject): boolean {
  const sources = [...object.spreadFrom];
  return [...object.fields.values()].some(({ value }) => {
    const brands = sources
      .filter((source) => !value.computed && value.readFrom.includes(source))
      .flatMap((source) => carriedBrandOf(source) ?? source.stated);
    return brands.some((a) => brands.some((b) => a.model === b.model && !sameBrand(a, b)));
  });
}

function kindOf(object: HeapObject): Origin["kind"] {
  if (object.source === "unseen" || escapeOf(object)) return "unseen";
  if (object.source === "migrated" && !isOverlaid(object, ownBrandOf(object))) return "migrated";
  return object.source === "input" && !editOf(object) ? "carried" : "built";
}

/** The brand of the type that a value, or what it copies, came with. */
export function carriedBrandOf(object: HeapObject): Brand | undefined {
  const [first, ...others] = originalsOf(object).map(ownBrandOf);
  return others.every((brand) => sameBrand(brand, first)) ? first : undefined;
}

export function originOf(object: HeapObject, root: readonly HeapObject[]): Origin {
  const originals = originalsOf(object);
  const kinds = new Set(originals.map(kindOf));
  const brands = new Set(originals.map((each) => JSON.stringify(ownBrandOf(each))));
  const [only = "built"] = kinds;
  const kind = kinds.has("unseen") ? "unseen" : kinds.size + brands.size > 2 ? "built" : only;
  const bases = [...spreadSources(object)].filter((each) => each.shape);
  const isMigrated = bases.length > 0 && bases.every(({ source }) => source === "migrated");
  const culprit = originals.find((each) => kindOf(each) === "unseen") ?? object;
  const edit = culprit.shape && editOf(culprit);
  const node = escapeOf(culprit) ?? edit ?? culprit.node;
  const isCloned = ancestry(object).some(({ mayBeCloned }) => mayBeCloned);
  const isInput = isOwnInput(object);
  const marks = (pick: (each: HeapObject) => readonly Brand[]): Brand[] => {
    const inherited = pick(originals[0] ?? object).filter((brand) =>
      originals.every((each) => pick(each).some((other) => sameBrand(other, brand))),
    );
    // A copy may have been made before the edit that changed its original's version.
    const isOutdated = originals.some((each) => each.source === "input" && editOf(each));
    const standing = inherited.filter(
      (brand) => !isOutdated && !originals.some((each) => isOverlaid(each, brand)),
    );
    return distinctBrands([...pick(object), ...standing]).filter(
      (brand) => !isOverlaid(object, brand),
    );
  };
  const isMixed = originals.some(mixesVersions);
  const spreadFrom = distinctBrands(bases.flatMap((each) => ownBrandOf(each) ?? []));

  return {
    kind,
    isInput: isInput && isCloned ? "maybe" : isInput,
    isEdited: edit !== undefined,
    isMixed,
    site: node && siteOf(node),
    text: node ? textOf(node) : (placeOf(object) ?? ""),
    // An edit of what a migrator gave is how a parent hands data to its child.
    stated: distinctBrands([
      ...(isMixed ? [] : marks(({ stated }) => stated)),
      ...(isMigrated && kind === "built" ? spreadFrom : []),
    ]),
    implied: marks(({ implied }) => implied),
    madeByStep: [object, ...originals].some(({ madeByStep }) => madeByStep),
    madeFrom: modelsBehind(object),
    spreadFrom,
    isPassedOn: kind === "unseen" && originals.every((each) => isPassedOn(each)),
    omitted: omittedBy(object, root),
    computed: [
      ...object.entries.values(),
      ...(object.kind === "object" ? [] : slotsOf(object)),
    ].some(({ value }) => value.computed || value.missing),
  };
}

/** Whether an unseen value can only be made of unchanged parts of the input. */
function isPassedOn(start: HeapObject): boolean {
  const objects = new Set([start]);
  for (const object of objects) {
    if (editOf(object) || escapeOf(object)) return false;
    if (object.isSelector && object.source === "built") continue;
    if (object.source === "built" && isListOfObjects(object)) {
      for (const { value } of slotsOf(object)) for (const each of value.objects) objects.add(each);
      continue;
    }
    const ingredients = ingredientsOf(object).objects;
    const isMade = object.source === "unseen" && ingredients.length > 0;
    if (isMade ? !ancestry(object).at(-1)!.passesOn : object.source === "built") return false;
    for (const each of ingredients) objects.add(each);
  }
  return objects.size > 1;
}

function textOf(node: ts.Node): string {
  // A step that cannot be followed at all is known only by its key.
  if (ts.isStringLiteral(node)) return "the step";
  const text = node.getText().replace(/\s+/g, " ");
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS - 1)}…` : text;
}

/** `items[].price`, for a part of the input. */
function placeOf({ original, parent, source }: HeapObject): string | undefined {
  if (original) return placeOf(original);
  if (!parent) return source === "input" ? "" : undefined;
  const [holder, key] = parent;
  return extend(placeOf(holder), key === null ? "[]" : segmentOf(key));
}

function extend(place: string | undefined, path: string): string | undefined {
  return place === undefined ? undefined : (place + path).replace(/^\./, "");
}

/** The models whose data may be in an object. */
function modelsBehind(start: HeapObject): Origin["madeFrom"] {
  const found: Origin["madeFrom"][number][] = [];
  const seen = new Set<string>();

  /** `settled` names the models whose earlier versions no longer count, since code stated a later. */
  function visit(object: HeapObject, isWhole: boolean, settled: readonly string[]): void {
    const key = `${object.id} ${isWhole} ${settled.join()}`;
    if (seen.has(key)) return;
    seen.add(key);
    const add = (brand: Brand | undefined, place: string | undefined): void => {
      if (brand && !settled.includes(brand.model)) found.push({ ...brand, place });
    };
    const isStated = object !== start && object.source !== "input" && object.stated.length > 0;
    for (const brand of isStated ? object.stated : []) add(brand, placeOf(object));
    const inner = isStated
      ? [...new Set([...settled, ...object.stated.map(({ model }) => model)])]
      : settled;

    // An unseen value's own type is no evidence about itself.
    const isEvidence = object.source === "input" || !ancestry(start).includes(object);
    for (const each of isEvidence && !isStated ? ancestry(object) : [])
      add(ownBrandOf(each), placeOf(each));
    const { objects, readFrom } = ingredientsOf(object);
    for (const each of objects) visit(each, true, inner);
    for (const each of readFrom) visit(each, false, inner);
    for (const each of object.spreadFrom) visit(each, false, inner);
    if (!isWhole) return;

    if (object.shape && isEvidence && !object.expanded) {
      for (const [shape, path] of reachable(object.shape)) {
        add(brandOf(shape), extend(placeOf(object), path));
      }
    }
    for (const { value } of slotsOf(object)) {
      const parts = value.objects.filter((each) => isEvidence || !ancestry(each).includes(object));
      for (const each of [...parts, ...value.madeFrom]) visit(each, true, inner);
      for (const each of value.readFrom) visit(each, false, inner);
    }
  }

  visit(start, true, []);
  return distinctBrands(
    found.sort((a, b) => Number(a.place === undefined) - Number(b.place === undefined)),
  );
}

/** An object is rebuilt from those that it takes a field from, under the same key. */
function omittedBy(object: HeapObject, root: readonly HeapObject[]): Origin["omitted"] {
  if (object.kind !== "object" || object.source !== "built" || object.entries.size > 0) return [];
  if ([...spreadSources(object)].some(({ isPartial }) => isPartial)) return [];
  const holders = [...object.fields].flatMap(([key, { value }]) =>
    [...value.readFrom, ...value.objects.flatMap(({ parent }) => parent?.[0] ?? [])].filter(
      ({ fields }) => fields.has(key),
    ),
  );
  return [...new Set([...holders, ...spreadSources(object), ...root])].flatMap((holder) => {
    const { source, shape, removedKeys } = holder;
    if (source !== "input" || shape?.kind !== "object") return [];
    return shape.fields
      .filter(({ key }) => !object.fields.has(key) && !removedKeys.has(key))
      .map(({ key }) => ({ key, model: shape.brand?.model, isRead: holder.readKeys.has(key) }));
  });
}
