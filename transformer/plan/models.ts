import compare from "semver/functions/compare";
import parse from "semver/functions/parse";
import type { ListedType } from "../ir/definition.js";
import { describeBrand } from "../ir/describe.js";
import { diagnostic, type Diagnostic } from "../ir/diagnostics.js";
import {
  brandOf,
  membersOf,
  reachable,
  segmentOf,
  unionOf,
  type ObjectShape,
  type Shape,
  type UnsupportedShape,
} from "../ir/shapes.js";
import { distinguishingTest } from "./distinguish.js";
import { isExactly } from "./relations.js";
import type { Catalog, ModelVersions, VersionPlan } from "../ir/plan.js";

type Report = (diagnostic: Diagnostic) => void;

/** Sorts the listed types into models and versions. */
export function groupModels(types: readonly ListedType[], report: Report): ModelVersions[] {
  const models = new Map<string, Map<string, ListedType[]>>();
  for (const type of types) {
    const { model, version } = type.brand;
    const parsed = parse(version);
    if (!parsed || `${parsed.major}.${parsed.minor}.${parsed.patch}` !== version) {
      const problem = `the version ${JSON.stringify(version)} is not MAJOR.MINOR.PATCH.`;
      report(diagnostic("bad_version", type.site, model, "", `${problem} Write it as "1.0.0".`));
      continue;
    }
    const versions = models.get(model) ?? new Map<string, ListedType[]>();
    models.set(model, versions);
    const peers = versions.get(version) ?? [];
    if (peers.some((peer) => peer.shape === type.shape)) continue;
    const conflicting = peers.find((peer) => !formOneUnion(peer, type));
    if (conflicting) report(duplicate(conflicting, type));
    else versions.set(version, [...peers, type]);
  }

  return [...models.keys()].sort().map((name) => ({
    name,
    versions: [...models.get(name)!]
      .sort(([a], [b]) => compare(a, b))
      .map(([version, parts]): VersionPlan => {
        const { site, description, ref } = parts[0]!;
        return { version, shape: unionOf(parts.map(({ shape }) => shape)), site, description, ref };
      }),
  }));
}

function formOneUnion(a: ListedType, b: ListedType): boolean {
  const catalog = { absentKeys: () => [] };
  return (
    a.unitedBy !== undefined &&
    a.unitedBy === b.unitedBy &&
    membersOf(a.shape).every((one) =>
      membersOf(b.shape).every((b) => distinguishingTest(one, b, catalog)),
    )
  );
}

function duplicate(first: ListedType, second: ListedType): Diagnostic {
  return diagnostic(
    "duplicate_version",
    second.site,
    describeBrand(second.brand),
    "",
    `both ${first.name} and ${second.name} have this name and version. Give one another ` +
      `version or, if they are members of one model, brand their union: (A | B) & Version<…>.`,
  );
}

/** Reports what a version holds that cannot be validated or migrated. */
export function checkVersion(
  model: string,
  { version, shape: root, site }: VersionPlan,
  catalog: Catalog,
  report: Report,
): void {
  const own = new Set<Shape>([root, ...membersOf(root)]);
  const isChild = (shape: Shape): boolean => !own.has(shape) && brandOf(shape) !== undefined;
  const subject = describeBrand({ model, version });

  for (const [shape, path] of reachable(root, (shape) => !isChild(shape))) {
    const refuse = (code: Diagnostic["code"], problem: string, at = path): void =>
      report(diagnostic(code, site, subject, at, problem));
    const brand = brandOf(shape);

    if (shape.kind === "unsupported") refuse(...explain(shape));
    else if (brand && isChild(shape)) {
      const listed = catalog.shapeOf(brand);
      const name = describeBrand(brand);
      if (!listed) {
        refuse("unlisted_model", `${name} is not among this migrator's models. Add it to them.`);
      } else if (!isExactly(shape, listed)) {
        const problem = `this type has the brand of ${name}, but other fields than the listed one.`;
        refuse("duplicate_version", `${problem} Use that type, or build on its Fields<…>.`);
      }
    } else if (shape.kind === "object") {
      const field = clashingAlias(shape);
      if (field === undefined) continue;
      const problem = "an @alias must be one key that no other field has as its name or alias.";
      refuse("bad_alias", `${problem} Choose another.`, path + segmentOf(field));
    }
  }
}

function clashingAlias({ fields }: ObjectShape): string | undefined {
  return fields.find(
    (field) =>
      field.alias !== undefined &&
      (field.alias === "" ||
        field.alias.includes("\n") ||
        fields.some(
          (other) => other.key === field.alias || (other !== field && other.alias === field.alias),
        )),
  )?.key;
}

function explain({ reason, text }: UnsupportedShape): [Diagnostic["code"], string] {
  switch (reason) {
    case "not_data":
      return ["not_data", `${text} is not data that can be stored. Remove it, or store its parts.`];
    case "class":
      return [
        "not_data",
        `${text} is not data that can be stored. Store its parts or, to carry it as it is, write Opaque<${text}>.`,
      ];
    case "open_type":
      return ["open_type", `${text} is not a concrete type. Name the type that is stored here.`];
    case "endless":
      return ["open_type", `${text} expands without end. Give it the same arguments each time.`];
    case "unresolved":
      return ["not_a_model", `the type ${text} cannot be resolved. Check its name and its import.`];
    case "bad_tag":
      return ["bad_tag", `${text}. Correct or remove the tag.`];
  }
}
