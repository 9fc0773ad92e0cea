import path from "node:path";
import { fusionExplainer } from "../../transformer/emit/index.js";
import { describeBrand } from "../../transformer/ir/describe.js";
import type { ModelPlan } from "../../transformer/ir/plan.js";
import { brandOf, childrenOf, membersOf, type Shape } from "../../transformer/ir/shapes.js";
import { assertCompiles, loadProject } from "../shared/project.js";
import type { ModelVersion, ProjectOptions } from "../shared/types.js";
import { compareBrands, ignoringLock } from "../shared/versions.js";

export interface InfoReport {
  readonly migrators: readonly MigratorInfo[];
}

export interface MigratorInfo {
  /** The absolute path of the file that creates it. */
  readonly file: string;
  readonly line: number;
  readonly async: boolean;
  readonly models: readonly ModelInfo[];
}

export interface ModelInfo {
  readonly name: string;
  /** Oldest first. `nests` has the models that one holds directly, each with its nearest path. */
  readonly versions: readonly {
    readonly version: string;
    readonly nests: readonly (ModelVersion & { readonly path: string })[];
  }[];
  readonly steps: readonly {
    readonly from: string;
    readonly to: string;
    readonly kind: "upgrade" | "shortcut" | "downgrade";
    /** Why it runs as written, and not as fused code. Absent if it is fused. */
    readonly unfused?: string;
  }[];
  /** Children that the latest version nests in an older version. Absent if there are none. */
  readonly outdated?: readonly (ModelVersion & {
    readonly path: string;
    readonly latest: string;
  })[];
}

/** Lists the models of each migrator, their versions and steps, and which nests which. */
export function info({ project: config }: ProjectOptions = {}): InfoReport {
  const project = ignoringLock(loadProject(config));
  assertCompiles(project);
  return {
    migrators: project.migrators.map(({ node, plan }) => {
      const explain = fusionExplainer(plan);
      const file = node.getSourceFile();
      return {
        file: path.resolve(file.fileName),
        line: file.getLineAndCharacterOfPosition(node.getStart()).line + 1,
        async: plan.definition.async,
        models: plan.models.map((model) => describeModel(model, plan.models, explain)),
      };
    }),
  };
}

function describeModel(
  { name, versions, steps }: ModelPlan,
  all: readonly ModelPlan[],
  explain: ReturnType<typeof fusionExplainer>,
): ModelInfo {
  const outdated = outdatedIn(versions.at(-1)!.shape, all);
  const indexOf = (wanted: string): number => versions.findIndex((v) => v.version === wanted);
  return {
    name,
    versions: versions.map(({ version, shape }) => ({ version, nests: nestedIn(shape) })),
    steps: steps.map((step) => {
      const { from, to } = step;
      const unfused = explain(name, step);
      const jump = indexOf(to) - indexOf(from);
      return {
        from,
        to,
        kind: jump < 0 ? "downgrade" : jump > 1 ? "shortcut" : "upgrade",
        ...(unfused && { unfused }),
      };
    }),
    ...(outdated.length > 0 && { outdated }),
  };
}

function outdatedIn(shape: Shape, all: readonly ModelPlan[]): NonNullable<ModelInfo["outdated"]> {
  return nestedIn(shape).flatMap((child) => {
    const latest = all.find(({ name }) => name === child.model)!.versions.at(-1)!.version;
    return child.version === latest ? [] : { ...child, latest };
  });
}

function nestedIn(root: Shape): (ModelVersion & { path: string })[] {
  const nested = new Map<string, ModelVersion & { path: string }>();
  const paths = new Map<Shape, string>(membersOf(root).map((member) => [member, ""]));
  for (const [shape, path] of paths) {
    for (const [segment, child] of childrenOf(shape)) {
      for (const member of membersOf(child)) {
        const brand = brandOf(member);
        if (!brand && !paths.has(member)) paths.set(member, path + segment);
        if (!brand || nested.has(describeBrand(brand))) continue;
        nested.set(describeBrand(brand), { ...brand, path: (path + segment).replace(/^\./, "") });
      }
    }
  }
  return [...nested.values()].sort(compareBrands);
}
