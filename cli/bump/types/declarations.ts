import ts from "typescript";
import type { ObjectShape, Shape } from "../../../transformer/ir/shapes.js";
import { contentsOf } from "../plan/outlines.js";
import type { TypeDeclaration } from "../../shared/sources.js";
import { writeBody } from "./fields.js";
import { fittingPart } from "./intersections.js";
import { printBrand, spaced } from "./print.js";
import type { Writer } from "./scope.js";

/** Where a declaration starts, after its comments and modifiers. */
export function startOfKeyword(declaration: TypeDeclaration): number {
  const modifiers = declaration.modifiers?.end ?? declaration.getStart();
  return modifiers + declaration.getSourceFile().text.slice(modifiers).search(/\S/);
}

/** A declaration from its keyword on, under `name`, with its references retargeted. */
export function copyDeclaration(
  writer: Writer,
  declaration: TypeDeclaration,
  name: string,
): string {
  const keyword = declaration
    .getSourceFile()
    .text.slice(startOfKeyword(declaration), declaration.name.getStart());
  return keyword + name + writer.copy(declaration, declaration.name.end);
}

/** As `copyDeclaration`, but with whatever changes it takes to declare `shape`. */
export function writeDeclaration(
  writer: Writer,
  declaration: TypeDeclaration | undefined,
  name: string,
  shape: Shape,
): string {
  const { sources, outlines } = writer.workspace;
  const contents = contentsOf(shape);
  const alias = (type: string): string => `type ${name} =${spaced(type)}${writer.style.semicolon}`;
  if (!declaration || ts.isEnumDeclaration(declaration)) return alias(writer.type(contents));

  const current = sources.shapeOf(declaration);
  const parts = ts.isInterfaceDeclaration(declaration)
    ? [
        ...basesOf(declaration),
        ...declaration.members.flatMap((each) => (each as ts.PropertySignature).type ?? []),
      ]
    : [declaration.type];
  if (
    outlines.same(contents, contentsOf(current)) &&
    parts.every((each) => writer.scope.canCopy(each))
  ) {
    return copyDeclaration(writer, declaration, name);
  }
  if (ts.isTypeAliasDeclaration(declaration)) return alias(writer.type(contents, declaration.type));
  if (contents.kind !== "object" || contents.tags.length > 0 || current.kind !== "object")
    return alias(writer.type(contents));
  return writeInterface(writer, declaration, name, contents, current);
}

/** A base type that no longer fits is dropped, and the fields that it gave are written out. */
function writeInterface(
  writer: Writer,
  declaration: ts.InterfaceDeclaration,
  name: string,
  shape: ObjectShape,
  current: ObjectShape,
): string {
  const own = current.fields
    .map(({ key }) => key)
    .filter((key) => writer.workspace.sources.signatureOf(current, key)?.parent === declaration);
  const kept = basesOf(declaration).flatMap((node) => {
    const base = fittingPart(writer, node, [shape], own);
    return base ? { node, base } : [];
  });
  const bases = kept.map(({ node }) => writer.copy(node));
  if (shape.brand && !kept.some(({ base }) => base.brand))
    bases.push(printBrand(shape.brand, writer));
  const inherited = kept.flatMap(({ base }) => base.fields.map(({ key }) => key));
  const heritage = bases.length > 0 ? ` extends ${bases.join(", ")}` : "";
  return `interface ${name}${heritage} ${writeBody(writer, declaration, shape, current, inherited)}`;
}

function basesOf({ heritageClauses }: ts.InterfaceDeclaration): ts.TypeNode[] {
  return heritageClauses?.flatMap(({ types }) => types) ?? [];
}
