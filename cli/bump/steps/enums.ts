import ts from "typescript";
import {
  membersOf,
  type Member,
  type ObjectShape,
  type Shape,
} from "../../../transformer/ir/shapes.js";
import type { Sources } from "../../shared/sources.js";
import type { Drafter, EnumType, Place } from "./context.js";

/** The enums that a field's type uses at any depth, and then the single members that it names. */
export function enumsOf(
  sources: Sources,
  owner: ObjectShape,
  key: string,
  nameOf: (declaration: ts.EnumDeclaration) => string,
): EnumType[] {
  const signature = sources.signatureOf(owner, key);
  if (!signature) return [];
  const used = [...sources.usedBy(signature)];
  const describe = (declaration: ts.EnumDeclaration, shape: Shape, suffix = ""): EnumType => ({
    members: membersOf(shape),
    isNumberedByPosition: declaration.members.some(({ initializer }) => !initializer),
    name: () => nameOf(declaration) + suffix,
  });
  const members = [signature, ...used]
    .flatMap((each) => sources.referencesIn(each))
    .flatMap(({ node, symbol }) => {
      const member = symbol?.valueDeclaration;
      if (!member || !ts.isEnumMember(member) || !sources.files.has(member.getSourceFile()))
        return [];
      return describe(member.parent, sources.shapeOf(node), `.${symbol.name}`);
    });
  const whole = used
    .filter(ts.isEnumDeclaration)
    .map((each) => describe(each, sources.shapeOf(each)));
  return [...whole, ...members];
}

/**
 * An enum with implicit numbers that has gained or lost one. The lock has no names of members, so
 * a member added at the end looks the same as one that renumbered all after it.
 */
export function findRenumbered(
  drafter: Drafter,
  before: readonly Member[],
  after: readonly Member[],
  place: Place,
): EnumType | undefined {
  const [old, next] = [new Set(numbersIn(before)), new Set(numbersIn(after))];
  if (old.size === 0 || (old.size === next.size && [...old].every((each) => next.has(each))))
    return undefined;
  const discriminants = objectsOf(after).flatMap((each) =>
    each.fields.flatMap(({ key }) => drafter.enumsOf(each, key)),
  );
  return [...place.enums, ...discriminants].find(
    ({ members, isNumberedByPosition }) =>
      isNumberedByPosition && numbersIn(members).some((each) => next.has(each)),
  );
}

/** Those that a value is, has as keys, or is told from the rest of a union by. */
function numbersIn(members: readonly Member[]): number[] {
  const literalsOf = (shape: Shape): number[] =>
    membersOf(shape).flatMap((each) =>
      each.kind === "literal" && typeof each.value === "number" ? each.value : [],
    );
  const own = members.flatMap((member) => {
    if (member.kind === "map") return literalsOf(member.key);
    if (member.kind !== "object") return literalsOf(member);
    return member.fields.flatMap(({ key }) => (/^\d+$/.test(key) ? Number(key) : []));
  });
  const tags = objectsOf(members).flatMap(({ fields }) =>
    fields.flatMap(({ shape }) => (shape.kind === "literal" ? literalsOf(shape) : [])),
  );
  return [...own, ...tags];
}

/** Empty unless there are several to tell apart. */
function objectsOf(members: readonly Member[]): ObjectShape[] {
  const objects = members.filter((each) => each.kind === "object");
  return objects.length > 1 ? objects : [];
}
