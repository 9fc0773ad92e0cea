/**
 * A program of many models, in which each but every fifth nests the one before. Each version adds a
 * field and, unless the models are to grow, removes the last one.
 */
export function manyModels(modelCount, versionCount, { grows = true } = {}) {
  const types = [];
  const names = [];
  const tables = [];
  for (let m = 0; m < modelCount; m++) {
    // Models have different versions, so that the checker can reuse nothing between them.
    const semver = (v) => `${v + 1}.${m}.0`;
    const steps = [];
    for (let v = 0; v < versionCount; v++) {
      const added = Array.from({ length: v }, (_, i) => `added${i + 1}: number;`)
        .slice(grows ? 0 : -1)
        .join(" ");
      const nested = m % 5 === 0 ? "" : `children: M${m - 1}V${v}[];`;
      const brand = `Version<"M${m}", "${semver(v)}">`;
      types.push(`interface M${m}V${v} extends ${brand} { id: string; ${nested} ${added} }`);
      names.push(`M${m}V${v}`);
      const old = grows || v === 1 ? "old" : `{ added${v - 1}, ...old }`;
      if (v > 0)
        steps.push(
          `"${semver(v - 1)} -> ${semver(v)}": (${old}) => ({ ...old, added${v}: ${v} }),`,
        );
    }
    tables.push(`M${m}: {\n${steps.join("\n")}\n},`);
  }
  const calls = tables.map((_, m) => `migrator.M${m}.migrate(data, { from: "1.${m}.0" }).id`);
  return `import { createMigrator, type Version } from "instar";
    ${types.join("\n")}
    export const migrator = createMigrator<${names.join(" | ")}>({\n${tables.join("\n")}\n});
    export const useAll = (data: unknown) => [${calls.join(",\n")}];`;
}
