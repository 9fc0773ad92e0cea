import ts from "typescript";
import {
  UNDEFINED,
  fieldOf,
  membersOf,
  unionOf,
  type Field,
  type Member,
  type ObjectShape,
  type Shape,
} from "../../../transformer/ir/shapes.js";
import { isConstraint } from "../../../transformer/read/types/unbound-tags.js";
import { endOfLine, indentOf, reindent, startOfComments } from "../source/style.js";
import { printField, printIndex } from "./print.js";
import type { Writer } from "./scope.js";

/** One line for each field, with no separator, in the order that `current` has them. */
export function writeFields(
  writer: Writer,
  fields: readonly Field[],
  current: Member | undefined,
): string[] {
  const keys = current?.kind === "object" ? current.fields.map(({ key }) => key) : [];
  const position = (field: Field): number => {
    const key = successorOf(writer, field, current)?.key;
    return key === undefined ? keys.length : keys.indexOf(key);
  };
  return fields
    .toSorted((a, b) => position(a) - position(b))
    .map((field) => writeField(writer, field, current));
}

/**
 * Rewrites the braces of an interface or a type literal to hold the fields of `shape`. Untouched
 * members keep their text. `inherited` are the keys that need no member.
 */
export function writeBody(
  writer: Writer,
  node: ts.InterfaceDeclaration | ts.TypeLiteralNode,
  shape: ObjectShape,
  current: Member | undefined,
  inherited: readonly string[] = [],
): string {
  const { style, workspace } = writer;
  const file = node.getSourceFile();
  const slice = (start: number, end: number): string =>
    reindent(file.text.slice(start, end), indentOf(node), "");
  const isMultiline =
    node.members.length === 0 || /[\r\n]/.test(file.text.slice(node.members.pos, node.end));
  const indent =
    isMultiline && node.members[0]
      ? indentOf(node.members[0]).slice(indentOf(node).length)
      : style.indent;
  const [separator = isMultiline ? style.semicolon : ";"] =
    /[,;]$/.exec(node.members[0]?.getText() ?? "") ?? [];
  const nested = (text: string): string =>
    isMultiline ? reindent(text, "", indent) : text.replace(/\*\/\n/g, "*/ ");

  const left = new Set(shape.fields);
  const [index, ...moreIndexes] = shape.indexes;
  let isIndexWritten = !index;
  let position = endOfLine(file, node.members.pos);
  const opening = slice(node.members.pos, position);
  const own = node.members.flatMap((member) => {
    const [start, end] = [startOfComments(member), endOfLine(file, member.end)];
    const [before, after] = [slice(position, start), slice(member.end, end)];
    position = end;
    let text: string | undefined;
    if (ts.isIndexSignatureDeclaration(member) && !isIndexWritten) {
      isIndexWritten = true;
      text = printIndex(index!, (child, slot) =>
        writer.type(child, slot ? member.type : member.parameters[0]!.type),
      );
    }
    const field = [...left].find((each) => {
      const key = successorOf(writer, each, current)?.key;
      return (
        key !== undefined &&
        workspace.sources.propertyOf(current, key)?.declarations?.includes(member)
      );
    });
    if (field && left.delete(field)) text = writeField(writer, field, current);
    const ending = /[,;]$/.exec(member.getText())?.[0] ?? "";
    return text === undefined ? [] : { before, text, ending, after };
  });

  const added = (text: string): (typeof own)[number] => ({
    before: isMultiline ? `\n${indent}` : " ",
    text,
    ending: separator,
    after: "",
  });
  const missing = [...left].filter(({ key }) => !inherited.includes(key));
  const isKnown = (field: Field): boolean => successorOf(writer, field, current) !== undefined;
  const indexes = isIndexWritten ? moreIndexes : shape.indexes;
  const lines = [
    ...writeFields(writer, missing.filter(isKnown), current).map(added),
    ...own,
    ...writeFields(
      writer,
      missing.filter((each) => !isKnown(each)),
      current,
    ).map(added),
    ...indexes.map((each) => added(printIndex(each, (child) => writer.type(child)))),
  ].map(({ before, text, ending, after }, i, all) => {
    const mark = isMultiline ? ending : i < all.length - 1 ? ending || separator : "";
    const needsBreak = isMultiline && i < all.length - 1 && !/\n/.test(all[i + 1]!.before);
    return (
      (i === 0 ? before.replace(/^\n+/, "\n") : before) +
      nested(text) +
      (mark || (needsBreak ? ";" : "")) +
      after
    );
  });
  const closing = slice(position, node.end);
  return `{${opening}${lines.join("")}${node.members.length === 0 && lines.length > 0 ? "\n}" : closing}`;
}

/** The field that a released one has become: the one with its key, or the one it was renamed to. */
function successorOf(
  { scope }: Writer,
  { key }: Field,
  current: Member | undefined,
): Field | undefined {
  if (current?.kind !== "object") return undefined;
  return [key, ...scope.renamedTo(key)].map((each) => fieldOf(current, each)).find(Boolean);
}

function writeField(writer: Writer, field: Field, current: Member | undefined): string {
  const { outlines, sources } = writer.workspace;
  const now = successorOf(writer, field, current);
  const signature = now && sources.signatureOf(current, now.key);
  const hint = signature?.type;
  if (!signature || !hint) return printField(field, writer.type(field.shape), writer.style);

  const start = startOfComments(signature);
  const declared = sources.shapeOf(hint);
  const { text } = signature.getSourceFile();
  const comment = reindent(text.slice(start, signature.getStart()), indentOf(signature), "");
  // A field that came through `Partial`, a type parameter or a base's tags is not what its signature says.
  const isAsWritten =
    !now.uninherited &&
    (signature.questionToken !== undefined || membersOf(declared).some(isImplicitlyOptional)) ===
      now.optional &&
    (hasConstraintTags(comment) || outlines.same(withoutUndefined(declared), now.shape));
  if (
    isAsWritten &&
    now.key === field.key &&
    outlines.sameField(field, now) &&
    writer.scope.canCopy(hint)
  ) {
    return writer.copy(signature, start).replace(/[,;]$/, "");
  }
  const keepsUndefined = field.optional && membersOf(declared).includes(UNDEFINED);
  const hasOtherDefault =
    field.repairs?.default?.text !== now.repairs?.default?.text &&
    membersOf(declared).some(hasDefaultTag);
  const type = writer.type(
    keepsUndefined ? unionOf([field.shape, UNDEFINED]) : field.shape,
    hasOtherDefault ? undefined : hint,
  );
  const modifiers = signature.modifiers?.length ? "readonly " : "";
  return printField(field, type, writer.style, { comment: withoutShapeTags(comment), modifiers });
}

function hasDefaultTag(member: Member): boolean {
  return "tags" in member && member.tags.some(({ kind }) => kind === "default");
}

function isImplicitlyOptional(member: Member): boolean {
  return member === UNDEFINED || (member.kind === "unknown" && member.written !== "object");
}

function withoutUndefined(shape: Shape): Shape {
  return unionOf(membersOf(shape).filter((each) => each !== UNDEFINED));
}

const FIELD_TAGS = ["alias", "default", "fallback", "dropInvalid"];
const DOC_TAG = /(?<=\s|\*)@(\w+)(.*?)(?=\s+@\w|\s*\*\/|[ \t]*$)/gm;

function hasConstraintTags(comment: string): boolean {
  return [...comment.matchAll(DOC_TAG)].some(([, name, text]) =>
    isConstraint({ name: name!, text: text!.trim() }),
  );
}

/** Drops the alias, repairs and constraints, which describe the edited field and not the released one. */
function withoutShapeTags(comment: string): string {
  return comment
    .replace(DOC_TAG, (tag, name: string, text: string) =>
      FIELD_TAGS.includes(name) || isConstraint({ name, text: text.trim() }) ? "\uFFFF" : tag,
    )
    .replace(/\n *\*[ \uFFFF]*\uFFFF(?=\n)| ?\uFFFF/g, "")
    .replace(/\/\*\*[\s*]*\*\/\s*/g, "");
}
