/** The words of the diagnostics about versions. Each piece of advice must be safe to follow. */
import { describeBrand } from "../../ir/describe.js";
import { sameBrand, type Brand, type Origin } from "../../ir/shapes.js";

export interface Versions {
  readonly old: Brand;
  readonly wanted: Brand;
  /** The name of a version's type. */
  readonly nameOf: (brand: Brand) => string;
}

function byHand({ old, wanted }: Versions, value = "old"): string {
  const model = /^[A-Za-z_$][\w$]*$/.test(old.model)
    ? `.${old.model}`
    : `[${JSON.stringify(old.model)}]`;
  return `models${model}.migrate(${value}, { from: "${old.version}", to: "${wanted.version}" })`;
}

function migrateFirst(versions: Versions): string {
  return `take the step's third argument, models, and write { ...${byHand(versions)}, yourChanges }`;
}

function subjectOf(origin: Origin | undefined, old: Brand): string {
  if (!origin) return "a value of the input that has no version";
  const source = origin.madeFrom.find((brand) => sameBrand(brand, old));
  const place = source?.place === "" ? " that the step was given" : ` at ${source?.place}`;
  const from =
    source &&
    (source.place === undefined ? describeBrand(old) : `the ${describeBrand(old)}${place}`);
  const code = origin.text === "the step" ? origin.text : `\`${origin.text}\``;
  if (origin.kind === "unseen") {
    return `this comes through ${code}, which instar cannot follow${from ? `, from ${from}` : ""}. It`;
  }
  if (origin.isInput || origin.isEdited)
    return `${code} edits ${from ?? describeBrand(old)} in place. It`;
  return from
    ? `${code} is made from ${from}. It`
    : `${code} shares its place with ${describeBrand(old)}. It`;
}

/** `takenAs` is the version that a build without `strict` goes on with. */
export function unproven(
  origin: Origin | undefined,
  versions: Versions,
  fitsOld: boolean,
  takenAs?: Brand,
): string {
  const { old, wanted, nameOf } = versions;
  const [oldName, newName] = [nameOf(old), nameOf(wanted)];
  const cast = (name: string): string =>
    origin?.kind === "built" && !origin.isInput && !origin.isEdited
      ? `add "as ${name}" to it`
      : `return a copy, { ...value, yourChanges } as ${name}`;
  const advice =
    origin?.kind === "unseen"
      ? `Pass the old value on with plain code, such as a spread. If that code always gives one ` +
        `version, say which: put "as ${oldName}" or "as ${newName}" on the ${old.model} itself.`
      : (fitsOld
          ? `If it is still ${old.version}, ${cast(oldName)}, and instar will migrate it. `
          : "") +
        `If you have done all that ${old.model}'s own steps do, ${cast(newName)}. ` +
        `To run those steps and then edit, ${migrateFirst(versions)}.`;
  const choice =
    "That depends on the data, so no cast is true. Choose one whole value: old ?? fallback.";
  const fallback = takenAs ? ` Until then it is taken for ${takenAs.version}.` : "";
  return `${subjectOf(origin, old)} could be ${old.version} or ${wanted.version}. ${origin?.isMixed ? choice : advice}${fallback}`;
}

/** Here the enclosing child is still old, so `wanted` is the old version and `old` a later one. */
export function insideOld(origin: Origin | undefined, { wanted, nameOf }: Versions): string {
  return (
    `${subjectOf(origin, wanted)} is inside a child that instar has yet to migrate, so it must still be ` +
    `${wanted.version}. If it is, add "as ${nameOf(wanted)}" to it. If you have converted it, remove ` +
    `that conversion: ${wanted.model}'s own step will run on it.`
  );
}

export function mergedLiteral(
  origin: Origin | undefined,
  { old, wanted, nameOf }: Versions,
): string {
  return (
    `${subjectOf(origin, old)} could be ${old.version} or ${wanted.version}. Add "as ${nameOf(old)}" ` +
    `to it, and instar will migrate it, or "as ${nameOf(wanted)}", and instar will leave it.`
  );
}

export function halfMigrated(origin: Origin | undefined, versions: Versions): string {
  const { old, wanted } = versions;
  return (
    `${subjectOf(origin, old)} is neither ${old.version} nor ${wanted.version}. Pass the old value ` +
    `on as it is and make the change in ${old.model}'s own step, or ${migrateFirst(versions)}.`
  );
}

export function calledByHand(origin: Origin, versions: Versions): string {
  return (
    `\`${origin.text}\` comes from a step that was called by hand, so it lacks what instar does ` +
    `after a step. Pass the old value on as it is, or write ${byHand(versions)}.`
  );
}

export function miscast(actual: Brand, stated: Brand, nameOf: Versions["nameOf"]): string {
  return (
    `the code calls this ${nameOf(stated)}, but it is an unchanged ${describeBrand(actual)}, ` +
    `and instar treats it as one. Remove the cast or the annotation.`
  );
}

export function wrongFrom(actual: Brand, from: Brand, isMixed: boolean): string {
  if (isMixed) {
    return (
      `the value may be ${describeBrand(actual)} as well as ${from.version}. Keep the two apart: ` +
      "put what you migrate in a new collection, and not back in the old one."
    );
  }
  return `the value is ${describeBrand(actual)}, not ${from.version}. Write from: "${actual.version}".`;
}

export function untyped(origin: Origin, old: Brand): string {
  return (
    `this comes through \`${origin.text}\`, which instar cannot follow, and it may hold ` +
    `${describeBrand(old)}. Pass the old value on with plain code, such as a spread.`
  );
}

export function lostField(key: string): string {
  const name = /^[A-Za-z_$][\w$]*$/.test(key) ? key : `${JSON.stringify(key)}: _`;
  return (
    `both versions have this field, but this result leaves it out. Spread the old value into the ` +
    `result or, to drop it on purpose, name it in a pattern: ({ ${name}, ...rest }) => ….`
  );
}
