import ts from "typescript";
import { fieldsAt } from "../../../transformer/plan/version-fields.js";
import { describeBrand } from "../../../transformer/ir/describe.js";
import {
  brandOf,
  membersOf,
  reachable,
  sameBrand,
  type Brand,
  type Literal,
  type Member,
  type Shape,
} from "../../../transformer/ir/shapes.js";
import { brandsOf } from "../../../transformer/read/types/classify.js";
import type { Bump } from "../plan/bumps.js";
import { valuesAt, type NewValue } from "../plan/version-fields.js";
import { LayoutError } from "../source/errors.js";
import { isTypeDeclaration, type TypeDeclaration } from "../../shared/sources.js";
import { indentOf, printLiteral, reindent } from "../source/style.js";
import { copyDeclaration, startOfKeyword, writeDeclaration } from "../types/declarations.js";
import type { Scope, Workspace } from "../types/scope.js";
import { TypeWriter } from "../types/writer.js";
import type { Layout } from "./layout.js";
import { hasVersionSuffix, versionedNames } from "./type-names.js";

/** Turns the declaration of a latest version into that of the next, keeping its edited shape. */
export class NextVersion implements Scope {
  readonly replacements = new Map<ts.Node, string>();
  readonly reusable = [];
  /** The declarations that are changed in place. */
  readonly declarations: Set<TypeDeclaration>;
  /** Version fields that other versions share, so this one needs its own copy. */
  private readonly sharedFields = new Set<ts.Node>();

  /** With no `bump`, it only keeps the declaration from changing with the older ones that it uses. */
  constructor(
    private readonly workspace: Workspace,
    private readonly layout: Layout,
    private readonly root: TypeDeclaration,
    bump: Bump | undefined,
  ) {
    this.declarations = new Set(layout.partsOf(root));
    if (!bump) return;
    const { names } = workspace;
    for (const each of this.declarations) {
      // A constant of the same name shares its imports, so neither can be renamed alone.
      const isValueToo = workspace.sources.checker.getSymbolAtLocation(each.name)!.valueDeclaration;
      if (isValueToo || !hasVersionSuffix(each.name.text)) continue;
      names.renamed.set(each, names.reserve(...versionedNames(each.name.text, bump.to)));
    }
    this.replaceArgument(bump, bump.old.version, bump.to);
    for (const field of bump.versionFields) this.advanceField(bump, field);
  }

  write(): void {
    const { sources, edits, names } = this.workspace;
    for (const each of this.declarations) {
      const writer = new TypeWriter(this.workspace, this, each);
      const name = names.renamed.get(each) ?? each.name.text;
      const isGeneric = !ts.isEnumDeclaration(each) && each.typeParameters;
      const text = isGeneric
        ? copyDeclaration(writer, each, name)
        : writeDeclaration(writer, each, name, sources.shapeOf(each));
      edits.of(each).replace(each, reindent(text, "", indentOf(each)), startOfKeyword(each));
    }
  }

  canCopy(node: ts.TypeNode): boolean {
    const { sources, outlines } = this.workspace;
    if (ts.isUnionTypeNode(node)) return node.types.every((each) => this.canCopy(each));
    // These are rewritten where they stand.
    if (this.declarations.has(sources.referenceAt(node)?.declaration as TypeDeclaration))
      return true;
    const shape = sources.shapeOf(node);
    const inheritsVersionField = [
      ...reachable(shape, (each) => !this.isOtherVersion(each)).keys(),
    ].some(
      (member) =>
        member.kind === "object" &&
        !this.isOtherVersion(member) &&
        member.fields.some(({ key }) => this.sharedFields.has(sources.signatureOf(member, key)!)),
    );
    if (inheritsVersionField) return false;

    // `Fields<OrderV1>` and the like would follow OrderV1 back to its released shape and children.
    const held = [...reachable(shape).keys()].map(brandOf);
    const holdsBumped = outlines.versionsIn(shape).some((brand) => this.layout.bumpOf(brand));
    return [...sources.usedBy(node, this.layout.isRoot)].every((each) => {
      const version = this.layout.roots.get(each);
      if (!version || version.isLatest || held.some((brand) => sameBrand(brand, version)))
        return true;
      return !version.isEdited && !holdsBumped;
    });
  }

  shapeOfBase(node: ts.TypeNode): Shape {
    return this.workspace.sources.shapeOf(node);
  }

  versionOf(brand: Brand): string | undefined {
    return this.layout.bumpOf(brand)?.to;
  }

  nameOfVersion(brand: Brand, at: ts.Node): string {
    return this.workspace.names.ofDeclaration(this.layout.rootOf(brand), at);
  }

  retarget(): undefined {}

  declare(): undefined {}

  renamedTo(): string[] {
    return [];
  }

  /** Replaces a literal type argument of what gives the brand, as in `Version<"User", "1.0.0">`. */
  private replaceArgument({ old }: Bump, from: Literal, to: Literal, needsBrand = true): void {
    const { sources, edits } = this.workspace;
    const found = [...this.declarations]
      .flatMap((each) => sources.referencesIn(each))
      .filter(
        ({ node }) =>
          !needsBrand ||
          brandsOf(sources.checker, sources.checker.getTypeFromTypeNode(node))?.some((each) =>
            sameBrand(each, old),
          ),
      )
      .flatMap(({ node }) => node.typeArguments ?? [])
      .filter((argument) => {
        const shape = sources.shapeOf(argument);
        return shape.kind === "literal" && shape.value === from;
      });
    if (found.length === 0) {
      throw new LayoutError(
        `${this.root.name.text} does not spell out the version of ${describeBrand(old)}.`,
      );
    }
    for (const each of found) this.replacements.set(each, printLiteral(to, edits.of(each).style));
  }

  private advanceField(bump: Bump, { path, value }: NewValue): void {
    const { sources, edits } = this.workspace;
    for (const member of membersOf(sources.shapeOf(this.root))) {
      const holder = path.length > 1 ? fieldsAt(member, path.slice(0, -1))[0]?.shape : member;
      const signature = sources.signatureOf(holder as Member | undefined, path.at(-1)!);
      if (!signature?.type || sources.shapeOf(signature.type).kind === "unsupported") {
        this.replaceArgument(bump, valuesAt(member, path)[0], value, false);
        continue;
      }
      this.replacements.set(signature.type, printLiteral(value, edits.of(this.root).style));
      const owner = ts.findAncestor(signature, isTypeDeclaration);
      if (owner && (this.declarations.has(owner) || !this.isShared(owner)))
        this.declarations.add(owner);
      else this.sharedFields.add(signature);
    }
  }

  private isOtherVersion(shape: Shape): boolean {
    const brand = brandOf(shape);
    return brand !== undefined && !sameBrand(brand, this.layout.roots.get(this.root));
  }

  private isShared(declaration: TypeDeclaration): boolean {
    const { roots, isRoot } = this.layout;
    return (
      isRoot(declaration) ||
      [...roots.keys()].some(
        (each) =>
          each !== this.root && this.workspace.sources.usedBy(each, isRoot).has(declaration),
      )
    );
  }
}
