import ts from "typescript";

export interface Comment {
  readonly description: string | undefined;
  readonly tags: readonly CommentTag[];
  /** The types of the fields that this one narrows, where it lacks some of their tags. */
  readonly wider?: readonly ts.Type[];
}

export interface CommentTag {
  readonly name: string;
  readonly text: string;
  /** Set for JSDoc's own `@type {T}`. */
  readonly braced?: boolean;
}

export const NO_COMMENT: Comment = { description: undefined, tags: [] };

/** The doc comments on a symbol's own declarations. */
export function commentOf(symbol: Pick<ts.Symbol, "declarations"> | undefined): Comment {
  const docs = (symbol?.declarations ?? []).flatMap(docsOf);
  const textOf = (comment: ts.JSDoc["comment"]): string =>
    (ts.getTextOfJSDocComment(comment) ?? "").replaceAll("\r\n", "\n").trim();
  return {
    description: docs.map((doc) => textOf(doc.comment)).findLast(Boolean),
    tags: docs
      .flatMap((doc) => doc.tags ?? [])
      .map((tag) => ({
        name: tag.tagName.text,
        text: ts.isJSDocTypeTag(tag) ? tag.typeExpression.type.getText() : textOf(tag.comment),
        braced: ts.isJSDocTypeTag(tag) && tag.typeExpression.getText().startsWith("{"),
      })),
  };
}

/**
 * Reads the source text, because the syntax tree may lack a comment: hosts skip them for speed, and
 * the parser drops one that shares its line with earlier code. A lost `@alias` would be lost data.
 */
function docsOf(node: ts.Node): ts.JSDoc[] {
  const { text } = node.getSourceFile();
  const isOnItsLine = ({ end }: ts.CommentRange): boolean =>
    !text.slice(end, node.getStart()).includes("\n");
  const sameLine = node.pos > 0 ? (ts.getTrailingCommentRanges(text, node.pos) ?? []) : [];
  return [...sameLine.filter(isOnItsLine), ...(ts.getLeadingCommentRanges(text, node.pos) ?? [])]
    .filter(({ pos }) => text.startsWith("/**", pos))
    .flatMap(({ pos, end }) => {
      const source = `${text.slice(pos, end)}\nfunction documented() {}`;
      const file = ts.createSourceFile("", source, ts.ScriptTarget.Latest, true, ts.ScriptKind.TS);
      return file.statements[0]!.getChildren().filter(ts.isJSDoc);
    });
}
