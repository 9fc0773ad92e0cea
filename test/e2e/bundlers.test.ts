import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { APP, EDITS, ZIPS, tsconfig } from "../transformer/hosts/app";
import { TARBALL, createProject, shareInstall } from "./project";
import { ESM, PRINTED, PROGRAM, eventually, follow, recipe, recipeConfig } from "./recipes";

const CONFIG = { "tsconfig.json": recipeConfig({ plugins: undefined }) };
const PRINTS_ZIPS = `${APP["src/main.ts"]} console.log(zips.join());`;

function installed(files, ...packages) {
  const project = createProject({ ...PROGRAM, ...CONFIG, ...ESM, ...files });
  project.install(...packages);
  return project;
}

/** Puts the app in place of the recipe's program, and edits files that only the types lead to. */
async function expectWatched(project, command) {
  project.write({ ...APP, "src/main.ts": PRINTS_ZIPS });
  const output = project.start(command);
  const printed = () => project.attempt("node dist/main.js").stdout.trim();
  await eventually(printed).toBe(ZIPS.join());
  for (const { name, files, zips, error } of EDITS) {
    // A watcher misses an edit that comes between its build and its return to watching.
    const edited = (read) => () => (project.write(files), setTimeout(1500).then(read));
    if (error) await eventually(edited(output), name).toContain(error);
    else await eventually(edited(printed), name).toBe(zips.join());
  }
}

describe("the recipes, and their watchers", () => {
  test("Vite and vitest, in Vite's template, with TypeScript 7", async () => {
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
    await expectWatched(project, "npx vite build --ssr src/main.ts --watch");
  });

  test("esbuild, with no compiler of the project's own", async () => {
    const project = installed(recipe("build.mjs"));
    expect(follow(project, "esbuild.sh")).toBe(PRINTED);
    const script = project.read("build.mjs").replace("{ build }", "{ context }");
    const build = "const build = async (options) => (await context(options)).watch();";
    project.write({ "watch.mjs": `${build}\n${script}` });
    await expectWatched(project, "node watch.mjs");
  });

  test("Rollup", async () => {
    const project = installed(recipe("rollup.config.mjs"));
    expect(follow(project, "rollup.sh")).toBe(PRINTED);
    await expectWatched(project, "npx rollup --config --watch");
  });

  test("webpack, where ts-loader checks the types of what it is given", async () => {
    const project = installed(recipe("webpack.config.cjs"));
    expect(follow(project, "webpack.sh")).toBe(PRINTED);
    await expectWatched(project, "npx webpack --watch");
  });

  test("webpack 5.114.1, which miscompiles validators and stops ts-loader's watch", async () => {
    const project = installed(
      { ...APP, ...recipe("webpack.config.cjs"), "src/main.ts": PRINTS_ZIPS },
      ...["webpack@5.114.1", "webpack-cli", "ts-loader@9.6.2", "typescript@5.9"],
    );
    const notice = 'miscompiles validators, so its "compress" option is off';
    expect(project.attempt("npx webpack").output).toContain(notice);
    expect(project.run("node dist/main.js").trim()).toBe(ZIPS.join());
    expect(project.run("npx webpack --no-optimization-minimize 2>&1")).not.toContain(notice);
    await expectWatched(project, "npx webpack --watch");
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

  test("Vite's dev server gives a browser what a fresh one would", async () => {
    const project = create({
      ...APP,
      ...ESM,
      ...recipe("vite.config.ts"),
      "tsconfig.json": tsconfig(),
      "index.html": '<script type="module" src="/src/main.ts"></script>',
    });
    async function serve() {
      const output = project.start("npx vite --host 127.0.0.1");
      await eventually(output).toMatch(/http:\S+\//);
      const url = new URL("src/models.ts", output().match(/http:\S+\//)[0]);
      return async () => (await (await fetch(url)).text()).replace(/\?[tv]=\w+|\/\/# .*/g, "");
    }
    const warm = await serve();
    expect(await warm()).toContain('"00000"');
    project.write({ ...EDITS[1].files, ...EDITS[2].files });
    await eventually(warm).toMatch(/^(?=[^]*"11111")(?=[^]*"road")/);
    expect(await warm()).toBe(await (await serve())());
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
