import MagicString from "magic-string";
import path from "node:path";
import ts from "typescript";
import { printLiteral, type Style } from "./style.js";

export interface Import {
  readonly specifier: string;
  /** `User`, or `User as Account`. */
  readonly binding: string;
  readonly isType: boolean;
}

/** How `from` imports `to`: as it already does, or else in the style of the project's other imports. */
export function specifierOf(program: ts.Program, from: ts.SourceFile, to: ts.SourceFile): string {
  const checker = program.getTypeChecker();
  const specifiersIn = (file: ts.SourceFile): ts.StringLiteral[] =>
    file.statements
      .filter(ts.isImportDeclaration)
      .map((each) => each.moduleSpecifier as ts.StringLiteral);
  const existing = specifiersIn(from).find(
    (each) => checker.getSymbolAtLocation(each)?.valueDeclaration === to,
  );
  if (existing) return existing.text;

  const sample = [from, to].flatMap(specifiersIn).find(({ text }) => text.startsWith("."));
  const [extension] = /\.[cm]?tsx?$/.exec(to.fileName)!;
  const keepsTs = sample && /\.[cm]?tsx?$/.test(sample.text);
  const needsJs =
    /[cm]/.test(extension) ||
    (sample ? /\.[cm]?js$/.test(sample.text) : from.impliedNodeFormat === ts.ModuleKind.ESNext);
  const ending = keepsTs ? extension : needsJs ? extension.replace(/tsx?/, "js") : "";
  const relative = path.posix.relative(path.posix.dirname(from.fileName), to.fileName);
  return `${relative.startsWith("../") ? "" : "./"}${relative.slice(0, -extension.length)}${ending}`;
}

/** Adds a name to the file's import of that module, or else a statement after its last import. */
export function addImport(text: string, fileName: string, wanted: Import, style: Style): string {
  const file = parse(text, fileName);
  const imports = file.statements.filter(ts.isImportDeclaration);
  const splice = (at: number, added: string): string => text.slice(0, at) + added + text.slice(at);

  for (const { moduleSpecifier, importClause: clause } of imports) {
    const names = namesOf(clause);
    const last = names.at(-1);
    if (!last || (moduleSpecifier as ts.StringLiteral).text !== wanted.specifier) continue;
    if (clause!.isTypeOnly && !wanted.isType) continue;
    const binding = (wanted.isType && !clause!.isTypeOnly ? "type " : "") + wanted.binding;
    const gap = /[\r\n]+[ \t]*$/.exec(text.slice(last.pos, last.getStart()))?.[0] ?? " ";
    const next = names.find(({ name }) => name.text.toLowerCase() > wanted.binding.toLowerCase());
    return next
      ? splice(next.getStart(), `${binding},${gap}`)
      : splice(last.end, `,${gap}${binding}`);
  }

  const statement =
    `import ${wanted.isType ? "type " : ""}{ ${wanted.binding} } from ` +
    `${printLiteral(wanted.specifier, style)}${style.semicolon}`;
  const last = imports.at(-1);
  if (last)
    return splice(
      last.end + text.slice(last.end).search(/[\r\n]|$|(?<=^ *)[^\s/]/),
      style.newline + statement,
    );
  return splice(ts.getShebang(text)?.length ?? 0, statement + style.newline);
}

/** Removes the imported names that only the edits left unused, which `noUnusedLocals` would refuse. */
export function removeOrphanedImports(before: ts.SourceFile, text: string): string {
  const file = parse(text, before.fileName);
  const [usedBefore, used] = [usedNames(before), usedNames(file)];
  const importedBefore = new Set(
    before.statements
      .filter(ts.isImportDeclaration)
      .flatMap((each) => namesOf(each.importClause))
      .map(({ name }) => name.text),
  );
  const isOrphan = ({ name: { text } }: ts.ImportSpecifier): boolean =>
    !used.has(text) && (usedBefore.has(text) || !importedBefore.has(text));

  const output = new MagicString(text);
  for (const statement of file.statements.filter(ts.isImportDeclaration)) {
    const names = namesOf(statement.importClause);
    const lastKept = names.findLastIndex((each) => !isOrphan(each));
    if (names.length > 0 && lastKept < 0) {
      if (statement.importClause!.name) continue;
      const newline = /^\r?\n/.exec(text.slice(statement.end))?.[0] ?? "";
      output.remove(statement.getStart(), statement.end + newline.length);
      continue;
    }
    for (const [index, each] of names.entries()) {
      if (index > lastKept) output.remove(names[index - 1]!.end, each.end);
      else if (isOrphan(each)) output.remove(each.getStart(), names[index + 1]!.getStart());
    }
  }
  return output.toString();
}

function parse(text: string, fileName: string): ts.SourceFile {
  return ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true);
}

function namesOf(clause: ts.ImportClause | undefined): readonly ts.ImportSpecifier[] {
  const bindings = clause?.namedBindings;
  return bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
}

function usedNames(file: ts.SourceFile): Set<string> {
  const names = new Set<string>();
  ts.forEachChild(file, function visit(node): void {
    if (ts.isIdentifier(node)) names.add(node.text);
    else if (!ts.isImportDeclaration(node)) ts.forEachChild(node, visit);
  });
  return names;
}
