import ts from "typescript";
import { describeBrand } from "../../../transformer/ir/describe.js";
import { brandOf, membersOf } from "../../../transformer/ir/shapes.js";
import type { Edits } from "./edits.js";
import type { Reference, Sources, TypeDeclaration } from "../../shared/sources.js";
import { indentOf } from "./style.js";

/**
 * The entries of every list of models: `Models`, the aliases that it is made of, and the first
 * argument of `Latest` and the like.
 */
export function findListEntries(sources: Sources): Reference[] {
  const all = [...sources.files].flatMap((file) => sources.referencesIn(file));
  const entries = new Set(all.filter(({ node }) => sources.isInModelList(node)));
  const lists = new Set<TypeDeclaration>();

  // `type Users = UserV1` is a list and `type User = UserV1` is not: only their uses tell.
  const isList = (alias: ts.TypeAliasDeclaration): boolean => {
    const versions = new Set(brandsIn(sources, alias));
    if (versions.size !== 1) return true;
    const model = [...versions][0]!.replace(/ \S+$/, "");
    const isOwnDeclaration = !ts.isTypeReferenceNode(alias.type) || alias.type.typeArguments;
    if (isOwnDeclaration || alias.name.text === model) return false;
    return all.every((each) => each.declaration !== alias || entries.has(each));
  };

  for (const { declaration, node } of entries) {
    if (!declaration || !ts.isTypeAliasDeclaration(declaration) || node.typeArguments) continue;
    if (lists.has(declaration) || !isList(declaration)) continue;
    lists.add(declaration);
    for (const each of all) if (outerUnionOf(each.node).parent === declaration) entries.add(each);
  }
  return [...entries].filter(({ declaration }) => !declaration || !lists.has(declaration));
}

/** Puts `name` before an entry, on a line of its own if the entry has one. */
export function addToList(edits: Edits, { node }: Reference, name: string): void {
  const file = node.getSourceFile();
  const lineStart = file.text.lastIndexOf("\n", node.getStart()) + 1;
  const hasOwnLine = /^\s*\|\s*$/.test(file.text.slice(lineStart, node.getStart()));
  edits.of(node).insert(node.getStart(), `${name}${hasOwnLine ? `\n${indentOf(node)}` : " "}| `);
}

function brandsIn(sources: Sources, alias: ts.TypeAliasDeclaration): string[] {
  return membersOf(sources.shapeOf(alias))
    .flatMap((member) => brandOf(member) ?? [])
    .map(describeBrand);
}

function outerUnionOf(node: ts.Node): ts.Node {
  const { parent } = node;
  return ts.isUnionTypeNode(parent) || ts.isParenthesizedTypeNode(parent)
    ? outerUnionOf(parent)
    : node;
}
