import { describe, expect, test } from "vitest";
import { APP, EDITS, ZIPS, tsconfig } from "../hosts/app";
import { TARBALL, createProject, shareInstall } from "./project";
import { ESM, PRINTED, PROGRAM, eventually, follow, recipe, recipeConfig } from "./recipes";

const CONFIG = { "tsconfig.json": recipeConfig({ plugins: undefined }) };

function installed(files, ...packages) {
  const project = createProject({ ...PROGRAM, ...CONFIG, ...ESM, ...files });
  project.install(...packages);
  return project;
}

describe("the recipes", () => {
  test("Vite and vitest, in Vite's template, with TypeScript 7", () => {
    const options = {
      target: "ES2026",
      module: "ESNext",
      moduleResolution: "bundler",
      types: ["vite/client"],
      verbatimModuleSyntax: true,
      erasableSyntaxOnly: true,
      noEmit: true,
    };
    const references = [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.app.json" }];
    const project = installed(
      {
        ...recipe("vite.config.ts", "src/models.test.ts"),
        "tsconfig.json": { files: [], references },
        "tsconfig.app.json": { compilerOptions: options, include: ["src"] },
        "tsconfig.node.json": { compilerOptions: { strict: false }, include: ["vite.config.ts"] },
      },
      "typescript@7",
    );
    expect(follow(project, "vite.sh")).toBe(PRINTED);
    expect(follow(project, "vitest.sh")).toContain("1 passed");
  });

  test("esbuild, with no compiler of the project's own", () => {
    expect(follow(installed(recipe("build.mjs")), "esbuild.sh")).toBe(PRINTED);
  });

  test("Rollup", () => {
    expect(follow(installed(recipe("rollup.config.mjs")), "rollup.sh")).toBe(PRINTED);
  });

  test("webpack, where ts-loader checks the types of what it is given", () => {
    expect(follow(installed(recipe("webpack.config.cjs")), "webpack.sh")).toBe(PRINTED);
  });

  test("Vite, with pnpm and TypeScript 7", () => {
    const project = createProject({ ...PROGRAM, ...CONFIG, ...ESM, ...recipe("vite.config.ts") });
    project.run(`npx --yes pnpm@10 add ${TARBALL} typescript@7 vite`);
    project.run("npx vite build --ssr src/main.ts");
    expect(project.run("node dist/main.js").trim()).toBe(PRINTED);
  });
});

describe("with all bundlers installed", () => {
  const create = shareInstall(
    ...["typescript@5.9", "@types/node@20", "vite", "vitest@4", "esbuild", "rollup", "webpack"],
  );

  test("each plugin has its bundler's type, from ESM and from CommonJS", () => {
    const mode = 'with { "resolution-mode": "import" }';
    const uses = `
      import type { Plugin as Vite } from "vite" ${mode};
      import type { Plugin as Rollup } from "rollup" ${mode};
      import type { Plugin as Esbuild } from "esbuild";
      import type { WebpackPluginInstance as Webpack } from "webpack";
      import vite from "instar/vite";
      import rollup from "instar/rollup";
      import esbuild from "instar/esbuild";
      import webpack from "instar/webpack";
      const plugins: [Vite, Rollup, Esbuild, Webpack] = [
        vite(), rollup({ optimize: false }), esbuild({ project: "." }), webpack(),
      ];
      // @ts-expect-error: there is no such option.
      vite({ tsconfig: "." });
      console.log(plugins.length);`;
    const project = create({
      "src/config.mts": uses,
      "src/config.cts": uses,
      "tsconfig.json": tsconfig({ types: ["node"] }),
    });
    project.run("npx tsc");
    expect(project.run("node dist/config.mjs && node dist/config.cjs")).toBe("4\n4\n");
  });

  const testedApp = (test) =>
    create({
      ...APP,
      ...ESM,
      "tsconfig.json": tsconfig(),
      "main.test.ts": `import { test } from "vitest"; import { zips } from "./src/main.js";
        test("prints", () => console.log("zips: " + zips));`,
      "vite.config.js": `import instar from "instar/vite";
        const plugins = [instar()];
        export default { plugins, test: ${test} };`,
    });

  test.each([
    ["one project", "{}"],
    ["projects", '{ projects: [{ plugins: [instar()], test: { name: "app" } }] }'],
  ])("vitest --watch runs the tests again after every edit, with %s", async (_, config) => {
    const project = testedApp(config);
    const output = project.start("npx vitest --watch");
    const lastRun = () => output().split("RERUN").at(-1);
    await eventually(lastRun).toMatch(new RegExp(`zips: ${ZIPS}[^]*Waiting`));
    for (const { name, files, zips, error } of EDITS) {
      project.write(files);
      await eventually(lastRun, name).toContain(error ?? `zips: ${zips}`);
    }
  });

  test("vitest's cache on disk holds no migrator", () => {
    const project = testedApp("{ experimental: { fsModuleCache: true } }");
    expect(project.run("npx vitest run")).toContain(`zips: ${ZIPS}`);
    project.write(EDITS[0].files);
    expect(project.run("npx vitest run")).toContain(`zips: ${EDITS[0].zips}`);
  });
});
