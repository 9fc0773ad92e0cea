/** How the bundler plugins find a file's project and change its text. They share it, so one stands for all. */
import { rmSync } from "node:fs";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import { describe, expect, test } from "vitest";
import { APP, EDITS, ZIPS, tsconfig } from "./app";
import { BUNDLERS } from "./bundlers";
import { createFolder, evaluate, require } from "./folder";

function project(files, options) {
  const folder = createFolder({ ...APP, "tsconfig.json": tsconfig(), ...files });
  const build = BUNDLERS.esbuild(folder, options?.(folder));
  return { ...folder, build, load: async () => evaluate((await build()).code) };
}

const solution = (...paths) => ({ files: [], references: paths.map((path) => ({ path })) });

describe("finding the project", () => {
  test.each([
    [
      "references lead to the config that lists the file",
      {
        "tsconfig.json": solution("tsconfig.node.json", "tsconfig.app.json"),
        "tsconfig.node.json": tsconfig({ strict: false }, { include: ["vite.config.ts"] }),
        "tsconfig.app.json": tsconfig(),
      },
    ],
    [
      "references lead to the config that imports the file",
      {
        "tsconfig.json": solution("tsconfig.app.json"),
        "tsconfig.app.json": tsconfig({}, { include: ["src/main.ts"] }),
      },
    ],
    ["the file is left out of include", { "tsconfig.json": tsconfig({}, { include: ["lib"] }) }],
    [
      "the config is written for a newer compiler",
      {
        "tsconfig.json": tsconfig({ target: "ES2099", lib: ["ES2099"], novelty: true }),
        "node_modules/typescript/package.json": '{ "version": "9.0.0" }',
      },
    ],
    [
      "a referenced project was never built",
      {
        "tsconfig.json": tsconfig({}, { references: [{ path: "lib" }] }),
        "lib/tsconfig.json": tsconfig({ composite: true }),
        "lib/src/index.ts": APP["src/address.ts"],
        "src/places.ts": `export type * from "../lib/dist/index.js";`,
      },
    ],
  ])("%s", async (_, files) => {
    expect((await project(files).load()).zips).toEqual(ZIPS);
  });

  test("the project option wins over the nearest config", async () => {
    const files = { "tsconfig.json": tsconfig({ strict: false }), "other.json": tsconfig() };
    const { load } = project(files, ({ at }) => ({ project: at("other.json") }));
    expect((await load()).zips).toEqual(ZIPS);
  });

  test.each([
    [/There is no tsconfig\.json at .*nowhere\. Name one/, {}, () => ({ project: "nowhere" })],
    [/tsconfig\.json:1:\d+.*expected/, { "tsconfig.json": '{ "include": ' }],
    [/Cannot read file .*base\.json/, { "tsconfig.json": { extends: "./base.json" } }],
    [
      /No project that .* refers to includes .*models\.ts\. Add it/,
      {
        "tsconfig.json": solution("tsconfig.node.json"),
        "tsconfig.node.json": tsconfig({}, { include: ["vite.config.ts"] }),
      },
    ],
    [/address\.ts:\d+:\d+.*expected/, { "src/address.ts": `${APP["src/address.ts"]} type = {` }],
  ])("it fails with %s", async (message, files, options = undefined) => {
    await expect(project(files, options).build()).rejects.toThrow(message);
  });

  test("a file with no migrator needs no project", async () => {
    const files = { "src/main.ts": "export const one: number = 1;" };
    expect((await project(files, () => ({ project: "nowhere" })).load()).one).toBe(1);
  });
});

describe("a warm build follows", () => {
  test("a config that another extends", async () => {
    const { build, write } = project({
      "tsconfig.json": { extends: "./base.json" },
      "base.json": tsconfig(),
    });
    await build();
    write({ "base.json": tsconfig({ strict: false }) });
    await expect(build()).rejects.toThrow("instar(no_strict_null_checks)");
  });

  test("an installed package, and where its manifest points", async () => {
    const { load, write } = project({
      "node_modules/places/package.json": { name: "places", types: "a.d.ts" },
      "node_modules/places/a.d.ts": APP["src/address.ts"],
      "node_modules/places/b.d.ts": EDITS[1].files["src/address.ts"],
      "src/places.ts": `export type * from "places";`,
    });
    expect((await load()).zips).toEqual(ZIPS);
    write({ "node_modules/places/a.d.ts": EDITS[0].files["src/address.ts"] });
    expect((await load()).zips).toEqual(EDITS[0].zips);
    write({ "node_modules/places/package.json": { name: "places", types: "b.d.ts" } });
    expect((await load()).zips).toEqual(EDITS[1].zips);
  });

  test("a file that is deleted and written again", async () => {
    const { build, load, write, at } = project();
    await build();
    rmSync(at("src/address.ts"));
    await expect(build()).rejects.toThrow("instar(");
    write(EDITS[0].files);
    expect((await load()).zips).toEqual(EDITS[0].zips);
  });

  test("an unrelated file that starts to augment a model", async () => {
    const { load, write } = project({ "src/more.ts": "export {};" });
    await load();
    write({
      "src/more.ts": `export {}; declare module "./address.js" { interface AddressV2 { city: string } }`,
    });
    expect((await load()).zips).toEqual(["refused", "refused", "refused"]);
  });
});

describe("changing the text", () => {
  test("calls of every form, in one file", async () => {
    const { load, build } = project({
      "src/main.ts": `#!/usr/bin/env node
        "use strict"
        import * as instar from "instar"
        import { createAsyncMigrator as make } from "instar"
        interface A extends instar.Version<"A", "1.0.0"> { text: string & instar.tags.Format<"email"> }
        interface B extends instar.Version<"B", "1.0.0"> { lines: "a\\nb" }
        const instar_compiled0 = { unknownKeys: "strip" } as const
        export const a = instar.createMigrator<A>({}, instar_compiled0,)
        export const b = (() => instar.createMigrator<B>({} /* none */, ))()
        export const c = make<B>({}, undefined) // no line break follows`,
    });
    const { a, b, c } = await load();
    expect(a.A.migrate({ text: "a@example.com", more: 1 })).toEqual({ text: "a@example.com" });
    expect(a.A.is({ text: "a" }, "1.0.0")).toBe(false);
    expect(b.B.migrate({ lines: "a\nb" })).toEqual({ lines: "a\nb" });
    expect(await c.B.migrate({ lines: "a\nb" })).toEqual({ lines: "a\nb" });
    expect((await build()).code).toMatch(/^#!.*\n"use strict"/);
  });

  test("a factory that was renamed elsewhere is found by its steps", async () => {
    const models = APP["src/models.ts"].replaceAll("createMigrator", "make");
    const renamed = models.replace('"instar"', '"./make.js"');
    const { load } = project({
      "src/make.ts": `export { createMigrator as make } from "instar";`,
      "src/models.ts": renamed,
    });
    expect((await load()).zips).toEqual(ZIPS);
  });

  test("another function of the same name is left alone", async () => {
    const main =
      "const createMigrator = <T>(...all: T[]) => all; export const x = createMigrator<1>(1);";
    expect((await project({ "src/main.ts": main }).load()).x).toEqual([1]);
  });

  test("optimize: false leaves out the fast paths", async () => {
    const fast = await project().build();
    const plain = await project({}, () => ({ optimize: false })).build();
    expect(fast.code).toContain("fused:");
    expect(plain.code).not.toContain("fused:");
    expect(evaluate(plain.code).zips).toEqual(ZIPS);
  });

  test("a call that an earlier plugin has renamed is refused", async () => {
    const { at } = project();
    const rename = {
      name: "rename",
      transform: (code) =>
        esbuild.transform(code, {
          loader: "ts",
          minifyIdentifiers: true,
          format: "esm",
          sourcemap: true,
        }),
    };
    const input = at("src/models.ts");
    await expect(rollup({ input, plugins: [rename, require("instar/rollup")()] })).rejects.toThrow(
      /Another plugin has changed the calls of createMigrator in .* Put instar\(\) first/,
    );
  });
});
