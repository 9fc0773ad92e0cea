import { mkdirSync } from "node:fs";
import path from "node:path";
import { Failure } from "../shared/errors.js";
import { writeDocument, type SchemaDocument } from "./document.js";
import { DEFAULT_TEMPLATE, assertDistinctFiles, assertTemplate, fileNameOf } from "./names.js";
import { assertCompiles, listingsOf, loadProject } from "../shared/project.js";
import type { JsonSchema, ModelVersion, ProjectOptions } from "../shared/types.js";
import {
  compareBrands,
  ignoringLock,
  listVersions,
  type ListedVersion,
} from "../shared/versions.js";
import { writeFile } from "../shared/write-file.js";

export interface SchemaOptions extends ProjectOptions {
  /** The folder for the files. Without it, nothing is written. */
  readonly out?: string | undefined;
  /** Only these models, and the versions whose files theirs refer to. By default, all. */
  readonly models?: readonly string[] | undefined;
  /** Refers to every nested model's own file. By default, only to those tagged `@ref`. */
  readonly separate?: boolean | undefined;
  /** The form of such a reference. By default, `{model}_v{version}.json`. */
  readonly refTemplate?: string | undefined;
}

export interface SchemaReport {
  readonly files: readonly SchemaFile[];
  /** The places where a schema cannot say just what the validator checks. */
  readonly warnings: readonly string[];
}

export interface SchemaFile extends ModelVersion {
  /** Such as `User_v1_0_0.json`. */
  readonly name: string;
  readonly schema: JsonSchema;
}

/** Makes a JSON Schema 2020-12 for each version. */
export function schema(options: SchemaOptions = {}): SchemaReport {
  const { out, models, separate = false, refTemplate = DEFAULT_TEMPLATE } = options;
  assertTemplate(refTemplate);
  const project = ignoringLock(loadProject(options.project));
  assertCompiles(project);
  const versions = listVersions(project);
  for (const name of models ?? []) listingsOf(project, name);

  const wanted = new Set(versions.all.filter(({ model }) => models?.includes(model) ?? true));
  const documents = new Map<ListedVersion, SchemaDocument>();
  for (const version of wanted) {
    const document = writeDocument(version, versions, { separate, refTemplate });
    documents.set(version, document);
    for (const brand of document.references) wanted.add(versions.find(brand)!);
  }
  const errors = [...documents.values()].flatMap(({ errors }) => errors);
  if (errors.length > 0) {
    throw new Failure([...errors, "Name the models that JSON can hold with --model."].join("\n"));
  }

  const sorted = [...wanted].sort(compareBrands);
  assertDistinctFiles(sorted);
  const files = sorted.map((each) => {
    const { model, version } = each;
    return { model, version, name: fileNameOf(each), schema: documents.get(each)!.schema };
  });
  if (out !== undefined) save(out, files);
  return { files, warnings: sorted.flatMap((each) => documents.get(each)!.warnings) };
}

function save(folder: string, files: readonly SchemaFile[]): void {
  try {
    mkdirSync(folder, { recursive: true });
    for (const { name, schema } of files) {
      writeFile(path.join(folder, name), `${JSON.stringify(schema, null, 2)}\n`);
    }
  } catch (error) {
    throw new Failure(`Cannot write the schemas to ${folder}: ${(error as Error).message}`);
  }
}
