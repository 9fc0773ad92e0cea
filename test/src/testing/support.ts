import { checkMigrations } from "instar/testing";
import { build } from "../../support/compile";

/** A `Doc` whose two versions hold an `x` each, with this step between them. */
export function change(before, after, step, { extra = "", options = "" } = {}) {
  return `${extra}
    interface DocV1 extends Version<"Doc", "1.0.0"> { x: ${before} }
    interface DocV2 extends Version<"Doc", "2.0.0"> { x: ${after} }
    export const migrator = createMigrator<DocV1 | DocV2>({
      Doc: { "1.0.0 -> 2.0.0": ${step} },
    }, ${options});`;
}

export function check(source, options = {}) {
  return checkMigrations(build(source).migrator, { seed: 1, ...options });
}

/** Failures, less their messages and errors. */
export function summary({ failures }) {
  return failures.map(({ code, model, from, to, path, input }) => {
    return [code, `${model} ${from} -> ${to}`, path, input];
  });
}
