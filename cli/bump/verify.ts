import type ts from "typescript";
import type { Change } from "../../transformer/history/compare/change.js";
import { findEquivalence } from "../../transformer/history/compare/equivalence.js";
import { compareShapes } from "../../transformer/history/compare/index.js";
import { hasValidModels, isLockDiagnostic } from "../../transformer/history/lock/enforce.js";
import { describeBrand } from "../../transformer/ir/describe.js";
import { sameBrand, type Brand, type Shape } from "../../transformer/ir/shapes.js";
import { ParseCache, createProgram } from "../../transformer/project/program.js";
import { loadProjects, type Project } from "../shared/project.js";
import type { BumpPlan } from "./edit/index.js";
import { readVersions } from "./load.js";
import type { Bump } from "./plan/bumps.js";
import { Outlines, contentsOf } from "./plan/outlines.js";
import { textOf, valuesAt } from "./plan/version-fields.js";
import { LayoutError } from "./source/errors.js";
import { Sources } from "../shared/sources.js";

/** The project as it would be with `texts` saved. Unchanged files are not parsed again. */
export function loadEdited(
  { configPath, program }: Project,
  texts: ReadonlyMap<ts.SourceFile, string>,
): Project {
  const cache = new ParseCache(program);
  const unsaved = new Map([...texts].map(([{ fileName }, text]) => [fileName, text]));
  return loadProjects(configPath, {
    createProgram: (config) => createProgram(config, cache, unsaved),
  })[0];
}

/**
 * The guarantee behind the editing code: in the edited project, each released version has its
 * released shape, and each new one has the shape that the user gave it.
 */
export function assertShapesHold({ versions, bumps }: BumpPlan, edited: Project): void {
  const diagnostics = edited.migrators.flatMap(({ plan }) => plan.diagnostics);
  // The lock's own check covers the locked versions, but only runs on models that are valid.
  const blocker = diagnostics.find(
    (each) =>
      isLockDiagnostic(each) ||
      !hasValidModels({ ...edited.migrators[0]!.plan, diagnostics: [each] }),
  );
  if (blocker)
    throw new LayoutError(
      `The edit would cause ${blocker.code}: ${blocker.message.split(". ")[0]}.`,
    );

  const actual = readVersions(edited, new Sources(edited.program, new Set()));
  const outlines = new Outlines([...actual, ...versions]);

  /** Only version numbers, and the given version fields, may differ from the edited shape. */
  function assertShape(
    brand: Brand,
    expected: Shape,
    fields: Bump["versionFields"],
    isNew: boolean,
  ): void {
    const before = outlines.outlineOf(contentsOf(expected));
    const holds = (shape: Shape): boolean => {
      const after = outlines.outlineOf(contentsOf(shape));
      const isExpected = ({ effect, path }: Change): boolean =>
        effect === "relabels" || fields.some((each) => path.endsWith(textOf(each.path)));
      const isStale = (child: Brand): boolean =>
        bumps.some(
          ({ old, to, canFloat }) =>
            child.model === old.model &&
            (isNew ? child.version === old.version : child.version === to && !canFloat),
        );
      return (
        compareShapes(before, after, findEquivalence([before, after])).every(isExpected) &&
        fields.every(({ path, value }) => valuesAt(shape, path).every((each) => each === value)) &&
        !outlines.versionsIn(after).some(isStale)
      );
    };
    const found = actual.filter((each) => sameBrand(each, brand));
    if (found.length > 0 && found.every(({ shape }) => holds(shape))) return;
    throw new LayoutError(`The edit would not give ${describeBrand(brand)} its right shape.`);
  }

  for (const each of versions) {
    const bump = bumps.find(({ old }) => old === each);
    if (bump)
      assertShape({ model: each.model, version: bump.to }, each.shape, bump.versionFields, true);
    if (!each.isLocked) assertShape(each, each.shape, [], each.isLatest && !bump);
  }
}
