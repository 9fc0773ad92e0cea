import { fieldOf, membersOf, type Field, type Literal, type Shape } from "../ir/shapes.js";
import type { VersionField } from "../ir/plan.js";

type Marks = VersionField["marks"];

/** A constant with such a name is part of the version even while all versions agree on it. */
const VERSION_NAME = /^[_$]*v$|version$|major$|minor$/i;

/**
 * The fields that say which version a value is. Of those that are one literal in some version, it
 * takes as few as tell the most versions apart, so that a constant which merely arrived with a
 * later version is not mistaken for one.
 */
export function findVersionFields(versions: readonly Shape[]): VersionField[] {
  const keys = new Set(versions.flatMap((shape) => fieldsOf(shape).map(({ key }) => key)));
  const candidates = [...keys]
    .map((key) => ({ key, marks: versions.map((shape) => marksOf(shape, key)) }))
    .filter(({ marks }) => marks.some((mark) => mark?.length === 1 && mark[0] !== undefined))
    .sort((a, b) => Number(VERSION_NAME.test(b.key)) - Number(VERSION_NAME.test(a.key)));

  let undistinguished = versions.flatMap((_, a) =>
    versions.slice(0, a).map((_, b) => [a, b] as const),
  );
  const separating: typeof candidates = [];
  for (;;) {
    const [best] = candidates
      .map((field) => ({
        field,
        left: undistinguished.filter(([a, b]) => !differ(field.marks, a, b)),
      }))
      .sort((a, b) => a.left.length - b.left.length);
    if (!best || best.left.length === undistinguished.length) break;
    separating.push(best.field);
    undistinguished = best.left;
  }

  return candidates
    .filter((field) => separating.includes(field) || VERSION_NAME.test(field.key))
    .map((field): VersionField => {
      const separates = separating.includes(field);
      const aliases = versions
        .flatMap(fieldsOf)
        .flatMap(({ key, alias }) => (key === field.key ? (alias ?? []) : []));
      return {
        key: field.key,
        aliases: [...new Set(aliases)],
        separates,
        // Otherwise only a value that contradicts the version counts; a missing one is just invalid.
        marks: separates
          ? field.marks
          : field.marks.map((mark) => (mark?.some(isPresent) ? [...mark, undefined] : null)),
      };
    });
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

function marksOf(shape: Shape, key: string): Literal[] | null {
  const values = new Set<Literal>();
  for (const member of membersOf(shape)) {
    const field = member.kind === "object" ? fieldOf(member, key) : undefined;
    if (!field || field.optional) values.add(undefined);
    for (const option of field ? membersOf(field.shape) : []) {
      if (option.kind !== "literal") return null;
      values.add(option.value);
    }
  }
  return [...values];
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
