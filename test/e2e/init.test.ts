import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/compile";
import { sample } from "../support/docs";
import { TARBALL, createProject } from "./project";

const [INSTALL, INIT, START] = sample("docs/generate.md", "init.sh").trim().split("\n");

/** A project that uses every part of the generator. */
const EVERYTHING = {
  "all/tsconfig.json": { compilerOptions: { strict: true, target: "es2022", module: "node16" } },
  "all/models.ts": readFileSync(
    path.join(ROOT, "test/fixtures/generated-format-1/models.ts"),
    "utf8",
  ),
};

test.each([
  ["no TypeScript", "", false, "tspc"],
  ["TypeScript 5.7", "typescript@~5.7", true, "tspc"],
  ["TypeScript 5.9", "typescript@5.9", true, "tspc"],
  ["TypeScript 6", "typescript@6", false, "tspc"],
  ["TypeScript 7", "typescript@7", false, "generate"],
  ["TypeScript 7 and its own config", "typescript@7", true, "generate"],
])("three commands run a migration with %s", (_, compiler, hasConfig, setup) => {
  const project = createProject();
  project.run(`${INSTALL.replace("instar", TARBALL)} ${compiler}`);
  if (hasConfig) project.run("npx tsc --init");
  const comments = (hasConfig && project.read("tsconfig.json").match(/\/[/*] .*/g)) || [];

  const { status, output } = project.attempt(INIT);
  expect({ status, output }).toEqual({
    status: 0,
    output: expect.stringContaining(`${setup} setup`),
  });
  expect(project.run(START)).toContain("home: { street: '1 Main St', postalCode: '00000' }");
  project.run("npm test");
  for (const comment of comments) expect(project.read("tsconfig.json")).toContain(comment);
  expect(JSON.parse(project.run(`${INIT} --json`))).toMatchObject({ setup, changes: [], todo: [] });

  // The install is dear, so it also shows that the output is the same under each compiler.
  project.write(EVERYTHING);
  project.run("npx instar generate -p all");
  const ours = [path.join(ROOT, "dist/cjs/cli/main.js"), "generate", "-p", "all", "--json"];
  const report = execFileSync(process.execPath, ours, { cwd: project.folder, encoding: "utf8" });
  expect(JSON.parse(report).unchanged).toEqual([expect.stringMatching(/all.models\.instar\.ts$/)]);
});

test("a Vite project builds its first model", () => {
  const project = createProject({
    "package.json": { type: "module" },
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
    "tsconfig.app.json": {
      compilerOptions: { module: "esnext", moduleResolution: "bundler", noEmit: true },
      include: ["src"],
    },
    "vite.config.ts": `import { defineConfig } from "vite";
      export default defineConfig({ build: { ssr: "src/models.ts" } });`,
  });
  project.install("vite@7", "typescript@7");
  expect(project.attempt(INIT).output).toContain("Edited vite.config.ts: added the plugin");
  project.write({
    "run.js": `import { migrator } from "./dist/models.js";
      console.log(migrator.Address.migrate({ street: "" }, { from: "1.0.0" }).postalCode);`,
  });
  project.run("npx vite build");
  expect(project.run("node run.js")).toBe("00000\n");
});

test("a failed install is reported, and tried again by the next run", () => {
  const project = createProject();
  project.install();
  const manifest = JSON.parse(project.read("package.json"));
  project.write({ "package.json": { ...manifest, devDependencies: { gone: "file:gone.tgz" } } });
  expect(project.attempt(INIT)).toMatchObject({
    status: 1,
    output: expect.stringContaining("`npm install` failed. Run `instar init` again once it works."),
  });
  project.run("npm pkg delete devDependencies.gone");
  project.run(INIT);
  expect(project.run(START)).toContain("postalCode: '00000'");
});
