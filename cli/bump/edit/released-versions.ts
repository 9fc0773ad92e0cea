import ts from "typescript";
import {
  brandOf,
  fieldOf,
  membersOf,
  type Brand,
  type ObjectShape,
  type Shape,
} from "../../../transformer/ir/shapes.js";
import { contentsOf } from "../plan/outlines.js";
import type { NewDeclaration } from "../source/names.js";
import { isTypeDeclaration, type Reference, type TypeDeclaration } from "../../shared/sources.js";
import { indentOf, reindent, startOfComments } from "../source/style.js";
import { copyDeclaration, startOfKeyword, writeDeclaration } from "../types/declarations.js";
import type { Scope, Workspace } from "../types/scope.js";
import { TypeWriter } from "../types/writer.js";
import { onlyFollowsAnEdit } from "./indirect-edits.js";
import type { Layout } from "./layout.js";
import { hasVersionSuffix, versionedNames } from "./type-names.js";

/** A copy of a declaration as it was released. With no `shape`, only its references differ. */
interface Frozen extends NewDeclaration {
  readonly original: TypeDeclaration | undefined;
  readonly shape: Shape | undefined;
  text: string;
}

/** Gives every released version its released shape again, through frozen copies of what changed. */
export class ReleasedVersions implements Scope {
  readonly replacements = new Map<ts.Node, string>();
  readonly reusable: TypeDeclaration[];
  private readonly frozen: Frozen[] = [];
  private readonly rewritten = new Set<TypeDeclaration>();
  private readonly usedByLatest: Set<TypeDeclaration>;
  private readonly usedByOlder: Set<TypeDeclaration>;
  /** The version that is being written, which names the copies that it needs. */
  private version = "";

  constructor(
    private readonly workspace: Workspace,
    private readonly layout: Layout,
    /** The declarations that become part of a new version. */
    private readonly advanced: ReadonlySet<TypeDeclaration>,
    readonly renamedTo: (key: string) => readonly string[],
  ) {
    const { sources } = workspace;
    const usedBy = (isLatest: boolean): TypeDeclaration[] =>
      [...layout.roots].flatMap(([root, each]) =>
        each.isLatest === isLatest ? [...sources.usedBy(root)] : [],
      );
    this.usedByLatest = new Set(usedBy(true));
    this.usedByOlder = new Set(usedBy(false));
    const files = new Set(
      [...layout.roots.keys(), ...this.usedByLatest].map((each) => each.getSourceFile()),
    );
    this.reusable = [...files]
      .flatMap(({ statements }) => statements.filter(isTypeDeclaration))
      .filter(
        (each) =>
          (ts.isEnumDeclaration(each) || !each.typeParameters) &&
          !layout.isRoot(each) &&
          !this.changes(each),
      );
  }

  /** Adds the frozen copy of a root that is being bumped. */
  freeze(root: TypeDeclaration): NewDeclaration {
    const { version, released } = this.layout.roots.get(root)!;
    const outer = this.version;
    this.version = version;
    const frozen = this.copyOf(root, released, root);
    this.version = outer || version;
    return frozen;
  }

  /** Rewrites a root that stays the version it is. */
  restore(root: TypeDeclaration): void {
    const { version, released } = this.layout.roots.get(root)!;
    this.version = version;
    this.rewrite(root, (writer) => writeDeclaration(writer, root, root.name.text, released));
  }

  /** For a type that an existing step names. It was written against the released types. */
  retargetInStep(reference: Reference): string | undefined {
    const copies = this.frozen.filter(
      ({ original }) => original && original === reference.declaration,
    );
    const isListed = this.workspace.sources.isInModelList(reference.node);
    if (copies.length === 1 && !isListed) return this.nameOf(copies[0]!, reference, reference.node);
    return this.retarget(reference, reference.node);
  }

  /** The frozen name for `Latest<…>` or an alias of it, if that is about to mean a new version. */
  pinLatest({ node, declaration }: Reference): string | undefined {
    const { sources } = this.workspace;
    if (!sources.isLatest(declaration ?? node)) return undefined;
    const bump = this.layout.bumpOf(membersOf(sources.shapeOf(node)).map(brandOf)[0]);
    return bump && this.nameOfVersion(bump.old, node);
  }

  /** Call once, when nothing more will be frozen or imported. */
  insertCopies(): void {
    for (const { anchor, original, isExported, text } of this.frozen) {
      const start = startOfComments(anchor);
      const indent = indentOf(anchor);
      const source = anchor.getSourceFile().text;
      const comments = original ? source.slice(start, anchor.getStart()) : "";
      const isSpaced = /\n\s*\n[ \t]*$/.test(source.slice(anchor.pos, start)) || anchor.pos === 0;
      const gap = `${isSpaced ? "\n" : ""}\n${indent}`;
      const declaration = (isExported ? "export " : "") + reindent(text, "", indent);
      this.workspace.edits.of(anchor).insert(start, comments + declaration + gap);
    }
  }

  canCopy(node: ts.TypeNode): boolean {
    const { sources, outlines } = this.workspace;
    const bumps = outlines
      .versionsIn(sources.shapeOf(node))
      .flatMap((each) => this.layout.bumpOf(each) ?? []);
    if (bumps.length === 0) return true;
    // These would go on meaning the latest, which is right only for a child that can float.
    const followsLatest = ({ node }: Reference): boolean =>
      ts.isTypeQueryNode(node) ||
      (sources.isLatest(node) && !bumps.every(({ canFloat }) => canFloat));
    const helpers = [...sources.usedBy(node, this.layout.isRoot)].filter(
      (each) => !this.layout.isRoot(each),
    );
    return ![node, ...helpers].some((each) => sources.referencesIn(each).some(followsLatest));
  }

  shapeOfBase(node: ts.TypeNode): Shape {
    const { sources } = this.workspace;
    const shape = sources.shapeOf(node);
    const [root, other] = sources
      .referencesIn(node)
      .flatMap(({ declaration }) => declaration ?? []);
    const { released } = (root && !other && this.layout.roots.get(root)) || {};
    if (shape.kind !== "object" || released?.kind !== "object") return shape;
    const current = sources.shapeOf(root!) as ObjectShape;
    const fields = shape.fields.flatMap((field) =>
      this.workspace.outlines.sameField(field, fieldOf(current, field.key))
        ? (fieldOf(released, field.key) ?? [])
        : field,
    );
    return { ...shape, fields };
  }

  retarget(reference: Reference, at: ts.Node): string | undefined {
    const { sources } = this.workspace;
    if (!reference.declaration || sources.isInModelList(reference.node)) return undefined;
    const target = sources.resolve(reference.declaration);
    if (this.layout.isRoot(target)) {
      return this.advanced.has(target)
        ? this.nameOf(this.freeze(target), reference, at)
        : undefined;
    }
    const { declaration } = reference;
    if (!this.changes(declaration)) return undefined;
    if (this.usedByLatest.has(declaration) || !this.usedByOlder.has(declaration)) {
      return this.nameOf(this.copyOf(declaration, undefined, declaration), reference, at);
    }
    this.rewrite(declaration, (writer) =>
      copyDeclaration(writer, declaration, declaration.name.text),
    );
    return undefined;
  }

  versionOf(): undefined {}

  nameOfVersion(brand: Brand, at: ts.Node): string {
    const { names } = this.workspace;
    const root = this.layout.rootOf(brand);
    return this.advanced.has(root)
      ? names.ofNew(this.freeze(root), at)
      : names.ofDeclaration(root, at);
  }

  declare(shape: Shape, like: TypeDeclaration | undefined, at: ts.Node): string | undefined {
    if (like && this.layout.isRoot(this.workspace.sources.resolve(like))) return undefined;
    if (like && !this.usedByLatest.has(like) && onlyFollowsAnEdit(this.workspace, like, shape)) {
      this.rewrite(like, (writer) => writeDeclaration(writer, like, like.name.text, shape));
      return this.workspace.names.ofDeclaration(like, at);
    }
    return this.workspace.names.ofNew(
      this.copyOf(like, shape, like ?? (at as TypeDeclaration)),
      at,
    );
  }

  /** Whether the bump changes what a declaration means. */
  private changes(declaration: TypeDeclaration): boolean {
    const used = this.workspace.sources.usedBy(declaration, this.layout.isRoot);
    return [declaration, ...used].some((each) => this.advanced.has(each));
  }

  private copyOf(
    original: TypeDeclaration | undefined,
    shape: Shape | undefined,
    anchor: TypeDeclaration,
  ): Frozen {
    const { outlines } = this.workspace;
    const isSame = (other: Shape | undefined): boolean =>
      shape && other ? outlines.same(contentsOf(shape), contentsOf(other)) : shape === other;
    const known = this.frozen.find((each) => each.original === original && isSame(each.shape));
    if (known) return known;

    const isExported = original !== undefined && hasExportModifier(original);
    const frozen = {
      name: this.nameFor(original, anchor),
      anchor,
      isExported,
      original,
      shape,
      text: "",
    };
    // Listed before it is written, since it may refer to itself.
    this.frozen.push(frozen);
    const writer = new TypeWriter(this.workspace, this, anchor);
    frozen.text = shape
      ? writeDeclaration(writer, original, frozen.name, shape)
      : copyDeclaration(writer, original!, frozen.name);
    return frozen;
  }

  private nameFor(original: TypeDeclaration | undefined, anchor: TypeDeclaration): string {
    const { names } = this.workspace;
    const { text } = anchor.name;
    if (!original)
      return names.reserve(...versionedNames(`${text.replace(/V\d.*$/, "")}Part`, this.version));
    const isNameFree =
      names.renamed.has(original) && !this.frozen.some(({ name }) => name === text);
    if (isNameFree) return text;
    return names.reserve(
      ...(hasVersionSuffix(text) ? [`Old${text}`] : versionedNames(text, this.version)),
    );
  }

  /** `models.User` becomes `models.UserV1`, where the copy is exported beside the original. */
  nameOf(frozen: NewDeclaration, { node, name }: Reference, at: ts.Node): string {
    const { sources, names } = this.workspace;
    const isBeside =
      !ts.isIdentifier(name) &&
      !ts.isImportTypeNode(node) &&
      node.getSourceFile() === at.getSourceFile() &&
      sources.checker.getSymbolAtLocation(name)?.declarations?.includes(frozen.anchor);
    return isBeside ? name.getText().replace(/[^.]*$/, () => frozen.name) : names.ofNew(frozen, at);
  }

  private rewrite(declaration: TypeDeclaration, write: (writer: TypeWriter) => string): void {
    if (this.rewritten.has(declaration)) return;
    this.rewritten.add(declaration);
    const text = write(new TypeWriter(this.workspace, this, declaration));
    this.workspace.edits
      .of(declaration)
      .replace(declaration, reindent(text, "", indentOf(declaration)), startOfKeyword(declaration));
  }
}

function hasExportModifier(declaration: TypeDeclaration): boolean {
  return (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) !== 0;
}
