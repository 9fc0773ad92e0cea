import path from "node:path";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { OPTIONS, createFolder, read, snapshot } from "../../support/setup-project";
import { CONFIG, TS5, createProject, expectIdempotent, init, manifest, report } from "./project";

describe("the setup", () => {
  test.each([
    [{}, {}, "tspc", "it has no compiler yet"],
    [{ typescript: "~5.7.2" }, {}, "tspc", "it uses TypeScript 5.7"],
    [{ typescript: "^6.0.3", vitest: "4.0.0" }, {}, "tspc", "it uses TypeScript 6.0"],
    [{ typescript: "^7.1.0" }, {}, "generate", "it uses TypeScript 7"],
    [{ typescript: "^7.1.0", vite: "8.0.0" }, {}, "vite", "it uses Vite"],
    [{ ...TS5, vite: "8.0.0", jest: "30.0.0" }, {}, "vite", "it uses Vite"],
    [{ ...TS5, jest: "30.0.0" }, {}, "jest", "it uses jest"],
    [{ ...TS5, tsx: "4.0.0" }, {}, "node", "it uses tsx"],
    [{ ...TS5, next: "16.0.0" }, {}, "next", "it uses Next.js"],
    [{ ...TS5, webpack: "5.0.0" }, {}, "generate", "it uses webpack"],
    [TS5, { "bun.lock": "" }, "bun", "it uses Bun"],
    [{ typescript: "^7.1.0", tsx: "4.0.0" }, {}, "node", "it uses tsx"],
    [
      { ...TS5, esbuild: "0.28.0" },
      { "build.mjs": 'import "instar/esbuild";' },
      "bundler",
      "it is set up already",
    ],
    [
      TS5,
      { "tsconfig.json": { compilerOptions: { strict: true, noEmit: true } } },
      "generate",
      "tsc does not write its JavaScript",
    ],
  ])("%j with %j gets %s", async (packages, files, setup, reason) => {
    createProject(packages, files);
    const before = snapshot();
    expect(await report("--dry-run")).toMatchObject({ setup, route: setup, reason });
    expect(snapshot()).toEqual(before);
  });

  test("is that of the workspace's compiler and package manager", async () => {
    createProject(
      { typescript: "^6.0.3" },
      {
        "pnpm-workspace.yaml": "",
        "pnpm-lock.yaml": "",
        "api/package.json": {},
        "api/tsconfig.json": CONFIG,
      },
    );
    expect((await report("-p", "api")).todo).toEqual(["Run `pnpm install`."]);
    expect(JSON.parse(read("api/package.json")).devDependencies).toEqual({ "ts-patch": "^4.0.1" });
  });

  test("stays the one that was chosen", async () => {
    createProject(TS5, { "tsconfig.json": { compilerOptions: OPTIONS } });
    await init("--route", "generate");
    expect(await report()).toMatchObject({ route: "generate", changes: [] });
  });
});

describe("tspc", () => {
  test("sets up an empty folder", async () => {
    createFolder({});
    const { stderr } = await init();
    expect(stderr).toMatch(/^This project gets the tspc setup: it has no compiler yet.\nCreated/);
    expect(Object.keys(snapshot())).toEqual([
      "package.json",
      "src/check-migrations.ts",
      "src/main.ts",
      "src/models.ts",
      "tsconfig.json",
    ]);
    expect(manifest()).toMatchObject({
      scripts: {
        build: "tspc",
        start: "tspc && node dist/main.js",
        test: "tspc && node dist/check-migrations.js",
      },
      dependencies: { instar: expect.stringMatching(/^\^\d/) },
    });
    expect(Object.keys(manifest().devDependencies)).toEqual(["typescript", "ts-patch"]);
    await expectIdempotent();
  });

  test.each([
    ['echo "Error: no test specified" && exit 1', "tspc && node dist/check-migrations.js"],
    ["mocha", "mocha"],
  ])("the test script %s becomes %s", async (before, after) => {
    createProject(TS5, { "tsconfig.json": null }, { scripts: { test: before } });
    await init();
    expect(manifest().scripts.test).toBe(after);
    expect("src/check-migrations.ts" in snapshot()).toBe(before !== after);
  });

  test("keeps a config's comments, tabs, line ends, BOM and other plugins", async () => {
    const lines = (...plugins) =>
      [
        "\uFEFF{",
        "\t// Shared with the editor.",
        '\t"compilerOptions": {',
        '\t\t"strict": true, /* always */',
        '\t\t"plugins": [',
        ...plugins,
        "\t\t],",
        "\t}",
        "}",
      ].join("\r\n");
    createProject(TS5, { "tsconfig.json": lines('\t\t\t{ "name": "other" } // for CSS') });
    await init();
    expect(read("tsconfig.json")).toBe(
      lines(
        '\t\t\t{ "name": "other" }, // for CSS',
        '\t\t\t{ "transform": "instar/transformer", "strict": true },',
        '\t\t\t{ "name": "instar/editor" }',
      ),
    );
    expect(manifest().devDependencies["ts-patch"]).toBe("^3.3.0");
  });

  test.each([
    [
      '{\n  "compilerOptions": {\n    "strict": true  /* Why. */\n    // "lib": [],\n  }\n}',
      '{\n  "compilerOptions": {\n    "strict": true,  /* Why. */\n    $\n    // "lib": [],\n  }\n}',
    ],
    [
      '{\n "compilerOptions": {\n  "strict": true, // Why.\n }\n}',
      '{\n "compilerOptions": {\n  "strict": true, // Why.\n  $,\n }\n}',
    ],
    ['{ "compilerOptions": { "strict": true } }', '{ "compilerOptions": { "strict": true, $ } }'],
    [
      '{\n  "extends": "./base.json" // Why.\n}',
      '{\n  "extends": "./base.json", // Why.\n  "compilerOptions": {\n    $\n  }\n}',
    ],
  ])("adds only its own line to %j", async (before, after) => {
    createProject(TS5, { "tsconfig.json": before, "base.json": CONFIG });
    await init();
    const entry =
      '"plugins": [{ "transform": "instar/transformer", "strict": true }, { "name": "instar/editor" }]';
    expect(read("tsconfig.json")).toBe(after.replace("$", entry));
  });

  test("keeps inherited plugins, scripts and files", async () => {
    const scripts = {
      build: "rm -rf dist && tsc -b && tsc-alias",
      types: "tsc --noEmit",
      start: "node . tsc",
    };
    const files = {
      "base.json": { compilerOptions: { ...CONFIG.compilerOptions, plugins: [{ name: "other" }] } },
      "tsconfig.json": { extends: "./base.json", include: ["lib"] },
      "lib/models.ts": "export {};",
    };
    createProject({ typescript: "^6.0.3", "ts-patch": "^3.3.0" }, files, { scripts });
    expect((await report()).todo).toEqual(["Install ts-patch@^4.0.1: TypeScript 6 needs it."]);
    expect(JSON.parse(read("tsconfig.json")).compilerOptions.plugins).toEqual([
      { name: "other" },
      { transform: "instar/transformer", strict: true },
      { name: "instar/editor" },
    ]);
    expect(manifest().scripts).toEqual({
      ...scripts,
      build: "rm -rf dist && tspc -b && tsc-alias",
    });
    expect(Object.keys(snapshot("lib"))).toEqual(["lib/migrations.ts", "lib/models.ts"]);
    expect(read("lib/models.ts")).toBe("export {};");
    await expectIdempotent();
  });

  test("gives vitest the plugin, and writes no model beside the project's own", async () => {
    const models = 'import { createMigrator } from "instar";';
    createProject({ ...TS5, vitest: "4.0.0" }, { "data.ts": models });
    const { changes } = await report();
    expect(changes.map(({ file }) => path.relative(".", file))).toEqual([
      "tsconfig.json",
      "vitest.config.mjs",
      "package.json",
    ]);
    await expectIdempotent();
  });
});

describe("vite", () => {
  const VITE = { ...TS5, vite: "8.0.0" };
  const IMPORT = 'import instar from "instar/vite";\n';

  test.each([
    [
      "import react from 'react'\n// Docs\nexport default defineConfig({\n  plugins: [react()],\n})\n",
      "import instar from 'instar/vite'\nimport react from 'react'\n// Docs\nexport default defineConfig({\n  plugins: [instar(), react()],\n})\n",
    ],
    [
      "export default defineConfig(() => ({\n  base: './',\n}));",
      `${IMPORT}export default defineConfig(() => ({\n  plugins: [instar()],\n  base: './',\n}));`,
    ],
    [
      "/// <reference types='vitest' />\nexport default { ...base, plugins: [] } satisfies Config;",
      `/// <reference types='vitest' />\n${IMPORT}export default { ...base, plugins: [instar()] } satisfies Config;`,
    ],
  ])("edits %j", async (before, after) => {
    createProject(VITE, { "vite.config.ts": before });
    await init();
    expect(read("vite.config.ts")).toBe(after);
  });

  test.each([
    "export default defineConfig({ plugins });",
    "export default { plugins: [], ...overrides };",
    "export default mergeConfig(base, {});",
    "module.exports = {};",
  ])("leaves %j to the user", async (config) => {
    createProject(VITE, { "vite.config.js": config });
    expect((await report()).todo).toEqual([
      'In vite.config.js, add `import instar from "instar/vite";` and put instar() in plugins.',
    ]);
    expect(read("vite.config.js")).toBe(config);
  });

  test("finds the app's config in a solution, and writes a Vite config if there is none", async () => {
    const references = [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.app.json" }];
    createProject(VITE, {
      "tsconfig.json": { files: [], references },
      "tsconfig.node.json": { include: ["scripts"] },
      "tsconfig.app.json": { ...CONFIG, include: ["src"] },
    });
    const { changes } = await report();
    expect(changes.map(({ file }) => path.relative(".", file))).toEqual([
      "tsconfig.app.json",
      "vite.config.mjs",
      "src/models.ts",
    ]);
    await expectIdempotent();
  });
});

describe("a project that cannot be set up is left as it was", () => {
  const references = [{ path: "a" }, { path: "b" }];
  test.each([
    [{ typescript: "5.4.5" }, {}, [], 1, "instar needs TypeScript 5.7 or later, and this project has 5.4.5."],
    [{ typescript: "7.1.0" }, {}, ["--route", "tspc"], 2, "TypeScript 7 has no transformers. Use --setup generate."],
    [TS5, { "tsconfig.json": {} }, [], 1, 'Set "strict": true in tsconfig.json, and run this again.'],
    [TS5, { "tsconfig.json": "{ oops" }, [], 2, "tsconfig.json(1,3): error"],
    [TS5, { "package.json": "{ oops" }, [], 1, "package.json is not a JSON object."],
    [TS5, { "tsconfig.json": Buffer.from(`// é\n${JSON.stringify(CONFIG)}`, "latin1") }, [], 1, "tsconfig.json is not UTF-8."],
    [{}, { "package.json": { devDependencies: { typescript: "latest" } } }, [], 2, "Install this project's dependencies first: typescript is missing."],
    [TS5, { "tsconfig.json": { files: [], references } }, [], 2, "only refers to others: a/tsconfig.json, b/tsconfig.json. Name one with -p."],
  ])("case %#", async (packages, files, args, status, message) => {
    createProject(packages, files);
    const before = [snapshot(), readFileSync("tsconfig.json")];
    expect(await init(...args)).toMatchObject({ status, stderr: expect.stringContaining(message) });
    expect([snapshot(), readFileSync("tsconfig.json")]).toEqual(before);
  }); // prettier-ignore
});
