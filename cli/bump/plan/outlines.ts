import { findEquivalence } from "../../../transformer/history/compare/equivalence.js";
import { compareRepairs } from "../../../transformer/history/compare/repairs.js";
import { describeBrand } from "../../../transformer/ir/describe.js";
import { mapChildren } from "../../../transformer/ir/map-children.js";
import {
  brandOf,
  isContainer,
  membersOf,
  reachable,
  sameBrand,
  unionOf,
  type Brand,
  type Field,
  type Member,
  type ObjectShape,
  type Shape,
} from "../../../transformer/ir/shapes.js";

export interface VersionShape extends Brand {
  readonly shape: Shape;
}

/**
 * Compares shapes with each nested model reduced to a stub that holds only its name and version.
 * An edit to a child then counts as a change to the child alone.
 */
export class Outlines {
  private readonly versions: readonly VersionShape[];
  private readonly stubs = new Map<string, ObjectShape>();
  private readonly outlines = new Map<Member, Member>();

  /** `versions` may hold several shapes of one version, such as the locked and the edited one. */
  constructor(versions: readonly VersionShape[]) {
    this.versions = [...versions, ...copiesIn(versions)];
  }

  /** A type's members, with a stub for each whole version in it that is not in `except`. */
  membersOf(shape: Shape, except: readonly (Brand | undefined)[] = []): Member[] {
    const members = membersOf(shape);
    const stubbed = members.map((member) => {
      const brand = brandOf(member);
      if (!brand || except.some((each) => sameBrand(each, brand))) return member;
      const isWhole = this.versions
        .filter((each) => sameBrand(each, brand))
        .map((each) => membersOf(each.shape))
        .some((own) => own.includes(member) && own.every((each) => members.includes(each)));
      return isWhole ? this.stubOf(brand) : member;
    });
    return [...new Set(stubbed)];
  }

  isStub(member: Member): boolean {
    const brand = brandOf(member);
    return brand !== undefined && this.stubs.get(describeBrand(brand)) === member;
  }

  outlineOf(shape: Shape): Shape {
    return unionOf(this.membersOf(shape).map((member) => this.outlineMember(member)));
  }

  same(a: Shape, b: Shape): boolean {
    const [left, right] = [this.outlineOf(a), this.outlineOf(b)];
    if (left === right) return true;
    const equivalence = findEquivalence([left, right]);
    return equivalence.keyOf(left) === equivalence.keyOf(right);
  }

  sameField(a: Field, b: Field | undefined): boolean {
    return (
      a.optional === b?.optional &&
      a.alias === b.alias &&
      compareRepairs(a, b).length === 0 &&
      this.same(a.shape, b.shape)
    );
  }

  /** The versions that a shape is or holds, without those inside its nested models. */
  versionsIn(shape: Shape): Brand[] {
    return [...reachable(this.outlineOf(shape)).keys()].flatMap((each) => brandOf(each) ?? []);
  }

  private stubOf(brand: Brand): ObjectShape {
    const key = describeBrand(brand);
    const empty = { name: undefined, description: undefined, tags: [], fields: [], indexes: [] };
    if (!this.stubs.has(key)) this.stubs.set(key, { kind: "object", brand, ...empty });
    return this.stubs.get(key)!;
  }

  private outlineMember(member: Member): Member {
    if (!isContainer(member) || this.isStub(member)) return member;
    if (!this.outlines.has(member)) {
      // Registered before its contents, which may lead back to it.
      const copy = { ...member };
      this.outlines.set(member, copy);
      Object.assign(
        copy,
        mapChildren(member, (child) => this.outlineOf(child)),
      );
    }
    return this.outlines.get(member)!;
  }
}

/** Nested types that are a version under another spelling, such as `Readonly<Address>`. */
function copiesIn(versions: readonly VersionShape[]): VersionShape[] {
  const listed = new Set<Shape>(versions.flatMap(({ shape }) => membersOf(shape)));
  const nested = reachable(unionOf(versions.map(({ shape }) => shape))).keys();
  return [...nested].flatMap((shape) => {
    const brand = brandOf(shape);
    if (!brand || listed.has(shape)) return [];
    const own = versions.filter((each) => sameBrand(each, brand)).map((each) => each.shape);
    const equivalence = findEquivalence([shape, ...own]);
    return own.some((each) => equivalence.keyOf(each) === equivalence.keyOf(shape))
      ? { ...brand, shape }
      : [];
  });
}

/** A copy of a version's shape, which `Outlines` looks into instead of reducing it to a stub. */
export function contentsOf(version: Shape): Shape {
  return unionOf(membersOf(version).map((member) => ({ ...member })));
}
