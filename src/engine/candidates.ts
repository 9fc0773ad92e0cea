import type { Hop, Layout } from "../types/compiled.js";
import { hasKind } from "./containers.js";
import type { Pass, Place } from "./pass.js";

/** A container that a value may be. */
export interface Candidate {
  readonly layout: Layout;
  /** For an older version of a wanted model, the steps that bring it to that version. */
  readonly hops?: readonly Hop[];
  /** The versions of this model that the value declares: none, if it is one that the model lacks. */
  readonly claims?: readonly string[] | undefined;
  /** Set where the value says that it is neither this version nor an older one. */
  readonly denied?: boolean;
}

/**
 * The members that are of the value's kind, with a model replaced by the older version that the
 * value declares.
 */
export function candidatesFor(pass: Pass, place: Place, members: Layout[]): Candidate[] {
  // The root's version is chosen before the pass starts.
  const detects = (pass.purpose === "input" || pass.purpose === "validate") && place.at;
  return members
    .flatMap((layout): Candidate | Candidate[] =>
      detects && layout.model ? versionsFor(pass, place, layout, members) : { layout },
    )
    .filter(({ layout }) => hasKind(layout, place.value));
}

function versionsFor(pass: Pass, place: Place, layout: Layout, members: Layout[]): Candidate[] {
  const { layouts, models } = pass.scope;
  const [name, wanted] = layout.model!;
  const model = models.get(name)!;
  const claims = model.detector?.declaredVersions(place.value);
  if (!claims || claims.includes(wanted)) return [{ layout, claims }];

  const [claim = "", ambiguous] = claims;
  const siblings = members.filter((member) => member.model?.[0] === name);
  const nearest = model.versions
    .slice(model.versions.indexOf(claim))
    .map((version) => siblings.find((sibling) => sibling.model![1] === version))
    .find(Boolean);
  if (!claim || ambiguous || !nearest || pass.purpose !== "input") {
    return [{ layout, claims, denied: true }];
  }
  if (nearest !== layout) return [];

  const older = layouts[model.version(claim, pass.run).layout]!;
  const { hops } = model.route(claim, wanted, pass.run);
  const olders = older.kind === "union" ? older.members.map((id) => layouts[id]!) : [older];
  return olders.map((layout) => ({ layout, hops, claims }));
}
