import type { FieldLayout, Hop, Layout, ObjectLayout } from "../types/compiled.js";
import { hasKind } from "./containers.js";
import { decodes, pathOf, report, type Pass, type Place } from "./pass.js";
import { read, type Fields } from "./values.js";

/** A container that a value may be. */
export interface Candidate {
  readonly layout: Layout;
  /** For an older version of a wanted model, the steps that bring it to that version. */
  readonly hops?: readonly Hop[];
  /** Set where the value says that it is neither this version nor an older one. */
  readonly denied?: "other" | "undeclared";
}

/** The members of a type, with a model replaced by the older version that the value declares. */
export function candidatesFor(pass: Pass, place: Place, members: Layout[]): Candidate[] {
  const { layouts, models } = pass.scope;
  // The root's version is chosen before the pass starts.
  if (pass.purpose !== "input" || !place.at) return members.map((layout) => ({ layout }));

  return members.flatMap((layout): Candidate | Candidate[] => {
    if (!layout.model) return { layout };
    const [name, wanted] = layout.model;
    const model = models.get(name)!;
    const claims = model.detector?.declaredVersions(place.value);
    if (!claims || claims.includes(wanted)) return { layout };

    const [claim = "", ambiguous] = claims;
    const siblings = members.filter((member) => member.model?.[0] === name);
    const nearest = model.versions
      .slice(model.versions.indexOf(claim))
      .map((version) => siblings.find((sibling) => sibling.model![1] === version))
      .find(Boolean);
    if (!claim || ambiguous || !nearest) return { layout, denied: claim ? "other" : "undeclared" };
    if (nearest !== layout) return [];

    const older = layouts[model.version(claim, pass.run).layout]!;
    const { hops } = model.route(claim, wanted, pass.run);
    return older.kind === "union"
      ? older.members.map((id) => ({ layout: layouts[id]!, hops }))
      : { layout: older, hops };
  });
}

/** Filters candidates by kind, literal fields and required keys. If none is left, reports why. */
export function narrow(pass: Pass, place: Place, all: Candidate[]): Candidate[] {
  const value = place.value as Fields;
  const valueOf = ([key, , , alias]: FieldLayout): unknown => {
    const found = read(value, key);
    return found === undefined && alias !== undefined && decodes(pass) ? read(value, alias) : found;
  };
  const typeOf = (field: FieldLayout): Layout => pass.scope.layouts[field[1]]!;
  const isLiteral = (type: Layout): boolean =>
    type.kind === "union"
      ? type.members.every((id) => isLiteral(pass.scope.layouts[id]!))
      : type.kind === "literal";
  const fieldsOf = ({ layout }: Candidate): ObjectLayout["fields"] =>
    layout.kind === "object" ? layout.fields : [];
  const mismatches = (candidate: Candidate): FieldLayout[] =>
    fieldsOf(candidate).filter((field) => {
      const found = valueOf(field);
      const type = typeOf(field);
      return isLiteral(type) && !(found === undefined && field[2]) && !type.is(found, 0);
    });

  const ofKind = all.filter(({ layout }) => hasKind(layout, value));
  const open = ofKind.filter(({ denied }) => !denied);
  const matching = open.filter((candidate) => mismatches(candidate).length === 0);
  const complete = matching.filter((candidate) =>
    fieldsOf(candidate).every((field) => field[2] || valueOf(field) !== undefined),
  );
  if (complete.length > 0) return complete;

  const undeclared = ofKind.find(({ denied }) => denied === "undeclared");
  if (undeclared && matching.length === 0) {
    const { detector } = pass.scope.models.get(undeclared.layout.model![0])!;
    pass.unknownVersion ??= () => detector!.unknownVersion(pass.run, pathOf(place.at));
  }
  // With one candidate left, what is wrong inside it is the best report.
  const last = [matching, open].find(({ length }) => length === 1);
  if (last) return last;

  const wrong = open.map(mismatches);
  const discriminant = wrong[0]?.find(([key]) =>
    wrong.every((fields) => fields.some((field) => field[0] === key)),
  );
  if (discriminant) {
    const [key] = discriminant;
    const types = wrong.map((fields) => typeOf(fields.find((field) => field[0] === key)!).expected);
    const at = { key, parent: place.at };
    report(pass, { at, value: valueOf(discriminant) }, [...new Set(types)].join(" | "));
  } else {
    const denied = ofKind.length > open.length;
    report(pass, place, place.layout.expected, denied ? "another version" : undefined);
  }
  return [];
}
