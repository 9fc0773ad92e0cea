import type { FieldLayout, Layout } from "../types/compiled.js";
import type { Candidate } from "./candidates.js";
import { decodes, pathOf, report, type Pass, type Place } from "./pass.js";
import { read, type Fields } from "./values.js";

export interface Shortlist {
  /** The candidates that the value's discriminants leave. */
  readonly named: Candidate[];
  /** Those that are worth entering. */
  readonly viable: Candidate[];
  /** A model of which the value seems to be a version that does not belong here. */
  readonly misplaced: Candidate | undefined;
}

/** Filters candidates by their literal fields and required keys. */
export function narrow(pass: Pass, place: Place, candidates: Candidate[]): Shortlist {
  const named = byDiscriminants(pass, place, candidates);
  const open = named.filter(({ denied }) => !denied);
  const denied = open.some(({ claims }) => claims) ? [] : named.filter(({ denied }) => denied);
  const misplaced =
    denied.find(({ claims }) => claims!.length > 0) ??
    denied.find((each) => isForeign(pass, place, each)) ??
    denied[0];

  // A repair must not turn another release's data into a member that it never was.
  const mayRepair = decodes(pass) && !(misplaced && isForeign(pass, place, misplaced));
  const isRepaired = (field: FieldLayout): boolean =>
    mayRepair &&
    Boolean(field[4]?.fallback ?? (valueOf(pass, place, field) === undefined && field[4]?.default));
  const matching = open.filter((each) => mismatches(pass, place, each).every(isRepaired));
  const complete = matching.filter((each) =>
    fieldsOf(each).every(
      (field) => field[2] || valueOf(pass, place, field) !== undefined || isRepaired(field),
    ),
  );
  // With one candidate left, what is wrong inside it is the best report.
  const last = misplaced ? undefined : [matching, open].find(({ length }) => length === 1);
  return { named, misplaced, viable: complete.length > 0 ? complete : (last ?? []) };
}

/** Where some candidate has the value's constant under a key, drops those that have another. */
function byDiscriminants(pass: Pass, place: Place, candidates: Candidate[]): Candidate[] {
  if (candidates.length < 2) return candidates;
  const { layouts, models } = pass.scope;
  // Two models may use one version field, each with numbers of its own.
  const versionKeys = candidates.flatMap(
    ({ layout }) => models.get(layout.model?.[0] ?? "")?.compiled.versionFields?.flat() ?? [],
  );
  const fields = candidates
    .flatMap((candidate) => literalFields(pass, candidate).map((field) => ({ candidate, field })))
    .filter(({ field }) => !versionKeys.includes(field[0]));
  // A constant says more than an enum, and a key that is expected to go stale says least.
  const stale = fields.flatMap(({ field }) => (field[4]?.fallback ? field[0] : []));
  const rank = ([key, type]: FieldLayout): number =>
    stale.includes(key) ? 2 : Number(layouts[type]!.kind === "union");
  fields.sort((a, b) => rank(a.field) - rank(b.field));

  let left = candidates;
  for (const { candidate, field } of fields) {
    const value = valueOf(pass, place, field);
    if (!left.includes(candidate) || !layouts[field[1]]!.is(value, 0)) continue;
    left = left.filter((each) => mismatches(pass, place, each).every(([key]) => key !== field[0]));
  }
  return left;
}

/** Whether the value declares a version that some release wrote, as opposed to a damaged one. */
export function isForeign(pass: Pass, place: Place, { layout, claims }: Candidate): boolean {
  if (claims!.length > 0) return true;
  const reason = pass.scope.models.get(layout.model![0])!.detector!.reasonFor(place.value);
  return reason === "newer" || reason === "older";
}

export function reportMisplaced(pass: Pass, place: Place, misplaced: Candidate): void {
  const [name] = misplaced.layout.model!;
  const claims = misplaced.claims!;
  const isFirstForeign = isForeign(pass, place, misplaced) && pass.foreignValues++ === 0;
  if (claims.length === 0 && pass.purpose === "input" && (isFirstForeign || !pass.unknownVersion)) {
    const { detector } = pass.scope.models.get(name)!;
    pass.unknownVersion = () => detector!.unknownVersion(place.value, pass.run, pathOf(place.at));
  }
  const received = claims.length > 0 ? `${name} ${claims.join(" or ")}` : "another version";
  report(pass, place, place.layout.expected, received);
}

/** Reports a value that no candidate fits: by its discriminant, if they all refuse the same one. */
export function reportNoMember(pass: Pass, place: Place, candidates: Candidate[]): void {
  const wrong = candidates.map((each) => mismatches(pass, place, each));
  const discriminant = wrong[0]?.find(([key]) =>
    wrong.every((fields) => fields.some((field) => field[0] === key)),
  );
  if (!discriminant) return report(pass, place, place.layout.expected);

  const [key] = discriminant;
  const types = wrong.map((fields) => fields.find((field) => field[0] === key)![1]);
  const expected = new Set(types.map((id) => pass.scope.layouts[id]!.expected));
  const value = valueOf(pass, place, discriminant);
  report(pass, { at: { key, parent: place.at }, value }, [...expected].join(" | "));
}

function mismatches(pass: Pass, place: Place, candidate: Candidate): FieldLayout[] {
  return literalFields(pass, candidate).filter((field) => {
    const value = valueOf(pass, place, field);
    return !(value === undefined && field[2]) && !pass.scope.layouts[field[1]]!.is(value, 0);
  });
}

function literalFields({ scope: { layouts } }: Pass, candidate: Candidate): FieldLayout[] {
  const isLiteral = (type: Layout): boolean =>
    type.kind === "union"
      ? type.members.every((id) => isLiteral(layouts[id]!))
      : type.kind === "literal";
  return fieldsOf(candidate).filter((field) => isLiteral(layouts[field[1]]!));
}

function fieldsOf({ layout }: Candidate): readonly FieldLayout[] {
  return layout.kind === "object" ? layout.fields : [];
}

function valueOf(pass: Pass, place: Place, [key, , , alias]: FieldLayout): unknown {
  const found = read(place.value as Fields, key);
  const isAliased = found === undefined && alias !== undefined && decodes(pass);
  return isAliased ? read(place.value as Fields, alias) : found;
}
