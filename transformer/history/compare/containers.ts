import { describe, describeBrand } from "../../ir/describe.js";
import { indexFor } from "../../plan/relations.js";
import { findVersionFields, pathOf } from "../../plan/version-fields.js";
import {
  fieldOf,
  sameBrand,
  segmentOf,
  type Container,
  type Field,
  type ListShape,
  type ObjectShape,
  type Shape,
} from "../../ir/shapes.js";
import { changed, within, worstEffect, type Change, type Effect } from "./change.js";
import { constraintsOf, describeConstraint, implies } from "./constraints.js";
import { compareText } from "./equivalence.js";
import { compareRepairs, mayBeAbsent } from "./repairs.js";

type Compare = (before: Shape, after: Shape) => Change[];

/** The changes between two containers of one kind. `compare` is called for their children. */
export function compareContainers(before: Container, after: Container, compare: Compare): Change[] {
  return [...compareConstraints(before, after), ...compareContents(before, after, compare)];
}

export function compareBrands(before: Container, after: Container): Change[] {
  if (sameBrand(before.brand, after.brand)) return [];
  const name = ({ brand }: Container): string => (brand ? describeBrand(brand) : "plain data");
  return [changed("relabels", `${name(before)} becomes ${name(after)}`)];
}

function compareConstraints(before: Container, after: Container): Change[] {
  const [known, wanted] = [constraintsOf(before.tags), constraintsOf(after.tags)];
  const [from, to] = [known, wanted].map((each) => each.map(describeConstraint).join(" & "));
  if (from === to) return [];
  const effect = wanted.every((each) => implies(known, each)) ? "widens" : "breaks";
  if (from && to) return [changed(effect, `${from} becomes ${to}`)];
  return [changed(effect, to ? `now demands ${to}` : `no longer demands ${from}`)];
}

function compareContents(before: Container, after: Container, compare: Compare): Change[] {
  switch (before.kind) {
    case "object":
      return [
        ...compareFields(before, after as typeof before, compare),
        ...within("[*]", compareIndexes(before, after as typeof before, compare)),
      ];
    case "list":
      return compareLists(before, after as typeof before, compare);
    case "map":
      return [
        ...within("[key]", compare(before.key, (after as typeof before).key)),
        ...within("[*]", compare(before.value, (after as typeof before).value)),
      ];
    case "set":
      return within("[]", compare(before.element, (after as typeof before).element));
  }
}

function added(effect: Effect, what: string, shape: Shape): Change {
  const after = describe(shape);
  return { ...changed(effect, `${what} is added (${after})`), kind: "added", after };
}

function removed(what: string, shape: Shape): Change {
  const before = describe(shape);
  return { ...changed("breaks", `${what} is removed (${before})`), kind: "removed", before };
}

function compareFields(before: ObjectShape, after: ObjectShape, compare: Compare): Change[] {
  const keys = new Set([...before.fields, ...after.fields].map(({ key }) => key));
  const counters = versionFieldPaths(before, after);
  return [...keys].sort(compareText).flatMap((key) => {
    const [old, next] = [fieldOf(before, key), fieldOf(after, key)];
    if (!next) return within(segmentOf(key), [removed("the field", old!.shape)]);
    if (!old) return within(segmentOf(key), [addedField(before, next, compare)]);
    const contents = compare(old.shape, next.shape).map((change): Change =>
      counters.includes(segmentOf(key) + change.path) ? { ...change, effect: "relabels" } : change,
    );
    return within(segmentOf(key), [...compareKeys(old, next), ...contents]);
  });
}

/** Fields such as `version: 2`, which have to differ between two versions of a model. */
function versionFieldPaths(before: ObjectShape, after: ObjectShape): string[] {
  const [old, next] = [before.brand, after.brand];
  if (!old || old.model !== next?.model || old.version === next.version) return [];
  const pathsOf = (shape: Shape): string[] =>
    findVersionFields([shape]).map((field) => pathOf(field).map(segmentOf).join(""));
  return pathsOf(before).filter((path) => pathsOf(after).includes(path));
}

function addedField(before: ObjectShape, field: Field, compare: Compare): Change {
  const { key, alias, shape, optional } = field;
  if (!mayBeAbsent(field)) return added("breaks", "a required field", shape);
  // An index signature says what old data may hold under the key.
  const indexed = [key, alias ?? key].flatMap((each) => indexFor(before, each) ?? []);
  const conflicts = indexed.some((each) => worstEffect(compare(each, shape)) === "breaks");
  const acceptsAnything =
    alias === undefined && shape.kind === "unknown" && shape.written !== "object";
  return added(
    conflicts ? "breaks" : acceptsAnything ? "widens" : "extends",
    optional ? "an optional field" : "a field with a default",
    shape,
  );
}

/** What changed about a field, apart from its type. */
function compareKeys(before: Field, after: Field): Change[] {
  const changes = compareRepairs(before, after);
  if (before.optional && !after.optional)
    changes.push(changed(mayBeAbsent(after) ? "reinterprets" : "breaks", "becomes required"));
  if (after.optional && !before.optional) changes.push(changed("widens", "becomes optional"));
  if (before.alias !== after.alias) {
    const [from, to] = [before, after].map(({ alias }) => JSON.stringify(alias));
    if (!from) changes.push(changed("reinterprets", `gains the alias ${to}`));
    else if (!to) changes.push(changed("breaks", `loses the alias ${from}`));
    else changes.push(changed("breaks", `the alias ${from} becomes ${to}`));
  }
  return changes.map((each) => ({
    ...each,
    before: describe(before.shape),
    after: describe(after.shape),
  }));
}

function compareIndexes(before: ObjectShape, after: ObjectShape, compare: Compare): Change[] {
  const counterpart = (shape: ObjectShape, key: Shape): Shape | undefined =>
    shape.indexes.find((index) => compare(key, index.key).length === 0)?.value;
  const name = (key: Shape): string => `an index signature for ${describe(key)}`;
  // A new signature may match keys that an existing one matched before.
  const effect = before.indexes.length > 0 ? "breaks" : "reinterprets";
  return [
    ...before.indexes.flatMap(({ key, value }) => {
      const next = counterpart(after, key);
      return next ? compare(value, next) : removed(name(key), value);
    }),
    ...after.indexes.flatMap(({ key, value }) =>
      counterpart(before, key) ? [] : added(effect, name(key), value),
    ),
  ];
}

function compareLists(before: ListShape, after: ListShape, compare: Compare): Change[] {
  const hasTail = before.tail.length + after.tail.length > 0;
  const isShifted =
    before.head.length !== after.head.length || before.tail.length !== after.tail.length;
  if (hasTail && isShifted) return [changed("breaks", "its elements change places")];

  const element = (segment: string, old: Shape | undefined, next: Shape | undefined): Change[] => {
    if (old && next) return within(segment, compare(old, next));
    if (old) return within(segment, [removed("the element", old)]);
    return next ? within(segment, [added("widens", "an element", next)]) : [];
  };
  const longer = before.head.length > after.head.length ? before : after;
  const [from, to] = [before.minLength, after.minLength];
  const text = `its least length of ${from} becomes ${to}`;
  return [
    ...(from === to ? [] : [changed(to > from ? "breaks" : "widens", text)]),
    ...longer.head.flatMap((_, i) =>
      element(`[${i}]`, before.head[i] ?? before.rest, after.head[i] ?? after.rest),
    ),
    ...element("[]", before.rest, after.rest),
    ...before.tail.flatMap((each, i) =>
      element(`[${i - before.tail.length}]`, each, after.tail[i]),
    ),
  ];
}
