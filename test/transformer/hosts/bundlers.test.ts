import { SourceMap } from "node:module";
import { describe, expect, test } from "vitest";
import { APP, EDITS, ZIPS, tsconfig } from "./app";
import { BUNDLERS } from "./bundlers";
import { createFolder, evaluate } from "./folder";

function positionOf(text, word) {
  const lines = text.slice(0, text.lastIndexOf(word)).split("\n");
  return [lines.length - 1, lines.at(-1).length];
}

describe.each(Object.entries(BUNDLERS))("%s", (_, bundler) => {
  test("a warm build follows every edit", async () => {
    const folder = createFolder({ ...APP, "tsconfig.json": tsconfig() });
    const build = bundler(folder);
    expect(evaluate((await build()).code).zips).toEqual(ZIPS);
    for (const { name, files, zips, error } of EDITS) {
      folder.write(files);
      if (error) await expect(build(), name).rejects.toThrow(error);
      else expect(evaluate((await build()).code).zips, name).toEqual(zips);
    }
  });

  test("the source map leads to the text that the user wrote", async () => {
    const models = `${APP["src/models.ts"].trimEnd()} export const mark = "marker";`;
    const folder = createFolder({
      ...APP,
      "src/models.ts": models,
      "src/main.ts": `export * from "./models.js";`,
      "tsconfig.json": tsconfig({ sourceMap: true }),
    });
    const { code, map } = await bundler(folder)();
    const entry = new SourceMap(map).findEntry(...positionOf(code, '"marker"'));
    expect(entry.originalSource).toMatch(/src\/models\.ts$/);
    expect([entry.originalLine, entry.originalColumn]).toEqual(positionOf(models, '"marker"'));
    expect(map.sourcesContent).toContain(models);
  });

  test("every diagnostic is shown, with its place", async () => {
    const main = `import { createMigrator, type Version } from "instar";
      interface A extends Version<"A", "1.0.0"> { call: () => void }
      interface B extends Version<"B", "1.0.0"> { key: symbol }
      export const migrator = createMigrator<A | B>({});`;
    const folder = createFolder({ "src/main.ts": main, "tsconfig.json": tsconfig() });
    const error = await bundler(folder)().catch((thrown) => thrown);
    expect(error.message).toMatch(/main\.ts\W+2:1[67]/);
    expect(error.message).toMatch(/main\.ts\W+3:1[67]/);
    expect(error.message.match(/instar\(not_data\)/g)).toHaveLength(2);
  });
});

test("webpack's cache holds no migrator, though ts-loader resets what other loaders declare", async () => {
  const folder = createFolder({ ...APP, "tsconfig.json": tsconfig() });
  const build = BUNDLERS.webpack(folder, {}, false);
  await build();
  folder.write(EDITS[0].files);
  expect(evaluate((await build()).code).zips).toEqual(EDITS[0].zips);
});
