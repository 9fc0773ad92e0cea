import ts from "typescript";
import { matchContainers } from "../../../transformer/history/compare/members.js";
import {
  brandOf,
  fieldOf,
  heldBy,
  isContainer,
  unionOf,
  type Brand,
  type Member,
  type Shape,
} from "../../../transformer/ir/shapes.js";
import { LayoutError } from "../source/errors.js";
import { indentOf, reindent, type Style } from "../source/style.js";
import { writeBody, writeFields } from "./fields.js";
import { writeIntersection } from "./intersections.js";
import { group, printMarkers, printMember, type PrintChild } from "./print.js";
import type { Scope, Workspace, Writer } from "./scope.js";

/**
 * Writes a type that has a given shape. A `hint` is the source of what that type has since become:
 * as much of its text as still fits is kept, with its names, comments and layout.
 * All text is returned as if its first line had no indentation.
 */
export class TypeWriter implements Writer {
  readonly style: Style;
  private readonly open = new Set<Member>();

  constructor(
    readonly workspace: Workspace,
    readonly scope: Scope,
    /** The declaration that the text goes in or beside. */
    readonly at: ts.Node,
  ) {
    this.style = workspace.edits.of(at).style;
  }

  instar(name: string): string {
    return this.workspace.names.ofInstar(name, this.at);
  }

  versionOf(brand: Brand): string | undefined {
    return this.scope.versionOf(brand);
  }

  copy(node: ts.Node, start = node.getStart()): string {
    const { sources, names } = this.workspace;
    const { text } = node.getSourceFile();
    let [output, position] = ["", start];
    const put = (from: number, to: number, replacement: string): void => {
      if (from < position) return;
      output += text.slice(position, from) + replacement;
      position = to;
    };
    const visit = (each: ts.Node): void => {
      if (each.end <= start) return;
      const replacement = this.scope.replacements.get(each);
      if (replacement !== undefined) return put(each.getStart(), each.end, replacement);
      const reference = sources.referenceAt(each);
      const target = reference && this.scope.retarget(reference, this.at);
      if (target) put(each.getStart(), reference.name.end, target);
      else if (reference)
        put(reference.name.getStart(), reference.name.end, names.ofCopied(reference, this.at));
      ts.forEachChild(each, visit);
    };
    visit(node);
    return reindent(output + text.slice(position, node.end), indentOf(node), "");
  }

  type(shape: Shape, hint?: ts.TypeNode): string {
    const { outlines, sources } = this.workspace;
    const wanted = outlines.membersOf(shape);
    const opened = wanted.filter((each) => !outlines.isStub(each)).map(brandOf);
    const parts = (hint && ts.isUnionTypeNode(hint) ? [...hint.types] : hint ? [hint] : []).map(
      (node) => ({
        node,
        members: outlines.membersOf(sources.shapeOf(node), opened),
        assigned: [] as Member[],
      }),
    );

    const current = parts.flatMap(({ members }) => members);
    const unchanged = new Map(
      wanted.map((each) => [each, current.find((other) => this.same(each, other))]),
    );
    const changed = wanted.filter((each) => !unchanged.get(each) && !outlines.isStub(each));
    const free = current.filter(
      (each) => ![...unchanged.values()].includes(each) && !outlines.isStub(each),
    );
    const pairs: ReadonlyMap<Member, Member> = matchContainers(
      changed,
      free,
      () => changed.length === 1,
    );
    const counterpart = (member: Member): Member | undefined =>
      unchanged.get(member) ?? pairs.get(member);

    const unassigned = wanted.filter((member) => {
      const part =
        parts.find(({ members }) => members.includes(counterpart(member)!)) ??
        // A removed member most likely left a union or an enum of its own kind.
        parts.find(
          ({ node, members }) =>
            isUnionLike(node, members) && members.some((each) => isAlike(each, member)),
        );
      part?.assigned.push(member);
      return !part;
    });

    const isIntact = ({ members, assigned }: (typeof parts)[number]): boolean =>
      assigned.every((each) => unchanged.get(each)) &&
      members.every((each) => wanted.some((other) => this.same(each, other)));
    if (hint && unassigned.length === 0 && parts.every(isIntact) && this.scope.canCopy(hint))
      return this.copy(hint);

    const texts = [
      ...parts
        .filter(({ assigned }) => assigned.length > 0)
        .map((part) =>
          isIntact(part) && this.scope.canCopy(part.node)
            ? this.copy(part.node)
            : this.rewrite(part.assigned, part.node, counterpart),
        ),
      ...this.fromShapes(unassigned),
    ];
    return joinUnion(texts, this.style);
  }

  /** Writes a member from its shape. The fields of `current` give comments and type names. */
  member(member: Member, current?: Member, hint?: ts.TypeNode): string {
    const { outlines } = this.workspace;
    if (outlines.isStub(member)) return this.scope.nameOfVersion(brandOf(member)!, this.at);
    if (member.kind === "native" && member.methods) {
      throw new LayoutError("An opaque field changed, and the lock does not record its class.");
    }
    if (this.open.has(member)) return this.scope.declare(member, undefined, this.at) ?? "unknown";
    if (
      !current &&
      isContainer(member) &&
      this.open.size > 0 &&
      isRecursive(outlines.outlineOf(member))
    ) {
      const name = this.scope.declare(member, undefined, this.at);
      if (name) return name;
    }
    this.open.add(member);
    const hints = hint ? childHints(hint) : [];
    const child = (shape: Shape, slot?: number): string => this.type(shape, hints[slot ?? -1]);
    const fields = member.kind === "object" ? writeFields(this, member.fields, current) : undefined;
    const text = printAsHinted(member, child, hint) ?? printMember(member, child, this, fields);
    this.open.delete(member);
    return text;
  }

  private rewrite(
    members: Member[],
    node: ts.TypeNode,
    counterpart: (member: Member) => Member | undefined,
  ): string {
    const shape = unionOf(members);
    const [only, second] = members;
    if (ts.isParenthesizedTypeNode(node)) return this.type(shape, node.type);
    const { outlines, sources } = this.workspace;
    if (members.every((each) => outlines.isStub(each))) return this.fromShapes(members).join(" | ");

    const declaration =
      !(node as ts.NodeWithTypeArguments).typeArguments && sources.referenceAt(node)?.declaration;
    if (declaration && members.some((each) => isRelated(each, counterpart(each)))) {
      const name = this.scope.declare(shape, declaration, this.at);
      if (name) return name;
      if (ts.isTypeAliasDeclaration(declaration) && !this.open.has(only!))
        return this.type(shape, declaration.type);
    }
    if (ts.isTypeLiteralNode(node) && only!.kind === "object" && !second) {
      return [writeBody(this, node, only!, counterpart(only!)), ...printMarkers(only!, this)].join(
        " & ",
      );
    }
    const intersection = ts.isIntersectionTypeNode(node) && writeIntersection(this, members, node);
    return (
      intersection || members.map((each) => this.member(each, counterpart(each), node)).join(" | ")
    );
  }

  /** For members that the source no longer has. A declaration of just that shape lends its name. */
  private fromShapes(members: readonly Member[]): string[] {
    const { outlines, sources, names } = this.workspace;
    const present = members.filter((each) => each.kind !== "literal" || each.value != null);
    const isDistinctive =
      present.length > 1 ||
      present.some((each) => isContainer(each) && !outlines.isStub(each) && each.kind === "object");
    const named = isDistinctive
      ? this.scope.reusable.find((each) => outlines.same(sources.shapeOf(each), unionOf(present)))
      : undefined;
    const rest = named ? members.filter((each) => !present.includes(each)) : members;
    return [
      ...(named ? [names.ofDeclaration(named, this.at)] : []),
      ...rest.map((each) => this.member(each)),
    ];
  }

  private same(a: Member, b: Member): boolean {
    const { outlines } = this.workspace;
    if (a.kind !== b.kind) return false;
    if (outlines.isStub(a) || outlines.isStub(b)) return a === b;
    return outlines.same({ ...a }, { ...b });
  }
}

function isRecursive(shape: Shape): boolean {
  return heldBy(shape).has(shape);
}

/** A union, an enum or the like, even if the edit left it with one literal. */
function isUnionLike(node: ts.TypeNode, members: readonly Member[]): boolean {
  return members.length > 1 || (members[0]?.kind === "literal" && !ts.isLiteralTypeNode(node));
}

function isAlike(a: Member, b: Member): boolean {
  if (a.kind !== "literal" || b.kind !== "literal")
    return a.kind === "object" && b.kind === "object";
  return typeof a.value === typeof b.value;
}

/** Whether `current` may be an edit of `released`, and not another type in its place. */
function isRelated(released: Member, current: Member | undefined): boolean {
  if (released.kind !== "object" || current?.kind !== "object") return current !== undefined;
  return (
    released.fields.length === 0 ||
    released.fields.some(({ key }) => fieldOf(current, key)) ||
    (released.brand !== undefined && current.brand !== undefined)
  );
}

function joinUnion(texts: readonly string[], { indent }: Style): string {
  const inline = texts.join(" | ") || "never";
  if (texts.length < 2 || (inline.length <= 80 && !inline.includes("\n"))) return inline;
  return texts.map((text) => `\n${indent}| ${reindent(text, "", `${indent}  `)}`).join("");
}

/** Keeps the spellings `Record<string, T>` and `readonly T[]`, which a shape does not record. */
function printAsHinted(
  member: Member,
  child: PrintChild,
  hint: ts.TypeNode | undefined,
): string | undefined {
  if (!hint || !isContainer(member) || member.brand || member.tags.length > 0) return undefined;
  if (
    member.kind === "list" &&
    ts.isTypeOperatorNode(hint) &&
    member.head.length + member.tail.length === 0 &&
    member.rest
  ) {
    return `readonly ${group(child(member.rest, 0), /[|& ]/)}[]`;
  }
  const [index, other] =
    member.kind === "object" && member.fields.length === 0 ? member.indexes : [];
  const isRecord =
    index && !other && index.key.tags.length === 0 && hint.getText().startsWith("Record<");
  return isRecord ? `Record<string, ${child(index.value, 1)}>` : undefined;
}

/** The element, key and value types that a node spells out, in the order of `PrintChild`'s slots. */
function childHints(node: ts.TypeNode): readonly ts.TypeNode[] {
  if (ts.isArrayTypeNode(node)) return [node.elementType];
  if (ts.isTypeOperatorNode(node)) return childHints(node.type);
  if (ts.isTupleTypeNode(node))
    return node.elements.map((each) => (ts.isNamedTupleMember(each) ? each.type : each));
  return (node as ts.NodeWithTypeArguments).typeArguments ?? [];
}
