import { describe, expect, test } from "vitest";
import { read } from "../../support/setup-project";
import { CONFIG, TS5, createProject, expectIdempotent, init, manifest, report } from "./project";

const MODELS = 'import { createMigrator } from "instar";';
const json = (name) => JSON.parse(read(name));

describe("the entry in tsconfig.json", () => {
  test.each([
    [{ optimize: false }, { optimize: false, strict: true }],
    [{ strict: false }, { strict: false }],
  ])("with %j becomes %j", async (before, after) => {
    const transform = "instar/transformer";
    const compilerOptions = { ...CONFIG.compilerOptions, plugins: [{ transform, ...before }] };
    createProject({ tsx: "4.0.0" }, { "tsconfig.json": { compilerOptions } });
    await init();
    expect(json("tsconfig.json").compilerOptions.plugins).toEqual([
      { transform, ...after },
      { name: "instar/editor" },
    ]);
  });
});

test("each script that runs TypeScript loads instar/register, and tsc becomes tspc", async () => {
  const scripts = {
    dev: "PORT=1 tsx watch src/main.ts",
    both: 'concurrently "tsx a.ts" "node b.js"',
    test: "node --import tsx --test",
    seed: "node seed.ts && ts-node more.ts",
    build: "tsc",
    start: "node dist/main.js",
    lint: "eslint --ext tsx .",
    watch: "nodemon",
  };
  createProject({ ...TS5, tsx: "4.0.0" }, { "a.ts": MODELS }, { scripts });
  expect((await report()).todo).toEqual([
    'If the script "watch" loads a migrator, give it NODE_OPTIONS="--import instar/register".',
    "Run `npm install`.",
  ]);
  expect(manifest().scripts).toEqual({
    ...scripts,
    dev: "PORT=1 tsx watch --import instar/register src/main.ts",
    both: 'concurrently "tsx --import instar/register a.ts" "node b.js"',
    test: "node --import instar/register --import tsx --test",
    seed: "node --import instar/register seed.ts && ts-node -r instar/register more.ts",
    build: "tspc",
  });
  await expectIdempotent();
});

describe("Bun", () => {
  const LINE = 'preload = ["instar/bun"]\n';

  test("keeps the TypeScript that the project has as a peer", async () => {
    const files = { "node_modules/typescript/package.json": { version: "7.0.2" } };
    createProject({ "@types/bun": "1.0.0" }, files, { peerDependencies: { typescript: "^7" } });
    expect(await report()).toMatchObject({ setup: "bun", todo: [] });
    expect(manifest().devDependencies).toEqual({ "@types/bun": "1.0.0" });
    expect(manifest().scripts).toEqual({
      start: "bun src/main.ts",
      test: "bun src/check-migrations.ts",
    });
    expect(read("bunfig.toml")).toBe(`${LINE}\n[test]\n${LINE}`);
  });

  test.each([
    ["[install]\nexact = true", `${LINE}[install]\nexact = true\n\n[test]\n${LINE}`],
    [
      "[test] # ours\r\ncoverage = true\r\n",
      `${LINE}[test] # ours\n${LINE}coverage = true\n`.replaceAll("\n", "\r\n"),
    ],
    [
      "preload = './a.ts'\n[test]\npreload = [\n  './b.ts',\n]\n",
      `preload = ["instar/bun", './a.ts']\n[test]\npreload = ["instar/bun", \n  './b.ts',\n]\n`,
    ],
  ])("edits %j", async (before, after) => {
    createProject(TS5, { "bun.lock": "", "bunfig.toml": before });
    await init();
    expect(read("bunfig.toml")).toBe(after);
    await expectIdempotent();
  });
});

describe("withInstar", () => {
  test.each([
    [
      "next",
      "next.config.ts",
      "import type { NextConfig } from 'next'\nexport default withMdx(config)\n",
      "import { withInstar } from 'instar/next'\nimport type { NextConfig } from 'next'\nexport default withInstar(withMdx(config))\n",
    ],
    [
      "jest",
      "jest.config.js",
      '"use strict";\nmodule.exports = { preset: "ts-jest" };',
      '"use strict";\nconst { withInstar } = require("instar/jest");\nmodule.exports = withInstar({ preset: "ts-jest" });',
    ],
  ])("wraps the config of %s", async (tool, name, before, after) => {
    createProject({ ...TS5, [tool]: "1.0.0" }, { [name]: before });
    await init();
    expect(read(name)).toBe(after);
    await expectIdempotent();
  });

  test("is left to the user where there is no one export", async () => {
    createProject({ next: "16.0.0" }, { "next.config.mjs": "export { default } from './a.mjs';" });
    expect((await report()).todo).toEqual([
      'In next.config.mjs, pass the config through withInstar of "instar/next".',
    ]);
  });

  test("is applied in place to a jest config that is JSON, and to its preset", async () => {
    const preset = { transform: { "^.+\\.tsx?$": ["ts-jest", { diagnostics: false }] } };
    const jest = { preset: "ours", transform: { "\\.svg$": "svg", "lib/.*\\.[jt]s$": "swc" } };
    createProject({ jest: "30.0.0" }, { "node_modules/ours/jest-preset.json": preset }, { jest });
    await init();
    expect(manifest().jest.transform).toEqual({
      "\\.svg$": "svg",
      "lib/.*\\.[jt]s$": ["instar/jest", { transformer: "swc" }],
      "^.+\\.tsx?$": ["instar/jest", { transformer: ["ts-jest", { diagnostics: false }] }],
    });
    await expectIdempotent();
  });
});

describe("a workspace", () => {
  const member = (name, scripts, more = {}) => ({
    [`packages/${name}/package.json`]: { name, scripts, ...more },
    [`packages/${name}/tsconfig.json`]: CONFIG,
    [`packages/${name}/index.ts`]: name === "models" ? MODELS : "export {};",
  });

  test("is set up from its root, with each tsc -b that builds the models", async () => {
    const build = { build: "tsc -b" };
    const files = {
      "pnpm-workspace.yaml":
        "packages:\n  # Ours.\n  - 'packages/*'\n  - '!packages/old'\nother:\n  - x\n",
      ...member("models", build),
      ...member("other", build),
      ...member("app", build),
      ...member("old", build),
      "packages/old/index.ts": MODELS,
      "packages/app/tsconfig.json": { ...CONFIG, references: [{ path: "../models" }] },
      "tsconfig.json": { files: [], references: [{ path: "packages/app" }] },
    };
    createProject(TS5, files, { scripts: build });
    expect((await init()).stderr).toMatch(/^packages\/models gets the tspc setup/);
    const builds = ["models", "app", "other", "old"].map(
      (name) => json(`packages/${name}/package.json`).scripts.build,
    );
    expect([manifest().scripts.build, ...builds]).toEqual([
      "tspc -b",
      "tspc -b",
      "tspc -b",
      "tsc -b",
      "tsc -b",
    ]);
    expect(manifest().devDependencies["ts-patch"]).toBe("^3.3.0");
    await expectIdempotent();
  });

  test("gives a loader to a package that imports the models' sources", async () => {
    const dependencies = { models: "*", tsx: "4.0.0" };
    const files = {
      ...member("models", {}, { exports: "./index.ts" }),
      ...member("app", { dev: "tsx index.ts" }, { dependencies }),
    };
    createProject(TS5, files, { workspaces: ["packages/*"] });
    await init("-p", "packages/models");
    expect(json("packages/app/package.json").scripts.dev).toBe(
      "tsx --import instar/register index.ts",
    );
  });

  test("with no models yet asks which package is to hold them", async () => {
    const files = { "tsconfig.json": null, ...member("a", {}), ...member("b", {}) };
    createProject(TS5, files, { workspaces: { packages: ["packages/*"] } });
    expect(await init()).toMatchObject({
      status: 2,
      stderr:
        "This is the root of a workspace. Run this in the package for the models: packages/a, packages/b.\n",
    });
  });
});
