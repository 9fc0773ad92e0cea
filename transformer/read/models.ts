import ts from "typescript";
import type { ListedType } from "../ir/definition.js";
import { describe, describeBrand } from "../ir/describe.js";
import { diagnostic, type Diagnostic } from "../ir/diagnostics.js";
import { brandOf, membersOf, unionOf, type Member } from "../ir/shapes.js";
import { commentOf } from "./types/comments.js";
import { resolveAlias, siteOf } from "./syntax/nodes.js";
import type { TypeReader } from "./types/reader.js";

/**
 * Lists the types in the `Models` argument. The checker flattens unions, so only the syntax can
 * tell one model that is a union from two types that share a brand by mistake.
 */
export function readModels(
  reader: TypeReader,
  argument: ts.TypeNode,
  report: (diagnostic: Diagnostic) => void,
): ListedType[] {
  const { checker } = reader;
  const listed: ListedType[] = [];
  const open = new Set<ts.Node>();

  function expand(node: ts.TypeNode, unitedBy: ts.Symbol | undefined): void {
    if (ts.isParenthesizedTypeNode(node)) return expand(node.type, unitedBy);
    if (ts.isUnionTypeNode(node)) return node.types.forEach((each) => expand(each, unitedBy));

    const members = membersOf(reader.read(checker.getTypeFromTypeNode(node)));
    const groups = groupByBrand(members);
    const isNamed = ts.isTypeReferenceNode(node) && !node.typeArguments;
    const reference = isNamed ? checker.getSymbolAtLocation(node.typeName) : undefined;
    const symbol = reference && resolveAlias(checker, reference);
    const alias = symbol?.declarations?.find(ts.isTypeAliasDeclaration)?.type;
    if (alias && !open.has(alias) && (ts.isUnionTypeNode(alias) || ts.isTypeReferenceNode(alias))) {
      if (ts.isUnionTypeNode(alias) || members.length > 1) {
        open.add(alias);
        expand(alias, unitedBy ?? (groups.length === 1 ? symbol : undefined));
        return void open.delete(alias);
      }
    }

    const declaration = symbol?.declarations?.[0];
    const site = siteOf((declaration && ts.getNameOfDeclaration(declaration)) ?? node);
    const comment = commentOf(unitedBy ?? symbol);
    for (const group of groups) {
      const brand = brandOf(group[0]!);
      if (!brand) {
        report(notAModel(node, group[0]!));
        continue;
      }
      listed.push({
        brand,
        shape: unionOf(group),
        name: node.getText(),
        site,
        unitedBy: unitedBy?.name,
        description: comment.description,
        ref: comment.tags.some((tag) => tag.name === "ref"),
      });
    }
  }

  expand(argument, undefined);
  return listed;
}

function groupByBrand(members: readonly Member[]): Member[][] {
  const groups = new Map<string, Member[]>();
  for (const member of members) {
    const brand = brandOf(member);
    const key = brand ? describeBrand(brand) : "";
    groups.set(key, [...(groups.get(key) ?? []), member]);
  }
  return [...groups.values()];
}

function notAModel(node: ts.TypeNode, shape: Member): Diagnostic {
  const at = (code: Diagnostic["code"], problem: string): Diagnostic =>
    diagnostic(code, siteOf(node), `The model ${node.getText()}`, "", problem);
  const reason = shape.kind === "unsupported" ? shape.reason : undefined;
  if (reason === "open_type") {
    return at("open_type", "it depends on a type parameter. Name the concrete types in this call.");
  }
  if (reason === "bad_tag") return at("bad_tag", `${describe(shape)}. Correct or remove the tag.`);
  if (reason === "unresolved") {
    return at("not_a_model", "it cannot be resolved. Check its name and its import.");
  }
  if (shape.kind === "unknown") {
    return at("not_a_model", `it is ${shape.written}. List each version's own type.`);
  }
  return at(
    "not_a_model",
    'it is not an object or array with one version brand. Add Version<"Name", "1.0.0"> to one.',
  );
}
