import ts from "typescript";

const CONVERSIONS = /^["']?(?:toJSON|toString|valueOf)["']?$/;

/** Whether the language runs this member with no call in sight, as a spread runs an iterator. */
export function isCalledImplicitly(member: ts.ObjectLiteralElement | ts.ClassElement): boolean {
  const name = member.name?.getText() ?? "";
  return ts.isSetAccessor(member) || name.startsWith("[Symbol.") || CONVERSIONS.test(name);
}
