import ts from "typescript";
import { isInstarFile, resolveAlias } from "../../../transformer/read/syntax/nodes.js";
import type { Edits } from "./edits.js";
import { LayoutError } from "./errors.js";
import { specifierOf } from "./imports.js";
import type { Reference, Sources, TypeDeclaration } from "../../shared/sources.js";
import { printLiteral } from "./style.js";

/** A declaration that `bump` adds, just above `anchor`. */
export interface NewDeclaration {
  readonly name: string;
  readonly anchor: TypeDeclaration;
  isExported: boolean;
}

/** Gives the name by which a file can use a type, and adds the import and export that it takes. */
export class Names {
  /** The declarations that get another name, such as `UserV2` when it becomes version 3. */
  readonly renamed = new Map<TypeDeclaration, string>();
  private readonly taken = new Set<string>();
  private readonly exported = new Set<TypeDeclaration>();

  constructor(
    private readonly sources: Sources,
    private readonly edits: Edits,
  ) {
    const visit = (node: ts.Node): void => {
      const { name } = node as ts.NamedDeclaration;
      const isMember = ts.isPropertyAccessExpression(node) || ts.isTypeElement(node);
      if (name && ts.isIdentifier(name) && !isMember) this.taken.add(name.text);
      ts.forEachChild(node, visit);
    };
    sources.files.forEach(visit);
  }

  /** Takes the first candidate that no file declares, or else the last with a number. */
  reserve(...candidates: string[]): string {
    let name = candidates.find((each) => !this.taken.has(each));
    for (let n = 2; !name || this.taken.has(name); n++) name = `${candidates.at(-1)}_${n}`;
    this.taken.add(name);
    return name;
  }

  ofNew(declaration: NewDeclaration, at: ts.Node): string {
    const { name, anchor } = declaration;
    const home = anchor.getSourceFile();
    if (home === at.getSourceFile()) return name;
    declaration.isExported = true;
    return this.imported(name, this.specifier(at, home), at, {
      leaving: this.sources.checker.getSymbolAtLocation(anchor.name),
    });
  }

  ofDeclaration(declaration: TypeDeclaration, at: ts.Node, isType = true): string {
    const symbol = this.sources.checker.getSymbolAtLocation(declaration.name);
    const name = this.renamed.get(declaration) ?? declaration.name.text;
    if (this.lookUp(declaration.name.text, at) === symbol) return name;
    const home = declaration.getSourceFile();
    if (declaration.parent !== home)
      throw new LayoutError(`${name} is not in scope where it is needed.`);
    const exports = this.sources.checker.getSymbolAtLocation(home)?.exports;
    if (!exports?.has(declaration.name.escapedText)) this.exported.add(declaration);
    return this.imported(name, this.specifier(at, home), at, { isType });
  }

  /** `Version`, `tags` or `todo`. */
  ofInstar(name: string, at: ts.Node, isType = true): string {
    const found = this.lookUp(name, at);
    const file = found?.declarations?.[0]?.getSourceFile();
    if (file && isInstarFile(file.fileName) && !this.sources.files.has(file)) return name;
    if (isType) return this.imported(name, "instar", at);
    const local = found ? `${name}_` : name;
    this.edits
      .of(at)
      .import({ specifier: "instar", binding: found ? `${name} as ${local}` : name, isType });
    return local;
  }

  /** What to write at `at` for a reference that is copied from elsewhere. */
  ofCopied({ node, name, declaration }: Reference, at: ts.Node): string {
    const text = name.getText();
    const renamed = declaration && this.renamed.get(declaration);
    if (node.getSourceFile() === at.getSourceFile() || ts.isImportTypeNode(node)) {
      const isByOwnName = renamed && text.split(".").at(-1) === declaration.name.text;
      return isByOwnName ? text.replace(/[^.]*$/, () => renamed) : text;
    }
    if (declaration) return this.ofDeclaration(declaration, at);

    const [first = "", ...rest] = text.split(".");
    const symbol = this.lookUp(first, node);
    if (symbol === this.lookUp(first, at) || symbol!.flags & ts.SymbolFlags.TypeParameter)
      return text;
    const [origin] =
      this.sources.checker.resolveName(first, node, ANY_MEANING, false)?.declarations ?? [];
    if (origin && ts.isEnumDeclaration(origin))
      return [this.ofDeclaration(origin, at), ...rest].join(".");
    if (!origin || !ts.isImportSpecifier(origin))
      throw new LayoutError(`${first} is not in scope where it is needed.`);
    const { moduleSpecifier } = origin.parent.parent.parent;
    const target = this.sources.checker.getSymbolAtLocation(moduleSpecifier)?.valueDeclaration;
    const written = (moduleSpecifier as ts.StringLiteral).text;
    const specifier =
      written.startsWith(".") && target ? this.specifier(at, target.getSourceFile()) : written;
    return [this.imported((origin.propertyName ?? origin.name).text, specifier, at), ...rest].join(
      ".",
    );
  }

  /** Call last, so that each `export` comes after whatever else is inserted at its position. */
  addExports(): void {
    for (const each of this.exported) this.edits.of(each).insert(each.getStart(), "export ");
  }

  /** `leaving` is a symbol that has the name now, and is being renamed. */
  private imported(
    name: string,
    specifier: string,
    at: ts.Node,
    { leaving, isType = true }: { leaving?: ts.Symbol | undefined; isType?: boolean } = {},
  ): string {
    const edits = this.edits.of(at);
    const present = this.lookUp(name, at);
    if (present && present !== leaving)
      return `import(${printLiteral(specifier, edits.style)}).${name}`;
    edits.import({ specifier, binding: name, isType });
    return name;
  }

  private specifier(at: ts.Node, target: ts.SourceFile): string {
    return specifierOf(this.sources.program, at.getSourceFile(), target);
  }

  private lookUp(name: string, at: ts.Node): ts.Symbol | undefined {
    const { checker } = this.sources;
    const symbol = checker.resolveName(name, at, ANY_MEANING, false);
    return symbol && resolveAlias(checker, checker.getExportSymbolOfSymbol(symbol));
  }
}

const ANY_MEANING = ts.SymbolFlags.Type | ts.SymbolFlags.Value | ts.SymbolFlags.Namespace;
