import { describeBrand } from "../../transformer/ir/describe.js";
import {
  brandOf,
  heldBy,
  isContainer,
  sameBrand,
  type Brand,
  type Member,
  type Shape,
} from "../../transformer/ir/shapes.js";
import type { BumpPlan } from "./edit/index.js";
import { versionedNames } from "./edit/type-names.js";
import type { Bump } from "./plan/bumps.js";
import { contentsOf } from "./plan/outlines.js";
import { DEFAULT_STYLE, isIdentifier, printLiteral } from "./source/style.js";
import type { StepDraft } from "./steps/draft.js";
import { printMember, type PrintContext } from "./types/print.js";

const CONTEXT: PrintContext = { style: DEFAULT_STYLE, instar: (name) => name };

/** The bump as code and comments, written from the shapes alone, for the user to put in place. */
export function codeToPaste(
  { versions, bumps, outlines, migrators }: BumpPlan,
  steps: ReadonlyMap<Bump, StepDraft>,
): string {
  const isBumped = (brand: Brand): boolean => bumps.some(({ old }) => sameBrand(old, brand));
  const listed = migrators.flatMap(({ plan }) => plan.definition.types);
  function nameOf(brand: Brand): string {
    const own = listed.filter((each) => sameBrand(each.brand, brand));
    const name = own[0]!.unitedBy ?? own[0]!.name;
    if (!isBumped(brand) && isIdentifier(name)) return name;
    const [frozen = ""] = versionedNames(brand.model.replace(/[^\w$]|^\d/g, "_"), brand.version);
    return listed.some((each) => (each.unitedBy ?? each.name) === frozen)
      ? `Released${frozen}`
      : frozen;
  }

  const parts = new Map<Member, string>();
  const print = (shape: Shape): string =>
    outlines
      .membersOf(shape)
      .map((member) => {
        if (outlines.isStub(member)) return nameOf(brandOf(member)!);
        const outline = outlines.outlineOf(member);
        if (!isContainer(member) || !heldBy(outline).has(outline))
          return printMember(member, print, CONTEXT);
        if (!parts.has(member)) parts.set(member, `ReleasedPart${parts.size + 1}`);
        return parts.get(member)!;
      })
      .join(" | ") || "never";

  const declarations = versions
    .filter(
      (each) =>
        isBumped(each) ||
        each.isEdited ||
        (!each.isLatest && outlines.versionsIn(contentsOf(each.released)).some(isBumped)),
    )
    .map((each) => {
      const what = isBumped(each)
        ? "Add this, and list it among the models"
        : "Replace its declaration with this";
      return `// ${describeBrand(each)} as it was released. ${what}.\ntype ${nameOf(each)} = ${print(contentsOf(each.released))};`;
    });
  for (const [member, name] of parts)
    declarations.push(`type ${name} = ${printMember(member, print, CONTEXT)};`);

  const additions = bumps.map((bump) => {
    const { old, to, versionFields } = bump;
    const fields = versionFields.map(
      ({ path, value }) => ` and ${path.join(".")}: ${printLiteral(value, DEFAULT_STYLE)}`,
    );
    return (
      `// Give the current ${old.model} the version "${to}"${fields.join("")}, and add to its steps:\n` +
      `"${old.version} -> ${to}": ${steps.get(bump)!.code},`
    );
  });
  return [...declarations, ...additions].join("\n\n");
}
