import { COMPILED_FORMAT } from "../../src/types/compiled.js";
import { Optimizer } from "./fuse/index.js";
import { createCatalog } from "../plan/catalog.js";
import { analyseRecursion } from "../plan/recursion.js";
import type { StepOf } from "./fuse/apply.js";
import type { Tools } from "./fuse/frame.js";
import type { Catalog, ModelPlan, Plan, StepPlan, VersionField } from "../ir/plan.js";
import { Checks } from "./checks/checks.js";
import { array, code, quote, record, type Code } from "./code/code.js";
import { emitFeatures, needsDecoding } from "./features.js";
import { Layouts } from "./layouts.js";
import { Output, type EmitOptions, type Import } from "./code/output.js";
import { Readers } from "./readers/index.js";
import { Hops } from "./hops.js";

export interface Emitted {
  /** A JavaScript expression for `options.compiled`. */
  readonly expression: string;
  readonly imports: readonly Import[];
}

interface Writers extends Tools {
  readonly catalog: Catalog;
  readonly layouts: Layouts;
  readonly stepOf: StepOf;
  readonly optimizer: Optimizer | undefined;
}

function writersFor({ models, strict }: Plan, options: EmitOptions): Writers {
  const out = new Output(options);
  const catalog = createCatalog(models);
  const recursion = analyseRecursion();
  const checks = new Checks(out, catalog, recursion);
  const layouts = new Layouts(checks, catalog, recursion);
  const readers = new Readers(out, checks, layouts.id, recursion, models);
  const stepOf = (model: string, from: string, to: string): StepPlan =>
    models
      .find(({ name }) => name === model)!
      .steps.find((step) => step.from === from && step.to === to)!;
  const optimizer = options.optimize
    ? new Optimizer({ out, checks, readers, stepOf, recursion, strict }, catalog)
    : undefined;
  return { out, catalog, checks, layouts, readers, stepOf, optimizer };
}

/** Gives, for each step of a plan, why it is not fused; or `undefined` where it is. */
export function fusionExplainer(plan: Plan): (model: string, step: StepPlan) => string | undefined {
  const options = {
    namespace: "",
    nativeSpread: true,
    optimize: true,
    mayHaveOptions: false,
    mayRebuild: false,
  };
  const { optimizer } = writersFor(plan, options);
  return (model, step) => optimizer!.explain(model, step);
}

/** Writes the code for a plan that has no diagnostics. The same plan always gives the same text. */
export function emitMigrator(plan: Plan, options: EmitOptions): Emitted {
  const { definition, models, strict } = plan;
  const { out, catalog, checks, layouts, readers, stepOf, optimizer } = writersFor(plan, options);
  const hops = new Hops(out, checks, { async: definition.async, strict, stepOf, optimizer });

  /** The fused stretches of the routes that are not fused whole. */
  function stretchesOf({ name, versions }: ModelPlan): Code | false {
    const rows = new Map<string, Code>();
    for (const { version } of optimizer ? versions : []) {
      const stretches = optimizer!.split(
        name,
        catalog.route(name, version, versions.at(-1)!.version)!,
      );
      const isNeeded =
        options.mayHaveOptions || readers.isUsed || stretches.some(({ fused }) => !fused);
      for (const { route } of stretches.filter(({ fused }) => fused && isNeeded)) {
        rows.set(route.join(), array([array(route.map(quote)), hops.stretch(name, route)]));
      }
    }
    return rows.size > 0 && array([...rows.values()]);
  }

  function emitModel(model: ModelPlan): Code {
    const { name, versions, steps, versionFields } = model;
    const isMarked = versionFields.length > 0;
    const marksAt = (index: number): Code[] =>
      versionFields.map(({ marks }) =>
        marks[index] ? array(marks[index].map(quote)) : quote(null),
      );
    return record({
      name: quote(name),
      versions: array(
        versions.map(({ version, shape }, index) =>
          record({
            version: quote(version),
            layout: layouts.id(shape),
            is: checks.function(shape),
            read: readers.root(shape),
            marks: isMarked && array(marksAt(index)),
          }),
        ),
      ),
      hops: array(
        steps.map(({ from, to }) => array([quote(from), quote(to), hops.hop(name, from, to)])),
      ),
      fused: optimizer?.entry(model),
      startReading: optimizer?.reads(model) && out.imported("startReading"),
      fusesPolicy: optimizer && options.mayRebuild && quote(true),
      stretches: stretchesOf(model),
      versionFields: isMarked && array(versionFields.map(namesOf)),
      versionParents:
        versionFields.some(({ parents }) => parents.length > 0) &&
        array(versionFields.map(({ parents }) => array(parents.map(namesOf)))),
    });
  }

  const modelTable = code`[\n${models.map((model) => code`${emitModel(model)},`)}\n]`;
  const features = emitFeatures(out, models, readers.isUsed);
  // Readers name layouts, and layouts name checks.
  out.flush();
  const layoutTable = layouts.table();
  out.flush();
  const linked = record({
    models: modelTable,
    layouts: layoutTable,
    looksCloser: needsDecoding(models, catalog) && quote(true),
    forget: checks.usesMemo && code`memo.forget`,
  });
  const memo = checks.usesMemo ? code`const memo = ${out.helper("createMemo")}();` : undefined;
  const { body, imports } = out.finish(code`return ${linked};`, memo);
  const compiled = record({
    format: quote(COMPILED_FORMAT),
    async: quote(definition.async),
    strict: strict && quote(true),
    features,
    link: code`(bind, observed) => {\n${body}\n}`,
  });
  return { expression: compiled.text, imports };
}

function namesOf({ key, aliases }: VersionField["parents"][number]): Code {
  return array([key, ...aliases].map(quote));
}
