import type { MigrationResult } from "../../../src/types/migrator.js";
import { parseCompact } from "../json/compact.js";
import { nearest } from "../json/numbers.js";
import { parseJson } from "../json/parse.js";
import { then, type Convert, type Converted, type Methods } from "./convert.js";
import type { Task } from "./task.js";

export function createValidation({ build }: Task, model: Methods): Convert {
  const only = model.versions.length === 1 ? model.versions[0] : undefined;
  return (text, start) => {
    const data =
      parseCompact(text.slice(start)) ?? parseJson(text, { start, standIn: nearest }).root.value;
    const version = build.from ?? model.detect(data) ?? only;
    // `safeMigrate` is called for its error: it explains the missing version before any step runs.
    return then(version ? model.validate(data, version) : model.safeMigrate(data), unchanged);
  };
}

function unchanged(result: MigrationResult<unknown>): Converted {
  if (!result.ok) throw result.error;
  // `migrate` keeps the digits of such a date, so it needs no repair here.
  const repairs = result.repairs?.filter(({ kind }) => kind !== "date_precision");
  return { text: undefined, repairs };
}
