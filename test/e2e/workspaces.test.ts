import { expect, test } from "vitest";
import { APP, EDITS, ZIPS, tsconfig } from "../transformer/hosts/app";
import { TARBALL, createProject } from "./project";

const inModels = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [`packages/models/${name}`, text]),
  );

test.each([
  ["pnpm", "npx --yes pnpm@10", "workspace:*", "--no-frozen-lockfile"],
  ["yarn", "npx --yes yarn@1", "*", "--registry $(npm config get registry)"],
])(
  "a %s workspace, set up by init, builds once and stays up to date",
  (name, manager, range, flags) => {
    const devDependencies = { typescript: "~5.9.3" };
    const project = createProject({
      "package.json": { private: true, workspaces: ["packages/*"] },
      ...(name === "pnpm" && { "pnpm-workspace.yaml": "packages:\n  - packages/*\n" }),
      ...inModels(APP),
      "packages/models/tsconfig.json": tsconfig({ composite: true }),
      "packages/models/package.json": {
        name: "models",
        version: "1.0.0",
        main: "dist/main.js",
        dependencies: { instar: `file:${TARBALL}` },
        devDependencies,
      },
      "packages/app/src/index.ts": 'export { zips } from "models";',
      "packages/app/tsconfig.json": tsconfig({}, { references: [{ path: "../models" }] }),
      "packages/app/package.json": {
        name: "app",
        version: "1.0.0",
        scripts: { build: "tsc -b --verbose" },
        dependencies: { models: range },
        devDependencies,
      },
    });
    const install = () => project.run(`${manager} install ${flags}`);
    const inApp = (command) => project.run(`cd packages/app && ${command}`);
    const zips = () => JSON.parse(inApp(`node -p 'JSON.stringify(require("./dist").zips)'`));

    install();
    const { output } = project.attempt(
      "packages/models/node_modules/.bin/instar init --no-install",
    );
    expect(output).toContain(`Run \`${name} install\``);
    install();
    inApp(`${manager} run build`);
    expect(zips()).toEqual(ZIPS);
    expect(inApp(`${manager} run build`)).toContain("models/tsconfig.json' is up to date");
    inApp("node_modules/.bin/tsc -b");
    expect(zips()).toEqual(ZIPS);

    project.write(inModels(EDITS[1].files));
    inApp(`${manager} run build`);
    expect(zips()).toEqual(EDITS[1].zips);

    project.write(inModels(EDITS[0].files));
    inApp("node_modules/.bin/tsc -b");
    expect(zips).toThrow(/not compiled.*tspc -b --force/);
    inApp(`${manager} run build --force`);
    expect(zips()).toEqual(EDITS[0].zips);
  },
);
