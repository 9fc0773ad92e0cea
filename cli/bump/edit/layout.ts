import { describeBrand } from "../../../transformer/ir/describe.js";
import { brandOf, membersOf, sameBrand, type Brand } from "../../../transformer/ir/shapes.js";
import type { Bump, ListedVersion } from "../plan/bumps.js";
import { LayoutError } from "../source/errors.js";
import { findListEntries } from "../source/model-lists.js";
import type { Reference, Sources, TypeDeclaration } from "../../shared/sources.js";

/** Where a project declares and lists its versions. */
export class Layout {
  readonly entries: readonly Reference[];
  /** Each version's own declaration. */
  readonly roots = new Map<TypeDeclaration, ListedVersion>();

  constructor(
    private readonly sources: Sources,
    versions: readonly ListedVersion[],
    readonly bumps: readonly Bump[] = [],
  ) {
    this.entries = findListEntries(sources);
    for (const { declaration, node } of this.entries) {
      const version =
        declaration &&
        !node.typeArguments &&
        versions.find((each) => this.isWhole(declaration, each));
      if (version) this.roots.set(sources.resolve(declaration), version);
    }
  }

  readonly isRoot = (declaration: TypeDeclaration): boolean => this.roots.has(declaration);

  rootOf(brand: Brand): TypeDeclaration {
    const [root] = [...this.roots].find(([, version]) => sameBrand(version, brand)) ?? [];
    if (root) return root;
    throw new LayoutError(
      `${describeBrand(brand)} is not listed by the name of one interface or type alias of this project.`,
    );
  }

  /** False if all that leads from the parent to the child is a `Latest<…>`. */
  namesChild(parent: Brand, child: Brand): boolean {
    const root = [...this.roots].find(([, version]) => sameBrand(version, parent))?.[0];
    if (!root) return true;
    const isOtherModel = (each: TypeDeclaration): boolean =>
      this.isRoot(each) && this.roots.get(each)!.model !== parent.model;
    const used = [root, ...this.sources.usedBy(root, isOtherModel)];
    if (used.some((each) => !this.sources.isLatest(each) && this.hasBrand(each, child)))
      return true;
    return !used.some((each) =>
      this.sources.referencesIn(each).some(({ node }) => this.sources.isLatest(node)),
    );
  }

  bumpOf(brand: Brand | undefined): Bump | undefined {
    return this.bumps.find(({ old }) => sameBrand(old, brand));
  }

  /** A root and the other declarations that carry its brand, such as the members of a union. */
  partsOf(root: TypeDeclaration): TypeDeclaration[] {
    const version = this.roots.get(root);
    const parts = [...this.sources.usedBy(root, this.isRoot)].filter(
      (each) => !this.isRoot(this.sources.resolve(each)) && this.hasBrand(each, version),
    );
    return [root, ...parts];
  }

  private hasBrand(declaration: TypeDeclaration, brand: Brand | undefined): boolean {
    const members = membersOf(this.sources.shapeOf(declaration));
    return members.length > 0 && members.every((member) => sameBrand(brandOf(member), brand));
  }

  private isWhole(declaration: TypeDeclaration, version: ListedVersion): boolean {
    const { length } = membersOf(this.sources.shapeOf(declaration));
    return this.hasBrand(declaration, version) && length === membersOf(version.shape).length;
  }
}
