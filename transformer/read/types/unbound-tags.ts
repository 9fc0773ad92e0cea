/** Finds constraints that would check nothing. Each function gives what is wrong, as clauses. */
import ts from "typescript";
import { describeLiteral } from "../../ir/describe.js";
import { commentTags, satisfiesTag, type TagTarget } from "../../typia/index.js";
import { resolveAlias } from "../syntax/nodes.js";
import { alternativesOf, opaqueOf, partsOf } from "./classify.js";
import { commentOf, type Comment, type CommentTag } from "./comments.js";
import { inheritedParts, missingTags } from "./inheritance.js";
import { literalOf } from "./literals.js";
import { COMMENT_TARGETS, propertyOfTag, tagsInComment, typeTags } from "./tags.js";

export function isConstraint({ name, text }: CommentTag): boolean {
  return COMMENT_TARGETS.some((target) => commentTags(name, text, target).length > 0);
}

/** In a field's comment, and on the aliases and tuple elements that its type is written with. */
export function unboundInComment(
  checker: ts.TypeChecker,
  field: ts.Symbol,
  comment: Comment,
): string[] {
  const own = comment.tags.flatMap((tag) => {
    const { name, text, braced } = tag;
    if (["format", "pattern"].includes(name) && text.includes("\n")) {
      return `@${name} takes the lines below it as part of its argument. Move them above it`;
    }
    if (name === "pattern" && text === "")
      return "@pattern has no argument, so it checks nothing. Correct or remove it";
    const isUnknown = ["format", "type"].includes(name) && !braced && !isConstraint(tag);
    return isUnknown
      ? `@${name} ${text} is not a known ${name}, so it checks nothing. Correct or remove it`
      : [];
  });
  const elsewhere: string[] = [];
  const seen = new Set<ts.Node>();
  const visit = (node: ts.Node): void => {
    // The fields of an object type have their own turn.
    if (ts.isTypeLiteralNode(node) || seen.has(node)) return;
    seen.add(node);
    const symbol = ts.isTypeReferenceNode(node) && checker.getSymbolAtLocation(node.typeName);
    const alias =
      symbol && resolveAlias(checker, symbol).declarations?.find(ts.isTypeAliasDeclaration);
    if (alias && !alias.getSourceFile().isDeclarationFile) {
      const tag = commentOf({ declarations: [alias] }).tags.find(isConstraint);
      if (tag)
        elsewhere.push(
          `@${tag.name} on the type ${alias.name.text} checks nothing. Write it as one of "tags", or on the field`,
        );
      visit(alias.type);
    }
    const onElement =
      node.parent &&
      ts.isTupleTypeNode(node.parent) &&
      commentOf({ declarations: [node as ts.Declaration] }).tags.find(isConstraint);
    if (onElement)
      elsewhere.push(
        `@${onElement.name} on an element of a tuple checks nothing. Write it as one of "tags"`,
      );
    ts.forEachChild(node, visit);
  };
  const written = (field.valueDeclaration as ts.PropertySignature | undefined)?.type;
  if (written) visit(written);
  return [...own, ...elsewhere];
}

/** A comment stays behind where a field's type is taken as `User["name"]`, or its key is remapped. */
export function unboundInSource(
  checker: ts.TypeChecker,
  field: ts.Symbol,
  comment: Comment,
): string[] {
  const sources = field.declarations?.length ? [] : [...checker.getRootSymbols(field)];
  const visit = (node: ts.Node): void => {
    if (ts.isTypeLiteralNode(node)) return;
    if (!ts.isIndexedAccessTypeNode(node)) return void ts.forEachChild(node, visit);
    const owner = checker.getTypeFromTypeNode(node.objectType);
    for (const key of alternativesOf(checker.getTypeFromTypeNode(node.indexType))) {
      const source = key.isStringLiteral() && checker.getPropertyOfType(owner, key.value);
      if (source) sources.push(source);
    }
  };
  const written = (field.valueDeclaration as ts.PropertySignature | undefined)?.type;
  if (written) visit(written);
  return sources.flatMap((source) =>
    commentOf(source)
      .tags.filter(
        (tag) => isConstraint(tag) && !comment.tags.some(({ name }) => name === tag.name),
      )
      .map(
        (tag) =>
          `@${tag.name} on the field ${source.name} checks nothing where its type is reused. Write it as one of "tags"`,
      ),
  );
}

/** On a type that is not a union, with the comment of the field that holds it. */
export function unboundOnType(checker: ts.TypeChecker, type: ts.Type, comment: Comment): string[] {
  const parts = [...partsOf(type), ...inheritedParts(checker, type, comment)];
  if (opaqueOf(checker, type)) {
    return parts
      .filter((part) => constrains(checker, part))
      .map(
        (part) =>
          `${checker.typeToString(part)} checks nothing on an opaque value. Use the option "checks"`,
      );
  }
  const literal = parts.map((part) => literalOf(checker, part)).find(Boolean)?.value;
  if (literal !== undefined && literal !== null) {
    const target = typeof literal as TagTarget;
    const tags = [
      typeTags(
        checker,
        parts.filter((part) => constrains(checker, part)),
        target,
      ),
      tagsInComment(comment, target),
    ].flat();
    return tags.flatMap((tag) => {
      if (typeof tag === "string") return `${tag}. Correct or remove the tag`;
      if (satisfiesTag(tag, target, literal)) return [];
      return `${describeLiteral(literal)} breaks ${tag.name}, but is accepted as a literal. Remove one of them`;
    });
  }
  return parts
    .filter((part) => validateOf(checker, part)?.isUnion() && argumentIsUnion(checker, part))
    .map(
      (part) =>
        `${checker.typeToString(part)} checks nothing, since its argument is a union. Write a union of types, each with one tag`,
    );
}

/**
 * On the fields that a field narrows. A primitive or an array inherits their tags, but its contents
 * do not, and nothing does where it could be any of several tagged members.
 */
export function unboundInWider(
  checker: ts.TypeChecker,
  type: ts.Type,
  wider: readonly ts.Type[],
): string[] {
  const lost = new Set<ts.Type>();
  const pairs = wider.map((base): [ts.Type, ts.Type] => [type, base]);
  for (const [index, [own, base]] of pairs.entries()) {
    if (own === base) continue;
    for (const member of alternativesOf(own)) {
      if (partsOf(member).some((part) => literalOf(checker, part))) continue;
      const options = missingTags(checker, member, base).map((tags) =>
        tags.filter((tag) => constrains(checker, tag)),
      );
      const takesTags =
        checker.isArrayLikeType(member) ||
        partsOf(member).some(({ flags }) => !(flags & ts.TypeFlags.Object));
      const isInherited = index < wider.length && options.length === 1 && takesTags;
      if (!isInherited && options.every((tags) => tags.length > 0))
        for (const tag of options.flat()) lost.add(tag);

      const holders = alternativesOf(base).filter((each) =>
        checker.isTypeAssignableTo(member, each),
      );
      if (holders.length !== 1) continue;
      const others = contentsOf(checker, holders[0]!);
      for (const [slot, inner] of contentsOf(checker, member).entries()) {
        const other = others[slot];
        if (inner && other && !pairs.some((pair) => pair[0] === inner && pair[1] === other))
          pairs.push([inner, other]);
      }
    }
  }
  return [...lost].map(
    (tag) =>
      `${checker.typeToString(tag)} of the field that this one narrows checks nothing here. Write it again`,
  );
}

/** The types in an array, a record, a `Map` or a `Set`, each kind at a place of its own. */
function contentsOf(checker: ts.TypeChecker, type: ts.Type): (ts.Type | undefined)[] {
  if (!partsOf(type).every(({ flags }) => flags & ts.TypeFlags.Object)) return [];
  const isCollection = /^(?:Readonly)?(?:Map|Set)$/.test(type.getSymbol()?.name ?? "");
  return [
    type.getNumberIndexType(),
    type.getStringIndexType(),
    ...(isCollection ? checker.getTypeArguments(type as ts.TypeReference) : []),
  ];
}

/** An index signature has no place for a comment's constraints, nor for those of a numeric key. */
export function unboundOnIndex(
  checker: ts.TypeChecker,
  { keyType, declaration }: ts.IndexInfo,
): string[] {
  const parts = partsOf(keyType);
  const isNumeric = parts.some(({ flags }) => flags & ts.TypeFlags.NumberLike);
  const tag = declaration && commentOf({ declarations: [declaration] }).tags.find(isConstraint);
  return [
    ...(isNumeric && parts.some((part) => constrains(checker, part))
      ? ["a tag on a numeric key checks nothing. Remove it, or use a string key with a Pattern"]
      : []),
    ...(tag
      ? [`@${tag.name} checks nothing on an index signature. Write it as one of "tags"`]
      : []),
  ];
}

function constrains(checker: ts.TypeChecker, part: ts.Type): boolean {
  const validate = validateOf(checker, part);
  return validate !== undefined && !(validate.flags & ts.TypeFlags.Undefined);
}

function validateOf(checker: ts.TypeChecker, part: ts.Type): ts.Type | undefined {
  return propertyOfTag(checker, part, "validate");
}

function argumentIsUnion(checker: ts.TypeChecker, part: ts.Type): boolean {
  return propertyOfTag(checker, part, "value")?.isUnion() ?? false;
}
