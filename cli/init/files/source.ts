/** Small edits to JavaScript and TypeScript files, in each file's own style. */
import ts from "typescript";
import { isDirective } from "../../../transformer/hosts/shared/directives.js";

export interface Insertion {
  readonly at: number;
  readonly text: string;
  /** How many characters it takes the place of. */
  readonly replaces?: number;
}

export function parse(file: string, text: string): ts.SourceFile {
  return ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
}

export function insert(text: string, insertions: readonly Insertion[]): string {
  return insertions
    .toSorted((a, b) => a.at - b.at)
    .reduceRight(
      (result, { at, text, replaces = 0 }) =>
        result.slice(0, at) + text + result.slice(at + replaces),
      text,
    );
}

/** Puts an import, written with double quotes and a semicolon, before the file's first statement. */
export function importAtTop(file: ts.SourceFile, statement: string): Insertion {
  const first = file.statements.find((each) => !isDirective(each))!;
  return { at: first.getStart(), text: restyle(file, statement) + lineEndOf(file) };
}

/** Likewise, on the line after its last import. */
export function importAtEnd(file: ts.SourceFile, statement: string): Insertion {
  const last = file.statements.findLast(ts.isImportDeclaration);
  if (!last) return importAtTop(file, statement);
  const at = ts.getTrailingCommentRanges(file.text, last.end)?.at(-1)?.end ?? last.end;
  return { at, text: lineEndOf(file) + restyle(file, statement) };
}

/** Puts `item` first in a list, on a line of its own if the others are. */
export function prepend(list: ts.Node, items: readonly ts.Node[], item: string): Insertion {
  const at = list.getStart() + 1;
  const [space] = /^\s*/.exec(list.getSourceFile().text.slice(at))!;
  const rest = items.length === 0 ? "" : space === "" ? ", " : ",";
  return { at, text: space + item + rest };
}

/** Passes what a config exports through `withInstar` of `module`, if it has one plain export. */
export function wrapExport(file: ts.SourceFile, module: string): string | undefined {
  const byExport = file.statements.filter(ts.isExportAssignment).map((each) => each.expression);
  const byAssignment = file.statements.flatMap((each) => {
    const node = ts.isExpressionStatement(each) ? each.expression : each;
    const isExport = ts.isBinaryExpression(node) && node.left.getText() === "module.exports";
    return isExport ? node.right : [];
  });
  const [exported, other] = [...byExport, ...byAssignment];
  if (!exported || other) return undefined;
  const statement =
    byExport.length > 0
      ? `import { withInstar } from "${module}";`
      : `const { withInstar } = require("${module}");`;
  return insert(file.text, [
    importAtTop(file, statement),
    { at: exported.getStart(), text: "withInstar(" },
    { at: exported.end, text: ")" },
  ]);
}

function restyle(file: ts.SourceFile, statement: string): string {
  const model = file.statements.find(ts.isImportDeclaration);
  const usesSingle = model?.moduleSpecifier.getText().startsWith("'");
  const quoted = usesSingle ? statement.replaceAll('"', "'") : statement;
  return model && !model.getText().endsWith(";") ? quoted.slice(0, -1) : quoted;
}

function lineEndOf({ text }: ts.SourceFile): string {
  return text.includes("\r\n") ? "\r\n" : "\n";
}
