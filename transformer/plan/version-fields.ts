import {
  fieldOf,
  membersOf,
  type Field,
  type Literal,
  type Member,
  type Shape,
} from "../ir/shapes.js";
import type { VersionField } from "../ir/plan.js";

type Marks = VersionField["marks"];

/** A constant with such a name is part of the version even while all versions agree on it. */
const VERSION_NAME = /^[_$]*v$|version$|major$|minor$/i;

/** As in `header.format.version`. */
const MAX_PATH = 3;

/**
 * The fields that say which version a value is. Of those that are one literal in some version, it
 * takes as few as tell the most versions apart, so that a constant which merely arrived with a
 * later version is not mistaken for one.
 */
export function findVersionFields(versions: readonly Shape[]): VersionField[] {
  const candidates = pathsIn(versions)
    .map((path) => ({
      path,
      key: path.at(-1)!,
      marks: versions.map((shape) => marksOf(shape, path)),
    }))
    .filter(({ marks }) => marks.some((mark) => mark?.length === 1 && mark[0] !== undefined))
    // A nested constant that some version lacks is more likely a part of the data.
    .filter(
      ({ path, key, marks }) =>
        path.length === 1 ||
        VERSION_NAME.test(key) ||
        marks.every((mark) => mark?.every(isPresent)),
    )
    .sort((a, b) => Number(VERSION_NAME.test(b.key)) - Number(VERSION_NAME.test(a.key)));
  const outer = candidates.filter(({ path }) => path.length === 1);

  let undistinguished = versions.flatMap((_, a) =>
    versions.slice(0, a).map((_, b) => [a, b] as const),
  );
  const separating: typeof candidates = [];
  // Nested fields only get the versions that the outer ones leave.
  for (const pool of [outer, candidates]) {
    for (;;) {
      const [best] = pool
        .map((field) => ({
          field,
          left: undistinguished.filter(([a, b]) => !differ(field.marks, a, b)),
        }))
        .sort((a, b) => a.left.length - b.left.length);
      if (!best || best.left.length === undistinguished.length) break;
      separating.push(best.field);
      undistinguished = best.left;
    }
  }

  // Beside an outer version field, a nested constant may be the version of something else.
  const hasOuter = outer.some(
    (field) => separating.includes(field) || VERSION_NAME.test(field.key),
  );
  const parentOf = (path: readonly string[]): string => JSON.stringify(path.slice(0, -1));
  const named = candidates.filter(({ key }) => VERSION_NAME.test(key));
  const home = hasOuter ? parentOf([]) : parentOf((separating[0] ?? named[0])?.path ?? []);

  return candidates
    .filter(
      (field) =>
        separating.includes(field) || (named.includes(field) && parentOf(field.path) === home),
    )
    .map((field): VersionField => {
      const separates = separating.includes(field);
      const steps = field.path.map((key, index) => {
        const fields = versions.flatMap((shape) => fieldsAt(shape, field.path.slice(0, index + 1)));
        return { key, aliases: [...new Set(fields.flatMap(({ alias }) => alias ?? []))] };
      });
      return {
        ...steps.at(-1)!,
        parents: steps.slice(0, -1),
        separates,
        // Otherwise only a value that contradicts the version counts; a missing one is just invalid.
        marks: separates
          ? withDefault(field.marks, versions, field.path)
          : field.marks.map((mark) => (mark?.some(isPresent) ? [...mark, undefined] : null)),
      };
    });
}

/** The keys that lead to a version field, its own included. */
export function pathOf({ parents, key }: VersionField): string[] {
  return [...parents.map((parent) => parent.key), key];
}

/** Data without the field is the one version that would fill it in, unless some version lacks it. */
function withDefault(marks: Marks, versions: readonly Shape[], path: readonly string[]): Marks {
  const fills = versions.map((shape) =>
    fieldsAt(shape, path).some(({ repairs }) => repairs?.default ?? repairs?.fallback),
  );
  if (fills.filter(Boolean).length !== 1 || !marks.every((mark) => mark?.every(isPresent)))
    return marks;
  return marks.map((mark, index) => (fills[index] ? [...mark!, undefined] : mark));
}

/** The paths of all fields, outermost first. A child model's fields are its own. */
function pathsIn(versions: readonly Shape[]): string[][] {
  const paths: string[][] = [[]];
  for (const path of paths) {
    if (path.length === MAX_PATH) break;
    const holders =
      path.length === 0
        ? versions
        : versions
            .flatMap((shape) => fieldsAt(shape, path))
            .filter(isPlainObject)
            .map(({ shape }) => shape);
    for (const key of new Set(holders.flatMap(fieldsOf).map(({ key }) => key)))
      paths.push([...path, key]);
  }
  return paths.slice(1);
}

function isPlainObject({ shape }: Field): boolean {
  return shape.kind === "object" && !shape.brand;
}

/** The fields that the members of `shape` declare at `path`. */
export function fieldsAt(shape: Shape, [key, ...rest]: readonly string[]): Field[] {
  const fields = fieldsOf(shape).filter((field) => field.key === key);
  return rest.length === 0 ? fields : fields.flatMap((field) => fieldsAt(field.shape, rest));
}

function isPresent(value: Literal): boolean {
  return value !== undefined;
}

function differ(marks: Marks, a: number, b: number): boolean {
  const [left, right] = [marks[a], marks[b]];
  return Boolean(left && right && !left.some((value) => right.includes(value)));
}

function fieldsOf(shape: Shape): Field[] {
  return membersOf(shape).flatMap((member) => (member.kind === "object" ? member.fields : []));
}

function marksOf(shape: Shape, [key, ...rest]: readonly string[]): Literal[] | null {
  const values = new Set<Literal>();
  for (const member of membersOf(shape)) {
    if (key === undefined) {
      if (member.kind !== "literal") return null;
      values.add(member.value);
      continue;
    }
    const field = member.kind === "object" ? fieldOf(member, key) : undefined;
    // What is inside these is not declared absent: it may be anything.
    if (field && rest.length > 0 && membersOf(field.shape).some(isOpen)) return null;
    if (!field || field.optional) values.add(undefined);
    const inner = field ? marksOf(field.shape, rest) : [];
    if (!inner) return null;
    for (const value of inner) values.add(value);
  }
  return [...values];
}

function isOpen(member: Member): boolean {
  return member.kind === "object"
    ? member.indexes.length > 0 || member.brand !== undefined
    : member.kind === "unknown";
}

/** Whether the version fields tell the version at `index` from all the others. */
export function isDetectable(
  fields: readonly VersionField[],
  count: number,
  index: number,
): boolean {
  const others = Array.from({ length: count }, (_, other) => other).filter((n) => n !== index);
  return others.every((other) => fields.some(({ marks }) => differ(marks, index, other)));
}
