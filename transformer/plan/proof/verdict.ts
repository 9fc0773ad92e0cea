/** Decides which version of a model one value in a step's result is. See docs/nested-models.md. */
import { couldBe } from "../../ir/compatibility.js";
import type { Catalog } from "../../ir/plan.js";
import {
  brandOf,
  childrenOf,
  distinctBrands,
  heldBy,
  membersOf,
  sameBrand,
  type Brand,
  type Container,
  type Origin,
  type Shape,
} from "../../ir/shapes.js";

/** One place in a step's result. */
export interface Position {
  readonly path: string;
  /** What the new version wants there. */
  readonly target: Shape;
  /** What the checker says is there. It decides only what is not proven. */
  readonly typed: Shape;
  /** Inside a child that is old by its shape alone: the version that the child is to become. */
  readonly later?: Shape | undefined;
}

export interface Verdict {
  /** The version to treat it as. `undefined` leaves it as what the target wants. */
  readonly brand: Brand | undefined;
  readonly isStated?: boolean;
  /** Set if nothing proves it: the older version that it could be, beside the wanted one. */
  readonly unproven?: Brand;
  /** A version that the code states for it, although it is known to be `brand`. */
  readonly miscast?: Brand;
}

const NEW: Verdict = { brand: undefined };

export function brandsIn(shapes: Iterable<Shape>): Brand[] {
  return distinct([...shapes].flatMap((shape) => brandOf(shape) ?? []));
}

function distinct(brands: readonly Brand[]): Brand[] {
  return distinctBrands(brands).map(({ model, version }) => ({ model, version }));
}

export function includes(brands: readonly Brand[], brand: Brand | undefined): boolean {
  return brands.some((each) => sameBrand(each, brand));
}

/** The version that is carried, stated or returned by a migrator, if there is one. */
export function declaredVersion(
  value: Container,
  { target }: Position,
  catalog: Catalog,
): Verdict | undefined {
  const wanted = brandsIn(membersOf(target));
  const isWantedModel = (brand: Brand): boolean =>
    wanted.some(({ model }) => model === brand.model);
  const own = value.brand && isWantedModel(value.brand) ? value.brand : undefined;
  const { origin } = value;
  if (!origin) return own && { brand: own };

  let stated = origin.stated.filter((brand) => isWantedModel(brand) && catalog.shapeOf(brand));
  const other = stated.find((brand) => brand.model === own?.model && !sameBrand(brand, own));
  if (own && (origin.kind === "carried" || origin.kind === "migrated")) {
    return { brand: own, miscast: origin.madeByStep ? undefined : other };
  }
  if (stated.length > 1) stated = stated.filter((brand) => couldBe(value, catalog.shapeOf(brand)!));
  const [only, another] = stated;
  // An edited value is no longer known to be the version that it came as.
  if (only && !another && (!other || origin.kind === "built")) {
    const isUsable = !origin.madeByStep || couldBe(value, catalog.shapeOf(only)!);
    if (isUsable) return { brand: only, isStated: true };
  }
  // With no other version at hand, the type is the only thing that unseen code can have meant.
  const hasOthers = origin.madeFrom.some(
    (brand) => brand.model === own?.model && !(sameBrand(brand, own) && includes(wanted, own)),
  );
  // Inference cannot give an old value the brand of a new one, so that came from a stated value.
  const isTraced = includes(origin.madeFrom, own) && (origin.isPassedOn || includes(wanted, own));
  return own && origin.kind === "unseen" && (!hasOthers || isTraced) && !other
    ? { brand: own, isStated: true }
    : undefined;
}

/** The verdict on a value with no declared version, which shares its place with `neighbours`. */
export function inferVersion(
  value: Container,
  neighbours: readonly Brand[],
  position: Position,
  catalog: Catalog,
): Verdict {
  const { origin } = value;
  const wanted = brandsIn(membersOf(position.target));
  const isOther = (brand: Brand): boolean =>
    wanted.some(({ model }) => model === brand.model) &&
    !includes(wanted, brand) &&
    Boolean(catalog.shapeOf(brand));
  const sources = distinct(origin?.madeFrom ?? []);
  const fits = (brand: Brand): boolean => couldBe(value, catalog.shapeOf(brand)!);

  const [implied, another] = (origin?.implied ?? []).filter(
    (brand) => (isOther(brand) || includes(wanted, brand)) && fits(brand),
  );
  const isClean = !sources.some(isOther) && origin?.stated.length === 0;
  if (implied && !another && isClean && neighbours.every((brand) => sameBrand(brand, implied))) {
    return { brand: implied, isStated: true };
  }

  const typed = typedVersion(value, position.typed, isOther, fits);
  const later = position.later ? brandsIn(heldBy(position.later)) : [];
  const candidates = distinct([
    ...sources,
    ...neighbours,
    ...(origin?.stated ?? []),
    ...(typed ? [typed] : []),
    ...later.filter(({ model }) => sources.some((brand) => brand.model === model)),
  ]).filter(isOther);
  const [first] = candidates;
  if (!first) return NEW;
  if (isEmptyCollection(value) && neighbours.length === 1) return { brand: neighbours[0] };

  const fitting = candidates.filter(fits);
  const fitsWanted = couldBe(value, position.target);
  const byShape =
    fitting.length === 0 ? NEW : fitsWanted || fitting[1] ? undefined : { brand: fitting[0] };
  // A value that fits no version is new only if all of it is in sight, and none of it is old.
  const mayBeOld = origin?.kind === "unseen" || origin?.spreadFrom.some(isOther);
  const isTold = byShape && !origin?.madeByStep && (fitsWanted || byShape.brand || !mayBeOld);
  // The shape of an unseen value is only its type, which a cast may have contradicted.
  if (isTold && (origin?.kind !== "unseen" || sameBrand(byShape.brand, typed))) return byShape;
  return { brand: typed, unproven: fitting[0] ?? first };
}

/** The other version that the checker takes the value for. */
function typedVersion(
  value: Container,
  typed: Shape,
  isOther: (brand: Brand) => boolean,
  fits: (brand: Brand) => boolean,
): Brand | undefined {
  const members = membersOf(typed).filter(({ kind }) => kind === value.kind);
  const isOld = (member: Shape): boolean => brandsIn([member]).some(isOther);
  const hasNew = members.some((member) => !isOld(member) && couldBe(value, member));
  const own = [...(value.origin?.spreadFrom ?? []), ...brandsIn([value])];
  return brandsIn(members.filter(isOld)).find(
    (brand) => fits(brand) && (!hasNew || includes(own, brand)),
  );
}

/** `[]` holds nothing that could be misread, so it takes the version of what it stands in for. */
function isEmptyCollection(value: Container): boolean {
  const isEmpty = childrenOf(value).every(([, child]) => membersOf(child).length === 0);
  return isEmpty && isLiteral(value.origin) && value.kind !== "object";
}

export function isLiteral(origin: Origin | undefined): boolean {
  return origin?.kind === "built" && !origin.isInput && origin.spreadFrom.length === 0;
}
