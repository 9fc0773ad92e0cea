import path from "node:path";
import greaterThan from "semver/functions/gt";
import ts from "typescript";
import { isGeneratedPath } from "../generate/names.js";
import { toProblems, type Problem } from "../shared/problems.js";
import type { Project } from "../shared/project.js";
import type { BumpPlan } from "./edit/index.js";
import { contentsOf } from "./plan/outlines.js";
import { editedVersionFields } from "./plan/version-fields.js";

/** The blanks, build errors and type errors that the user must deal with after the bump. */
export function findProblems(
  edited: Project,
  changed: readonly string[],
  typeNames: readonly string[],
): Problem[] {
  const build = toProblems(
    edited,
    edited.migrators.flatMap(({ plan }) => plan.diagnostics),
  );
  // Checking every file would take as long as `tsc`. These are the ones most likely to be affected.
  const files = edited.files.filter(
    ({ fileName, text }) =>
      !isGeneratedPath(fileName) &&
      (changed.includes(fileName) || typeNames.some((name) => text.includes(name))),
  );
  const typeErrors = files.flatMap((file) =>
    edited.program
      .getSemanticDiagnostics(file)
      .flatMap(({ code, messageText, start = 0 }): Problem[] => {
        const { line, character } = file.getLineAndCharacterOfPosition(start);
        const message = ts.flattenDiagnosticMessageText(messageText, "\n");
        // A blank is listed as a build error, and a stale generated file as a note.
        if (/Replace this todo|run instar generate/.test(message)) return [];
        return [
          {
            code: "type_error",
            number: code,
            message,
            file: path.resolve(file.fileName),
            line: line + 1,
            column: character + 1,
          },
        ];
      }),
  );
  return [...build, ...typeErrors];
}

/** What else the new versions may need, which no error would point out. */
export function findNotes({ migrators, bumps, sources, versions, outlines }: BumpPlan): string[] {
  const notes = bumps.flatMap(({ old, to, versionFields }) => {
    const { model, version } = old;
    const listings = migrators.flatMap(({ node, plan }) =>
      plan.models
        .filter(({ name }) => name === model)
        .map((each) => ({ ...each, options: node.arguments[1] })),
    );
    const hasDetect = listings.some(({ options }) => {
      const { checker } = sources;
      const detect = options && checker.getTypeAtLocation(options).getProperty("detect");
      return detect && checker.getTypeOfSymbol(detect).getProperty(model);
    });
    const history = versions.filter((each) => each.model === model).map(({ released }) => released);
    const hasField = versionFields.length + editedVersionFields(history, old.shape).length > 0;
    const hasDowngrade = listings.some(({ steps }) =>
      steps.some((step) => greaterThan(step.from, step.to)),
    );
    return [
      ...(hasDetect ? [`Make the detect function of ${model} tell ${to} from ${version}.`] : []),
      ...(hasDetect || hasField || !isTopLevel(model)
        ? []
        : [
            `${model} has no version field: store "${to}" with new data, and pass the version as \`from\`.`,
          ]),
      ...(hasDowngrade
        ? [
            `${model} has downgrades. Add "${to} -> ${version}" if you need one from the new version.`,
          ]
        : []),
    ];
  });
  const isGenerated = sources.program
    .getSourceFiles()
    .some(({ fileName }) => isGeneratedPath(fileName));
  return isGenerated ? [...notes, "Run `instar generate`."] : notes;

  /** A nested model's version is known from its parent's. */
  function isTopLevel(model: string): boolean {
    return !versions.some(
      (each) =>
        each.model !== model &&
        outlines.versionsIn(contentsOf(each.shape)).some((brand) => brand.model === model),
    );
  }
}
