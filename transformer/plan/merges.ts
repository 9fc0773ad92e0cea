import type { Merge } from "../ir/definition.js";
import { describeBrand } from "../ir/describe.js";
import {
  brandOf,
  heldBy,
  idOf,
  isContainer,
  membersOf,
  reachable,
  sameBrand,
  type Brand,
  type Container,
  type Shape,
} from "../ir/shapes.js";
import { allWalks } from "./prune.js";
import { alignedChildren, isExactly, mismatch, versionsAmong } from "./relations.js";
import { placeFor, presentFields } from "./targets.js";
import type { Catalog, StepPlan } from "../ir/plan.js";
import type { Refuse } from "./walks.js";

export function mergedLiteral(old: Brand): string {
  const name = describeBrand(old);
  return (
    `a value of ${name} is merged with one that fits the newer version, so it is unknown which ` +
    `to migrate. Write that one as ${name} and say so with "as", or migrate the old value by hand.`
  );
}

function folded(hidden: string): string {
  return (
    `TypeScript folds this value into a smaller type, which hides its ${hidden}. ` +
    `State the type of the whole, with both members, by "as" or on a variable.`
  );
}

function unbranded(old: Brand): string {
  const name = describeBrand(old);
  return (
    `an annotation drops the version of this ${name}, and the step returns that type, so it is ` +
    `unknown whether to migrate. Annotate it with the version, or state the result's with "as".`
  );
}

/** Refuses merges after which the return type misstates the version of a value. */
export function checkMerges(
  merges: readonly Merge[],
  step: StepPlan,
  returns: Shape,
  catalog: Catalog,
  refuse: Refuse,
): void {
  if (merges.length === 0) return;
  const { target } = step;
  const returnedParts = reachable(returns);
  const migrations = [...allWalks(step.walk)].filter((walk) => walk.kind === "model");
  const pathTo = ({ model }: Brand): string =>
    [...reachable(target)].find(
      ([shape, path]) => path !== "" && brandOf(shape)?.model === model,
    )?.[1] ?? "";
  const goalsOf = ({ model, version }: Brand): string[] =>
    migrations
      .filter((walk) => walk.model === model && walk.route[0] === version)
      .map(({ route }) => route.at(-1)!);
  const fits = (literal: Container, model: string, versions: string[]): boolean =>
    versions.some((version) => {
      const shape = catalog.shapeOf({ model, version })!;
      return mismatch(literal, shape, { anyVersion: true, extraFields: true }) === undefined;
    });
  /** The versions that a value with this brand cannot stay short of. */
  const neededFor = ({ model, version }: Brand): string[] => {
    const versions = versionsAmong(heldBy(target), model);
    return versions.includes(version) ? goalsOf({ model, version }) : versions;
  };

  /** A model in `shape` that would have to be migrated. */
  const dueIn = (shape: Shape): Brand | undefined =>
    [...reachable(shape).keys()].map(brandOf).find((each) => each && neededFor(each).length > 0);

  for (const { operand, result, site, returned, passed } of merges) {
    const seen = new Set<string>();
    const compare = (operand: Shape, result: Shape, isRoot: boolean): void => {
      const kept = membersOf(result);
      for (const lost of membersOf(operand)) {
        const pair = `${idOf(lost)} ${idOf(result)} ${isRoot}`;
        if (!isContainer(lost) || kept.includes(lost) || seen.has(pair)) continue;
        seen.add(pair);
        const alike = kept.filter((each): each is Container => each.kind === lost.kind);
        // The checker may keep a type and still give it a new identity.
        const twin = alike.find(
          (each) => sameBrand(each.brand, lost.brand) && isExactly(lost, each),
        );
        const wider = alike.filter(
          (each) => mismatch(lost, each, { anyVersion: false, extraFields: true }) === undefined,
        );
        // In `items[0] ?? other` it drops `other` whatever its type, as `items[0]` cannot be missing.
        const absorbers = twin ? [twin] : wider.length > 0 ? wider : alike;

        if (kept.length === 0) checkDropped(lost);
        const relevant = passed ? absorbers.filter((each) => returnedParts.has(each)) : absorbers;
        if (!twin && !passed) checkHidden(lost, absorbers, isRoot);
        for (const absorber of absorbers) {
          const isClaim = isRoot || !relevant.includes(absorber) || (passed && absorber.brand);
          const old = isClaim ? undefined : misstated(lost, absorber);
          if (old && passed) refuse("version_unknown", pathTo(old), unbranded(old), site);
          else if (old) refuse("merged_literal", pathTo(old), mergedLiteral(old), site);
          else for (const [, from, to] of alignedChildren(lost, absorber)) compare(from, to, false);
        }
      }
    };

    const checkDropped = (lost: Container): void => {
      const brand = dueIn(lost);
      if (!brand) return;
      refuse(
        "version_unknown",
        pathTo(brand),
        `TypeScript forgets these entries when they are spread beside other keys, so the ` +
          `${describeBrand(brand)} in them would not be migrated. State the object's type with "as".`,
        site,
      );
    };

    /** The checker keeps only `{ url }` of `{ url } | { url; price }`. */
    const checkHidden = (lost: Container, absorbers: Container[], isRoot: boolean): void => {
      const objects = absorbers.filter((each) => each.kind === "object");
      if (lost.kind !== "object" || !objects.some(({ fields }) => fields.length > 0)) return;
      const hidden = presentFields(lost).filter(({ key }) => !placeFor(objects, key));
      if (hidden.length === 0) return;

      const isMasked = !isRoot && lost.brand && objects.every(({ brand }) => !brand);
      const brand =
        (isMasked && neededFor(lost.brand).length > 0 ? lost.brand : undefined) ??
        hidden.map(({ shape }) => dueIn(shape)).find(Boolean);
      if (brand)
        return refuse("version_unknown", pathTo(brand), folded(describeBrand(brand)), site);

      if (!objects.some((each) => returnedParts.has(each))) return;
      const places = [...reachable(target).keys()].filter((each) => each.kind === "object");
      const stray = hidden.find(({ key }) => !placeFor(places, key));
      if (stray) refuse("left_behind", "", folded(`field ${JSON.stringify(stray.key)}`), site);
    };
    compare(operand, result, returned);
  }

  /** The old model, if a new value would be migrated as one, or one would pass as a new value. */
  function misstated(lost: Container, absorber: Container): Brand | undefined {
    if (!lost.brand && absorber.brand) {
      return fits(lost, absorber.brand.model, goalsOf(absorber.brand)) ? absorber.brand : undefined;
    }
    if (lost.brand && !absorber.brand) {
      return fits(absorber, lost.brand.model, neededFor(lost.brand)) ? lost.brand : undefined;
    }
    if (sameBrand(lost.brand, absorber.brand)) return undefined;
    return [absorber.brand!, lost.brand!].find((brand) => neededFor(brand).length > 0);
  }
}
