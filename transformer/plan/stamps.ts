/** instar writes version fields, so a step may leave them out or at their old values. */
import type { Stamp, VersionField } from "../ir/plan.js";
import { fieldOf, membersOf, unionOf, type Field, type Member, type Shape } from "../ir/shapes.js";
import { pathOf } from "./version-fields.js";

/** The version fields that have one value in `target`. */
export function stampsFor(fields: readonly VersionField[], source: Shape, target: Shape): Stamp[] {
  return fields.map(pathOf).flatMap((path): Stamp | [] => {
    const wanted = fieldsAlong(target, path);
    const shape = unionOf(wanted.flatMap((field) => field?.shape ?? []));
    if (shape.kind !== "literal" || wanted.includes(undefined)) return [];
    const before = fieldsAlong(source, path).flatMap((field) =>
      field ? membersOf(field.shape) : [],
    );
    const old = before.flatMap((each) =>
      each.kind === "literal" && each !== shape ? [each.value] : [],
    );
    const isRequired = wanted.every((field) => !field!.optional);
    const replaces = isRequired ? [...new Set([...old, undefined])] : old;
    return replaces.length > 0 ? { path, shape, replaces } : [];
  });
}

/** The field at the end of `path`, for each member on the way; `undefined` where one lacks it. */
function fieldsAlong(shape: Shape, [key, ...inner]: readonly string[]): (Field | undefined)[] {
  return membersOf(shape).flatMap((member) => {
    const field = member.kind === "object" ? fieldOf(member, key!) : undefined;
    return field && inner.length > 0 ? fieldsAlong(field.shape, inner) : [field];
  });
}

/** The type of a step's result once its version fields are written. */
export function stamped(result: Shape, stamps: readonly Stamp[]): Shape {
  return stamps.reduce(withStamp, result);
}

function withStamp(holder: Shape, stamp: Stamp): Shape {
  const [key, ...path] = stamp.path as [string, ...string[]];
  const write = (member: Member): Member => {
    if (member.kind !== "object") return member;
    const old = fieldOf(member, key);
    const inner = old && path.length > 0 && withStamp(old.shape, { ...stamp, path });
    const field =
      path.length === 0
        ? written(old, key, stamp)
        : inner && inner !== old.shape
          ? { ...old, shape: inner }
          : old;
    if (!field || field === old) return member;
    return {
      ...member,
      fields: old
        ? member.fields.map((each) => (each === old ? field : each))
        : [...member.fields, field],
    };
  };
  return unionOf(membersOf(holder).map(write));
}

function written(
  field: Field | undefined,
  key: string,
  { shape, replaces }: Stamp,
): Field | undefined {
  const fillsGap = replaces.includes(undefined);
  if (!field)
    return fillsGap
      ? { key, shape, optional: false, alias: undefined, description: undefined }
      : undefined;
  const kept = membersOf(field.shape).filter(
    (each) =>
      each.kind !== "literal" || (each.value !== shape.value && !replaces.includes(each.value)),
  );
  return { ...field, shape: unionOf([shape, ...kept]), optional: field.optional && !fillsGap };
}
