import { describeLiteral } from "../../../transformer/ir/describe.js";
import type { VersionField } from "../../../transformer/ir/plan.js";
import { membersOf, segmentOf, type Literal, type Shape } from "../../../transformer/ir/shapes.js";
import {
  fieldsAt,
  findVersionFields,
  isDetectable,
  pathOf,
} from "../../../transformer/plan/version-fields.js";
import { Failure } from "../../shared/errors.js";

const VERSION_NAME = /^[_$]*v$|(?:version|major|minor)$/i;
const COUNTER_NAME = /^[_$]*(?:ver|rev|revision|schema|format)$/i;
const MINOR = /minor$/i;
const PLAIN_NAME = /^[_$]*(?:v|(?:schema_?)?version)$/i;

/** A version field's path, and its value in the new version. */
export interface NewValue {
  readonly path: readonly string[];
  readonly value: Literal;
}

/**
 * `released` has the shapes up to `from`, oldest first. The result is empty if the model has no
 * version field, or the edit already advanced it.
 */
export function advanceVersionFields(
  released: readonly Shape[],
  edited: Shape,
  { model, from, to }: { model: string; from: string; to: string },
): NewValue[] {
  if (editedVersionFields(released, edited).length > 0) return [];
  const fields = countersOf(released);
  const rank = ({ key, separates }: VersionField): number =>
    Number(separates) * 2 + Number(PLAIN_NAME.test(key));
  const [main] = fields.filter(({ key }) => !MINOR.test(key)).sort((a, b) => rank(b) - rank(a));
  const minor = fields.find((field) => MINOR.test(field.key) && typeof valueOf(field) === "number");
  const isMajor = Number.parseInt(from) !== Number.parseInt(to);

  const counter = minor && !(main && isMajor) ? minor : main;
  if (!counter) return [];
  const value = nextValue(counter, from, to);
  if (value === undefined) {
    throw new Failure(
      `${model}'s version field ${counter.key} is ${describeLiteral(valueOf(counter))}, and instar ` +
        "cannot tell what comes next. Give the field its new value, and run `instar bump` again.",
    );
  }
  const reset = minor && minor !== counter ? [{ path: pathOf(minor), value: 0 }] : [];
  return [{ path: pathOf(counter), value }, ...reset];
}

/** Whether stored data of the last released version will still say its version after a bump. */
export function staysDetectable(released: readonly Shape[], edited: Shape): boolean {
  return (
    isDetectable(findVersionFields(released), released.length, released.length - 1) &&
    countersOf(released).length + editedVersionFields(released, edited).length > 0
  );
}

/** The paths of the version fields that the edit itself added, removed or gave another value. */
export function editedVersionFields(released: readonly Shape[], edited: Shape): string[][] {
  const paths = [released, [edited]].flatMap((shapes) => findVersionFields(shapes)).map(pathOf);
  return paths.filter(
    (path) =>
      !valuesAt(released.at(-1)!, path).some((value) => valuesAt(edited, path).includes(value)),
  );
}

/** The literals that a field may hold, with `undefined` for a member that lacks it. */
export function valuesAt(shape: Shape, path: readonly string[]): Literal[] {
  return membersOf(shape).flatMap((member) => {
    const [field] = fieldsAt(member, path);
    if (!field) return [undefined];
    return membersOf(field.shape).flatMap((each) => (each.kind === "literal" ? [each.value] : []));
  });
}

/** True for `v: 1` and `format: 2`, and false for `format: "png"`. */
export function namesAVersion(key: string, value: Literal): boolean {
  return VERSION_NAME.test(key) || (COUNTER_NAME.test(key) && hasDigit(value));
}

/** `.meta.version` */
export function textOf(path: readonly string[]): string {
  return path.map(segmentOf).join("");
}

/** A constant such as `currency: "USD"` may tell versions apart too, but it is data and must stay. */
function countersOf(released: readonly Shape[]): VersionField[] {
  return findVersionFields(released).filter((field) => {
    const value = valueOf(field);
    if (value === undefined) return false;
    const hasAdvanced = field.marks.flat().some((each) => each != null && each !== value);
    return namesAVersion(field.key, value) || (hasAdvanced && hasDigit(value));
  });
}

function hasDigit(value: Literal): boolean {
  return /\d/.test(String(value));
}

/** The field's one value in the last version, if it has exactly one. */
function valueOf({ marks }: VersionField): Literal {
  const values = marks.at(-1)?.filter((value) => value !== undefined) ?? [];
  return values.length === 1 ? values[0] : undefined;
}

function nextValue(field: VersionField, from: string, to: string): Literal {
  const value = valueOf(field);
  const used = new Set(field.marks.flat());
  if (typeof value === "string" && value.includes(from)) return value.replace(from, to);
  for (let step = 1; ; step++) {
    const next = increment(value, step);
    if (next === undefined || !used.has(next) || MINOR.test(field.key)) return next;
  }
}

/** `1` gives `2`, `"v09"` gives `"v10"` and `"1.3"` gives `"2.0"`. A date has no next value. */
function increment(value: Literal, step: number): Literal {
  if (typeof value === "number") return Math.floor(value) + step;
  if (typeof value === "bigint") return value + BigInt(step);
  const parts = typeof value === "string" && /^(\D*)(\d{1,6})((?:\.\d+)*)$/.exec(value);
  if (!parts) return undefined;
  const [, prefix, digits = "", fraction = ""] = parts;
  const number = String(Number(digits) + step).padStart(digits.length, "0");
  return `${prefix}${number}${fraction.replace(/\d+/g, "0")}`;
}
