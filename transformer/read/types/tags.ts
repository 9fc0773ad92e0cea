import type ts from "typescript";
import * as helpers from "../../../src/runtime/tags.js";
import { describeLiteral } from "../../ir/describe.js";
import type { Literal, Tag } from "../../ir/shapes.js";
import { commentTags, type TagTarget } from "../../typia/index.js";
import { alternativesOf, partsOf, TAG_KEY } from "./classify.js";
import { literalOf, valueOf } from "./literals.js";
import type { Comment } from "./comments.js";

export const COMMENT_TARGETS: readonly TagTarget[] = ["string", "number", "bigint", "array"];

/** The tags, or what is wrong with one. */
export type Tags = readonly Tag[] | string;

interface TagProps {
  readonly target?: string | string[];
  readonly kind?: unknown;
  readonly value?: unknown;
  readonly validate?: string | Record<string, string>;
  readonly schema?: Record<string, unknown>;
}

/** The tags among the parts of an intersection, for a value of one kind. */
export function typeTags(
  checker: ts.TypeChecker,
  parts: readonly ts.Type[],
  target: TagTarget,
): Tags {
  const tags: Tag[] = [];
  for (const part of parts) {
    const property = checker.getPropertyOfType(part, TAG_KEY);
    if (!property) continue;
    const props = checker.getNonNullableType(checker.getTypeOfSymbol(property));
    const { kind, value, schema, ...rest } = (valueOf(checker, props) ?? {}) as TagProps;
    if (typeof kind !== "string") return `${checker.typeToString(part)} is not a complete tag`;

    const argument = typeof value === "object" ? "…" : describeLiteral(value as Literal);
    const name = `${kind.charAt(0).toUpperCase()}${kind.slice(1)}<${argument}>`;
    if (![rest.target].flat().includes(target)) return `${name} does not apply to this ${target}`;
    const validate = typeof rest.validate === "object" ? rest.validate[target] : rest.validate;
    if (
      validate === undefined &&
      value === undefined &&
      checker.getPropertyOfType(props, "validate")
    ) {
      return `${checker.typeToString(part)} needs a literal argument`;
    }
    tags.push({ name, kind, value, validate, schema });
  }
  return tags.map(problemWith).find(Boolean) ?? tags;
}

/** The tags that a field's comment puts on its values of one kind. */
export function tagsInComment(comment: Comment, target: TagTarget): Tags {
  const tags = comment.tags.flatMap(({ name, text }) => commentTags(name, text, target));
  // typia reads `@minimum x` as a null bound, and would put the `x` in the code.
  const empty = comment.tags.find(
    ({ name, text }) =>
      text === "" &&
      /^(?:min|max|exclusive|multiple|length$|items$)/.test(name) &&
      commentTags(name, "1", target).length > 0,
  );
  if (empty) return `@${empty.name} needs a number`;
  const broken = tags.find((tag) => tag.value === null);
  if (broken) return `${broken.name} needs a number`;
  return tags.map(problemWith).find(Boolean) ?? tags;
}

/** The name of a constraint in the comment that applies to none of the field's kinds of value. */
export function misplacedTag(comment: Comment, targets: readonly TagTarget[]): string | undefined {
  return comment.tags.find(({ name, text }) => {
    const fitting = COMMENT_TARGETS.filter((type) => commentTags(name, text, type).length > 0);
    return fitting.length > 0 && !fitting.some((target) => targets.includes(target));
  })?.name;
}

function problemWith({ name, kind, value, validate = "" }: Tag): string | undefined {
  if (kind === "pattern") {
    try {
      new RegExp(String(value));
      return undefined;
    } catch {
      return `${name} is not a regular expression`;
    }
  }
  const imports = [...validate.matchAll(/\$import(\w+)\(\s*["']_?(\w*)/g)];
  const known = imports.every(
    ([, how, helper = ""]) => how === "Internal" && (helper in helpers || kind === "uniqueItems"),
  );
  return known ? undefined : `${name} imports code, which generated validators cannot do`;
}

/** The argument of a `tags.Default` on a type, or else on a wider one if `type` can hold it. */
export function defaultTagOf(
  checker: ts.TypeChecker,
  type: ts.Type,
  wider: readonly ts.Type[],
): { value: unknown } | undefined {
  const argumentOf = (each: ts.Type): ts.Type | undefined => {
    const tag = alternativesOf(each)
      .flatMap(partsOf)
      .find((part) => {
        const kind = propertyOfTag(checker, part, "kind");
        return kind?.isStringLiteral() && kind.value === "default";
      });
    return tag && propertyOfTag(checker, tag, "value");
  };
  const value =
    argumentOf(type) ??
    wider.map(argumentOf).find((each) => each && checker.isTypeAssignableTo(each, type));
  return value && literalOf(checker, value);
}

export function propertyOfTag(
  checker: ts.TypeChecker,
  part: ts.Type,
  name: string,
): ts.Type | undefined {
  const tag = checker.getPropertyOfType(part, TAG_KEY);
  const props = tag && checker.getNonNullableType(checker.getTypeOfSymbol(tag));
  const property = props && checker.getPropertyOfType(props, name);
  return property && checker.getTypeOfSymbol(property);
}
