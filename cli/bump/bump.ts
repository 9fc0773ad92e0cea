import path from "node:path";
import { segmentOf } from "../../transformer/ir/shapes.js";
import type { Problem } from "../shared/problems.js";
import { loadProject, type Project } from "../shared/project.js";
import type { ModelVersion, ProjectOptions } from "../shared/types.js";
import { editSources, type BumpPlan, type EditedSources } from "./edit/index.js";
import { planProject } from "./load.js";
import { codeToPaste } from "./paste.js";
import type { Bump } from "./plan/bumps.js";
import { findNotes, findProblems } from "./remaining.js";
import { diffOf, saveAll } from "./save.js";
import { LayoutError } from "./source/errors.js";
import { DEFAULT_STYLE } from "./source/style.js";
import { draftStep, type StepContext, type StepDraft } from "./steps/draft.js";
import { enumsOf } from "./steps/enums.js";
import { Renames, type FieldPair } from "./steps/renames.js";
import { assertShapesHold, loadEdited } from "./verify.js";

export interface BumpOptions extends ProjectOptions {
  /** A model that gets a new version even if it has no edit. */
  readonly model?: string | undefined;
  /** That model's new version. By default it follows from the edit, and is major with none. */
  readonly to?: string | undefined;
  /** Renamed fields, each as `old:new`. */
  readonly rename?: readonly string[] | undefined;
  /** Reports the same, and writes nothing. */
  readonly dryRun?: boolean | undefined;
}

export interface BumpReport {
  /** False if the sources could not be edited safely. Nothing is written then: see `manual`. */
  readonly ok: boolean;
  readonly written: boolean;
  readonly bumped: readonly BumpedModel[];
  /** Older versions that an edit had changed, and that have their locked shape again. */
  readonly restored: readonly ModelVersion[];
  /** The absolute paths of the files that change. */
  readonly files: readonly string[];
  /** The changes, as a unified diff. */
  readonly diff: string;
  /** Each `todo` and error that the changed code has. */
  readonly problems: readonly Problem[];
  /** What else is left to do. */
  readonly notes: readonly string[];
  readonly manual?: { readonly reason: string; readonly code: string };
}

export interface BumpedModel {
  readonly model: string;
  readonly from: string;
  readonly to: string;
  /** The names of the two versions' types. Absent if the sources could not be edited. */
  readonly types?: { readonly frozen: string; readonly latest: string };
  /** The paths of the fields that the drafted step removes. */
  readonly dropped: readonly string[];
}

/** A bump that is planned, and open to answers about renames until it is finished. */
export interface PendingBump {
  /** A removed and an added field of one type, which nobody has decided about. */
  nextQuestion(): FieldPair | undefined;
  answer(question: FieldPair, isRename: boolean): void;
  finish(): BumpReport;
}

/** Makes new versions of the edited models, restores the released ones, and drafts the steps. */
export function bump(options: BumpOptions = {}): BumpReport {
  return startBump(options).finish();
}

export function startBump(options: BumpOptions): PendingBump {
  const renames = new Renames(options.rename ?? []);
  const project = loadProject(options.project);
  const plan = planProject(project, options);
  const context: StepContext = {
    outlines: plan.outlines,
    renames,
    style: DEFAULT_STYLE,
    todo: () => "todo",
    isKeyRequired: () => false,
    enumsOf: (owner, key) => enumsOf(plan.sources, owner, key, ({ name }) => name.text),
  };
  const draftAll = (): Map<Bump, StepDraft> =>
    new Map(plan.bumps.map((each) => [each, draftStep(each, context)]));
  draftAll();
  renames.assertAllUsed();
  return {
    nextQuestion: () => [...draftAll().values()].flatMap(({ questions }) => questions)[0],
    answer: (question, isRename) => renames.answer(question, isRename),
    finish: () => finish(project, plan, renames, draftAll(), options.dryRun ?? false),
  };
}

function finish(
  project: Project,
  plan: BumpPlan,
  renames: Renames,
  steps: ReadonlyMap<Bump, StepDraft>,
  dryRun: boolean,
): BumpReport {
  const restored = plan.versions
    .filter(({ isEdited, isLatest }) => isEdited && !isLatest)
    .map(({ model, version }) => ({ model, version }));
  const describe = (typeNames?: EditedSources["typeNames"]): BumpedModel[] =>
    plan.bumps.map((each) => {
      const { model, version } = each.old;
      const paths = steps
        .get(each)!
        .removed.map(({ owner, field }) => owner + segmentOf(field.key));
      const dropped = [...new Set(paths)].map((path) =>
        path.slice(model.length).replace(/^\./, ""),
      );
      return {
        model,
        from: version,
        to: each.to,
        ...(typeNames && { types: typeNames.get(each)! }),
        dropped,
      };
    });
  const unwritten = {
    written: false,
    bumped: describe(),
    restored,
    files: [],
    diff: "",
    problems: [],
    notes: [],
  };
  if (plan.bumps.length + restored.length === 0) return { ok: true, ...unwritten };

  let result: EditedSources, edited: Project;
  try {
    result = editSources(plan, renames);
    edited = loadEdited(project, result.texts);
    assertShapesHold(plan, edited);
  } catch (error) {
    if (!(error instanceof LayoutError)) throw error;
    return {
      ok: false,
      ...unwritten,
      manual: { reason: error.message, code: codeToPaste(plan, steps) },
    };
  }

  const { texts, typeNames, notes } = result;
  const files = [...texts.keys()].map(({ fileName }) => fileName).sort();
  const problems = findProblems(
    edited,
    files,
    plan.bumps.flatMap((each) => [each.old.model, typeNames.get(each)!.latest]),
  );
  if (!dryRun) saveAll(texts);
  return {
    ok: true,
    written: !dryRun,
    bumped: describe(typeNames),
    restored,
    files: files.map((file) => path.resolve(file)),
    diff: diffOf(texts),
    problems,
    notes: [...notes, ...findNotes(plan)],
  };
}
