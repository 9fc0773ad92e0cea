import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { ROOT, compile } from "../../support/compile";
import { change } from "./support";

const APP = `import { createMigrator, tags, type Version } from "instar";
  ${change('string & tags.Format<"email">', "number", "({ x }) => ({ x: parseFloat(x) })")}`;

test("generators stay out of a production bundle", () => {
  const app = compile({ "index.mts": APP }).read("index.mjs");
  const generatorsIn = (contents) => {
    const { metafile } = buildSync({
      stdin: { contents, resolveDir: ROOT },
      bundle: true,
      format: "esm",
      platform: "browser",
      write: false,
      metafile: true,
    });
    const files = Object.keys(metafile.inputs);
    return ["esm/create-migrator", "esm/testing/", "fast-check"].map((part) =>
      files.some((file) => file.includes(part)),
    );
  };
  expect(generatorsIn(app)).toEqual([true, false, false]);
  expect(generatorsIn(`${app}\nexport * from "instar/testing";`)).toEqual([true, true, true]);
});

test.each([
  ["cts", "mts"],
  ["mts", "cts"],
])("a migrator from a .%s file is typed and tested in a .%s file", (app, tests) => {
  const js = (extension) => extension.replace("t", "j");
  const result = compile(
    {
      [`app.${app}`]: APP,
      [`index.${tests}`]: `
        import { checkMigrations, testMigration } from "instar/testing";
        import("./app.${js(app)}").then(({ migrator }) => {
          const cases = testMigration(migrator.Doc, {
            from: "1.0.0",
            cases: [
              { input: { x: "1@a.test" }, expected: { x: 1 } },
              { input: { x: "1@a.test" }, expected: { x: "one" } },
            ],
          });
          const checks = checkMigrations(migrator, { seed: 1 });
          console.log(cases.failures[0].index, checks.failures[0].error?.code);
        });`,
    },
    { compilerOptions: { types: ["node"] } },
  );
  expect(result.typeErrors.map(({ message }) => message)).toEqual([
    "Type 'string' is not assignable to type 'number'.",
  ]);

  mkdirSync(path.join(ROOT, ".scratch"), { recursive: true });
  const folder = mkdtempSync(path.join(ROOT, ".scratch/testing-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const files = [`index.${js(tests)}`, `app.${js(app)}`];
  for (const file of files) writeFileSync(path.join(folder, file), result.read(file));
  const output = execFileSync(process.execPath, [files[0]], { cwd: folder, encoding: "utf8" });
  expect(stripVTControlCharacters(output)).toBe("1 invalid_output\n");
});
