import ts from "typescript";
import { describe } from "../../ir/describe.js";
import { UNDEFINED, membersOf, unionOf, type Field, type Shape } from "../../ir/shapes.js";
import type { TagTarget } from "../../typia/index.js";
import { siteOf } from "../syntax/nodes.js";
import { alternativesOf } from "./classify.js";
import { NO_COMMENT, commentOf, type Comment } from "./comments.js";
import { inheritedParts, inheritedTags, widerTypes } from "./inheritance.js";
import type { RepairReader, ReportProblem } from "./repairs.js";
import { defaultTagOf, misplacedTag } from "./tags.js";
import { unboundInComment, unboundInSource, unboundInWider } from "./unbound-tags.js";

export interface FieldSource {
  readonly checker: ts.TypeChecker;
  readonly repairs: RepairReader;
  /** Reads a type with the constraints in a comment. */
  readonly read: (type: ts.Type, comment: Comment) => Shape;
  readonly badTag: (problem: string) => Shape;
  readonly report: ReportProblem;
}

export function readField(source: FieldSource, symbol: ts.Symbol): Field {
  const { checker, report } = source;
  const type = checker.getTypeOfSymbol(symbol);
  const own = commentOf(symbol);
  const ownShape = commented(source, type, own);
  // A constraint on the wider field may be about a member that this one leaves out.
  const inherited = inheritedTags(checker, symbol, own).filter(
    (tag) => misplacedTag({ ...own, tags: [tag] }, targetsOf(ownShape)) === undefined,
  );
  const wider = widerTypes(checker, symbol);
  const lacksTags = alternativesOf(type).some(
    (each) => inheritedParts(checker, each, { wider }).length > 0,
  );
  const inherits = inherited.length > 0 || lacksTags;
  const comment = { ...own, tags: [...own.tags, ...inherited], ...(lacksTags && { wider }) };
  const members = membersOf(inherits ? commented(source, type, comment) : ownShape);
  const declaration = symbol.valueDeclaration;
  const isWritten = declaration && ts.isObjectLiteralElementLike(declaration);

  const field: Field = {
    key: symbol.name,
    shape: defined(members),
    optional:
      Boolean(symbol.flags & ts.SymbolFlags.Optional) ||
      members.some(
        (member) =>
          member === UNDEFINED || (member.kind === "unknown" && member.written !== "object"),
      ),
    alias: aliasIn(comment),
    description: comment.description,
    ...(isWritten && { writtenAt: siteOf(declaration.name ?? declaration) }),
    ...(inherits && {
      uninherited: { shape: defined(membersOf(ownShape)), alias: aliasIn(own) },
    }),
  };
  for (const problem of [
    ...unboundInComment(checker, symbol, own),
    ...unboundInSource(checker, symbol, comment),
    ...unboundInWider(checker, type, wider),
  ])
    report("bad_tag", problem, "strict");
  const unbound = unboundOnNative(own, ownShape);
  if (unbound)
    report("bad_tag", `@${unbound} checks nothing on ${describe(ownShape)}. Remove it`, "strict");
  source.repairs.add(field, { comment, tagged: defaultTagOf(checker, type, wider), report });
  return field;
}

function commented({ read, badTag }: FieldSource, type: ts.Type, comment: Comment): Shape {
  if (!comment.wider && misplacedTag(comment, []) === undefined) return read(type, NO_COMMENT);
  const shape = read(type, comment);
  const misplaced = misplacedTag(comment, targetsOf(shape));
  if (misplaced === undefined || membersOf(shape).some(({ kind }) => kind === "unsupported"))
    return shape;
  return badTag(`@${misplaced} does not apply to this field's type`);
}

/** A constraint that only a date or binary data lets stand, and that says more than its stored form. */
function unboundOnNative(comment: Comment, shape: Shape): string | undefined {
  const others = membersOf(shape).filter(({ kind }) => kind !== "native");
  if (others.length === membersOf(shape).length) return undefined;
  const tags = comment.tags.filter(
    ({ name, text }) => name !== "format" || !/^(?:date-?time|byte)$/i.test(text),
  );
  return misplacedTag({ ...comment, tags }, targetsOf(unionOf(others)));
}

function targetsOf(shape: Shape): TagTarget[] {
  return membersOf(shape).map((member) => {
    if (member.kind === "list") return "array";
    // `@format date-time` on a date says what it is when stored.
    if (member.kind === "native") return "string";
    return member.kind === "literal" ? typeof member.value : member.kind;
  }) as TagTarget[];
}

function defined(members: readonly Shape[]): Shape {
  return unionOf(members.filter((member) => member !== UNDEFINED));
}

function aliasIn({ tags }: Comment): string | undefined {
  return tags.find((tag) => tag.name === "alias")?.text;
}
