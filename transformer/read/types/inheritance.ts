/** What a field takes over from the fields that it narrows. TypeScript lets it leave their tags out. */
import ts from "typescript";
import { TAG_KEY, alternativesOf, partsOf } from "./classify.js";
import { commentOf, type Comment, type CommentTag } from "./comments.js";

function basesOf(checker: ts.TypeChecker, field: ts.Symbol): ts.Symbol[] {
  return (field.declarations ?? []).flatMap(({ parent }) => {
    const mayExtend = parent && (ts.isInterfaceDeclaration(parent) || ts.isClassLike(parent));
    if (!mayExtend || !parent.heritageClauses) return [];
    const types = checker.getTypeAtLocation(parent).getBaseTypes() ?? [];
    return types.flatMap((type) => checker.getPropertyOfType(type, field.name) ?? []);
  });
}

/** The comment tags of the wider fields, nearest first, less those that the field writes itself. */
export function inheritedTags(
  checker: ts.TypeChecker,
  field: ts.Symbol,
  own: Comment,
): CommentTag[] {
  return basesOf(checker, field)
    .flatMap((base) => {
      const comment = commentOf(base);
      return [...comment.tags, ...inheritedTags(checker, base, comment)];
    })
    .filter(({ name }) => !own.tags.some((tag) => tag.name === name));
}

/** The types of the wider fields, nearest first. */
export function widerTypes(checker: ts.TypeChecker, field: ts.Symbol): ts.Type[] {
  return basesOf(checker, field).flatMap((base) => [
    checker.getTypeOfSymbol(base),
    ...widerTypes(checker, base),
  ]);
}

/** For each member of `wider` that `type` narrows, the tags that it has and `type` lacks. */
export function missingTags(checker: ts.TypeChecker, type: ts.Type, wider: ts.Type): ts.Type[][] {
  const own = partsOf(type);
  const tagsOf = (member: ts.Type): ts.Type[] =>
    partsOf(member).filter(
      (part) => !own.includes(part) && checker.getPropertyOfType(part, TAG_KEY),
    );
  const members = alternativesOf(wider);
  if (members.every((member) => tagsOf(member).length === 0)) return [];
  return members.filter((member) => checker.isTypeAssignableTo(type, member)).map(tagsOf);
}

/** The type tags that a member of a field's type inherits. */
export function inheritedParts(
  checker: ts.TypeChecker,
  type: ts.Type,
  { wider = [] }: Pick<Comment, "wider">,
): ts.Type[] {
  const lists = wider.map((each) => missingTags(checker, type, each));
  return [...new Set(lists.flatMap((options) => (options.length === 1 ? options[0]! : [])))];
}
