import { readdirSync, statSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { sample } from "../support/docs";
import { APP, EDITS, ZIPS, tsconfig } from "../transformer/hosts/app";
import { shareInstall } from "./project";
import { ESM, PRINTED, PROGRAM, eventually, recipe } from "./recipes";

const create = shareInstall(
  ...["typescript@5.9", "tsx", "ts-node", "bun", "node24@npm:node@24"],
  ...[
    "jest",
    "ts-jest",
    "@swc/jest",
    "@swc/core",
    "@babel/preset-env@7",
    "@babel/preset-typescript@7",
  ],
);

/** The package `node24` links its own `node` into the shared folder, which npm scripts would find. */
const NODE = process.execPath;
const NODE_24 = "../node_modules/node24/bin/node";

const PRINT = `import { zips } from "./main.js";
  declare const console: { log(text: string): void };
  declare const test: undefined | ((name: string, run: () => void) => void);
  console.log("zips=" + JSON.stringify(zips));
  if (typeof test === "function") test("it loads", () => {});`;

/** Node.js finds a source only by its own name. */
const withTsImports = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, text.replaceAll('.js"', '.ts"')]),
  );

const jest = (config, more = {}) => ({
  packages: ["jest"],
  script: "jest",
  files: {
    "jest.config.js": `module.exports = ${JSON.stringify({ ...config, moduleNameMapper: { "^(\\..*)\\.js$": "$1" } })};`,
    ...more,
  },
});

const HOSTS = {
  "tsx and ESM": {
    packages: ["tsx"],
    script: "tsx src/print.test.ts",
    type: "module",
    edits: EDITS,
  },
  "tsx and CommonJS": { packages: ["tsx"], script: "tsx src/print.test.ts" },
  "Node.js alone": {
    script: "node src/print.test.ts",
    type: "module",
    options: { allowImportingTsExtensions: true, noEmit: true },
    adapt: withTsImports,
    node: NODE_24,
  },
  Bun: { packages: ["bun"], script: "bun src/print.test.ts" },
  "bun test": { packages: ["bun"], script: "bun test" },
  "jest and ts-jest": jest({ preset: "ts-jest" }),
  "jest and swc": jest({ transform: { "\\.ts$": "@swc/jest" } }),
  "jest and Babel": jest(
    {},
    {
      "babel.config.json": {
        presets: [
          ["@babel/preset-env", { targets: { node: "current" } }],
          "@babel/preset-typescript",
        ],
      },
    },
  ),
};

/** Each entry of the cache, with the time of its writing. A run that compiles writes one. */
function cacheOf({ folder }) {
  const cache = path.join(folder, "node_modules/.cache/instar");
  return readdirSync(cache).map((name) => [name, statSync(path.join(cache, name)).mtimeMs]);
}

test.each(Object.entries(HOSTS))(
  "%s, set up by init, follows an edit to a nested type",
  (_, host) => {
    const {
      packages = [],
      adapt = (files) => files,
      edits = EDITS.slice(0, 1),
      node = NODE,
    } = host;
    const project = create({
      ...adapt({ ...APP, "src/print.test.ts": PRINT }),
      ...host.files,
      "node_modules/.keep": "",
      "tsconfig.json": tsconfig(host.options),
      "package.json": {
        type: host.type,
        scripts: { go: host.script },
        dependencies: Object.fromEntries(["instar", ...packages].map((name) => [name, "*"])),
      },
    });
    project.run(`${NODE} ../node_modules/.bin/instar init`);
    const script = JSON.parse(project.read("package.json")).scripts.go;
    const go = () =>
      project.attempt(`PATH=${path.dirname(node)}:../node_modules/.bin:$PATH ${script}`);
    const printed = (zips) => ({
      status: 0,
      output: expect.stringContaining(`zips=${JSON.stringify(zips)}`),
    });

    expect(go()).toMatchObject(printed(ZIPS));
    const cache = cacheOf(project);
    expect(go()).toMatchObject(printed(ZIPS));
    expect(cacheOf(project)).toEqual(cache);
    for (const { name, files, zips, error } of edits) {
      project.write(adapt(files));
      const failed = { status: 1, output: expect.stringContaining(`error TS91007: ${error}`) };
      expect(go(), name).toMatchObject(error ? failed : printed(zips));
    }
  },
);

test("bun --watch restarts for an edit to any file, and to one that holds only types", async () => {
  const print = `import { zips } from "./main.js"; import { name } from "./name.js";
    console.log(name, JSON.stringify(zips));`;
  const files = { "src/print.ts": print, "src/name.ts": 'export const name = "first";' };
  const project = create({
    ...APP,
    ...files,
    ...recipe("bunfig.toml"),
    "tsconfig.json": tsconfig(),
  });
  const output = project.start("../node_modules/.bin/bun --watch --no-clear-screen src/print.ts");
  await eventually(output).toContain(`first ${JSON.stringify(ZIPS)}`);
  project.write({ "src/name.ts": 'export const name = "second";' });
  await eventually(output).toContain(`second ${JSON.stringify(ZIPS)}`);
  project.write(EDITS[0].files);
  await eventually(output).toContain(`second ${JSON.stringify(EDITS[0].zips)}`);
});

describe("the recipes", () => {
  const lastLineOf = (script) => sample("docs/builds.md", script).trim().split("\n").at(-1);

  test.each([
    [lastLineOf("register.sh"), ESM],
    [lastLineOf("bun.sh"), recipe("bunfig.toml")],
    ...[NODE, NODE_24].flatMap((node) => [
      [`${node} --import tsx --import instar/register src/main.ts`, ESM],
      [`${node} --import instar/register --import tsx src/main.ts`, ESM],
      [`${node} --import instar/register --import tsx src/main.ts`, {}],
    ]),
    [
      "npx ts-node -r instar/register src/main.ts",
      { "src/main.ts": PROGRAM["src/main.ts"].replace(".js", "") },
    ],
  ])("%s", (command, files) => {
    const project = create({ "package.json": {}, ...PROGRAM, ...files });
    expect(
      project.run(`PATH=$PATH:../node_modules/.bin ${command.replace(/^npx /, "")}`).trim(),
    ).toBe(PRINTED);
  });

  test("jest, with coverage", () => {
    const project = create({
      "package.json": {},
      ...PROGRAM,
      ...recipe("jest.config.mjs"),
      "src/main.test.js": 'test("it loads", () => void require("./main.js"));',
    });
    const output = project.run("../node_modules/.bin/jest --coverage");
    expect(output).toContain(PRINTED);
    expect(output).toMatch(/main\.ts +\| +100/);
  });

  test("Bun.build", () => {
    const build = `import instar from "instar/bun";
      await Bun.build({ entrypoints: ["src/main.ts"], outdir: "dist", plugins: [instar()] });`;
    const project = create({ ...PROGRAM, ...ESM, "build.ts": build });
    expect(project.run("../node_modules/.bin/bun build.ts && node dist/main.js").trim()).toBe(
      PRINTED,
    );
  });

  test("a stack trace under tsx leads to the line that the user wrote", () => {
    const models = `${PROGRAM["src/models.ts"]}throw new Error("here");`;
    const project = create({ ...PROGRAM, ...ESM, "src/models.ts": models });
    const { output } = project.attempt(`${NODE} --import tsx --import instar/register src/main.ts`);
    expect(output).toContain(`src/models.ts:${models.split("\n").length}:7`);
  });
});
