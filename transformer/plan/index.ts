import type { Definition } from "../ir/definition.js";
import { diagnostic, stepName, type Diagnostic } from "../ir/diagnostics.js";
import { sameBrand, type Brand } from "../ir/shapes.js";
import { createCatalog } from "./catalog.js";
import { checkVersion, groupModels } from "./models.js";
import { planStep, type KnownStep } from "./steps.js";
import type { ModelVersions, Plan } from "../ir/plan.js";
import { findVersionFields } from "./version-fields.js";

type Report = (diagnostic: Diagnostic) => void;

/** Works out the routes and walks of a migrator, and all that is wrong with it. */
export function planMigrator(definition: Definition, strict: boolean): Plan {
  const found = new Map<string, Diagnostic>();
  const warnings = new Map<string, Diagnostic>();
  const isWarning = ({ level }: Diagnostic): boolean =>
    level === "warning" || (level === "strict" && !strict);
  const report: Report = (each) => {
    const list = isWarning(each) ? warnings : found;
    if (!list.has(each.message)) list.set(each.message, each);
  };

  const grouped = groupModels(definition.types, report);
  const isListed = found.size === 0 && definition.steps !== undefined;
  const steps = isListed ? matchSteps(definition, grouped, report) : [];
  const models = grouped.map((model) => ({
    ...model,
    steps: steps.filter((step) => step.model === model.name),
    versionFields: findVersionFields(model.versions.map(({ shape }) => shape)),
  }));
  const catalog = createCatalog(models);

  // Steps are held against the models, so a broken model would only give them confusing errors.
  const known = found.size;
  for (const { name, versions } of isListed ? models : []) {
    for (const version of versions) checkVersion(name, version, catalog, report);
  }
  const areSound = found.size === known;
  const nameOf = (brand: Brand): string => {
    const type = definition.types.find((each) => sameBrand(each.brand, brand))!;
    return type.unitedBy ?? type.name;
  };
  const context = { catalog, strict, nameOf, report };

  return {
    definition,
    models: models.map((model) => ({
      ...model,
      steps: model.steps.flatMap((step) =>
        areSound && step.signature && step.flow
          ? planStep(step, step.signature, step.flow, {
              ...context,
              versionFields: model.versionFields,
            })
          : [],
      ),
    })),
    diagnostics: [...definition.diagnostics.filter((each) => !isWarning(each)), ...found.values()],
    warnings: [...definition.diagnostics.filter(isWarning), ...warnings.values()],
    strict,
  };
}

/** The steps that name two versions of a model, oldest first. */
function matchSteps(
  { steps = [], site }: Definition,
  models: readonly ModelVersions[],
  report: Report,
): KnownStep[] {
  const unmatched = new Map(steps.map((step) => [stepName(step), step]));
  const matched: KnownStep[] = [];
  const misspelt = new Set(steps.map(({ model, key }) => stepName({ model, key: respell(key) })));

  for (const { name: model, versions } of models) {
    for (const [index, { version: from }] of versions.entries()) {
      for (const { version: to } of versions.filter(({ version }) => version !== from)) {
        const name = stepName({ model, key: `${from} -> ${to}` });
        const step = unmatched.get(name);
        unmatched.delete(name);
        if (step) matched.push({ ...step, from, to });
        else if (to === versions[index + 1]?.version && !misspelt.has(name)) {
          const problem = "this step is missing. Neighbouring versions need one upward: add it.";
          report(diagnostic("missing_step", site, name, "", problem));
        }
      }
    }
  }

  for (const [name, step] of unmatched) {
    const versions = models.find((model) => model.name === step.model)?.versions;
    const key = respell(step.key);
    const isMeant =
      versions?.filter(({ version }) => key.split(" -> ").includes(version)).length === 2;
    const hint = isMeant ? ` Did you mean "${key}"?` : "";
    const problem = versions
      ? `the key must be "FROM -> TO", with two of ${versions.map((v) => v.version).join(", ")}.${hint}`
      : `there is no such model. Use one of ${models.map((model) => model.name).join(", ")}.`;
    report(diagnostic("unknown_step", step.site, name, "", problem));
  }
  return matched;
}

/** `1.0.0->2.0.0`, `v1 => v2` and the like as `1.0.0 -> 2.0.0`. Empty for a key with no two versions. */
function respell(key: string): string {
  const versions = key.match(/\d+(?:\.\d+){0,2}/g) ?? [];
  if (versions.length !== 2) return "";
  return versions.map((each) => [...each.split("."), "0", "0"].slice(0, 3).join(".")).join(" -> ");
}
