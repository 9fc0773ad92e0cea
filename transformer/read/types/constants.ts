import type ts from "typescript";
import { segmentOf, type BaseContainer, type Constant } from "../../ir/shapes.js";
import type { TagTarget } from "../../typia/index.js";
import { alternativesOf, dataKeysOf, partsOf } from "./classify.js";
import { literalOf } from "./literals.js";
import { typeTags } from "./tags.js";

/** The uses of `tags.Constant` directly in an object or a list. */
export function constantsIn(
  checker: ts.TypeChecker,
  type: ts.Type,
): Pick<BaseContainer, "constants"> {
  const constants = new Map<string, Constant[]>();
  for (const [segment, child] of childTypes(checker, type)) {
    const found = alternativesOf(child).flatMap((member) => constantOf(checker, member) ?? []);
    if (found.length > 0) constants.set(segment, [...(constants.get(segment) ?? []), ...found]);
  }
  return constants.size > 0 ? { constants } : {};
}

function constantOf(checker: ts.TypeChecker, type: ts.Type): Constant | undefined {
  if (!type.isIntersection()) return undefined;
  const literal = type.types.map((part) => literalOf(checker, part)).find(Boolean);
  if (!literal) return undefined;
  const tags = typeTags(checker, type.types, typeof literal.value as TagTarget);
  const tag = typeof tags === "string" ? undefined : tags.find(({ kind }) => kind === "constant");
  return tag?.schema && { value: literal.value, schema: tag.schema };
}

function childTypes(checker: ts.TypeChecker, type: ts.Type): (readonly [string, ts.Type])[] {
  const tuple = partsOf(type).find((part) => checker.isTupleType(part)) as
    ts.TupleTypeReference | undefined;
  if (tuple) {
    const { fixedLength } = tuple.target;
    return checker
      .getTypeArguments(tuple)
      .map((each, i) => [i < fixedLength ? `[${i}]` : "[]", each]);
  }
  if (checker.isArrayLikeType(type)) return [["[]", type.getNumberIndexType()!]];
  return [
    ...dataKeysOf(checker, type).map(
      (key) => [segmentOf(key.name), checker.getTypeOfSymbol(key)] as const,
    ),
    ...checker.getIndexInfosOfType(type).map((index) => ["[*]", index.type] as const),
  ];
}
