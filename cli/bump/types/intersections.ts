import type ts from "typescript";
import {
  fieldOf,
  isContainer,
  sameBrand,
  unionOf,
  type Member,
  type ObjectShape,
} from "../../../transformer/ir/shapes.js";
import { TAG_KEY } from "../../../transformer/read/types/classify.js";
import { group, printMarkers } from "./print.js";
import type { Writer } from "./scope.js";

/**
 * Keeps the parts of an intersection that still fit every member, and writes the rest in place of
 * the one part that does not. Gives `undefined` if several do not.
 */
export function writeIntersection(
  writer: Writer,
  members: readonly Member[],
  node: ts.IntersectionTypeNode,
): string | undefined {
  if (!members.every(isContainer)) return undefined;
  const parts = node.types.filter((part) => !isTag(writer, part));
  const kept = new Map(
    parts.flatMap((part) => {
      const shape = fittingPart(writer, part, members);
      return shape ? [[part, shape] as const] : [];
    }),
  );
  const [changed, another] = parts.filter((part) => !kept.has(part));
  if (another || (members.length > 1 && members.some(({ tags }) => tags.length > 0)))
    return undefined;

  const supplied = [...kept.values()];
  const remainder = members.map((member) => ({
    ...member,
    tags: [],
    brand: supplied.some(({ brand }) => brand) ? undefined : member.brand,
    ...(member.kind === "object" && {
      fields: member.fields.filter(({ key }) => !supplied.some((each) => fieldOf(each, key))),
    }),
  }));
  const rest = (): string => group(writer.type(unionOf(remainder), changed), /\|/);
  const texts = parts.map((part) => (kept.has(part) ? writer.copy(part) : rest()));
  const isComplete = remainder.every((each) => each.kind === "object" && each.fields.length === 0);
  if (!changed && !isComplete) texts.push(rest());
  return [...texts, ...printMarkers({ ...members[0]!, brand: undefined }, writer)].join(" & ");
}

/** The shape of a base type or an intersection's part, if all that it declares holds for `members`. */
export function fittingPart(
  { workspace: { outlines }, scope }: Writer,
  node: ts.TypeNode,
  members: readonly Member[],
  overridden: readonly string[] = [],
): ObjectShape | undefined {
  const part = scope.shapeOfBase(node);
  if (part.kind !== "object" || part.indexes.length > 0 || !scope.canCopy(node)) return undefined;
  const fits = members.every(
    (member) =>
      isContainer(member) &&
      (!part.brand || sameBrand(part.brand, member.brand)) &&
      part.fields.every((field) => {
        const wanted = member.kind === "object" ? fieldOf(member, field.key) : undefined;
        return wanted && (overridden.includes(field.key) || outlines.sameField(wanted, field));
      }),
  );
  return fits ? part : undefined;
}

function isTag({ workspace: { sources } }: Writer, node: ts.TypeNode): boolean {
  const [first, second] = sources.checker.getTypeFromTypeNode(node).getProperties();
  return first?.name === TAG_KEY && !second;
}
