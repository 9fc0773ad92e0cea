import { spawnSync } from "node:child_process";
import { build } from "esbuild";
import { rollup } from "rollup";
import { describe, expect, test } from "vitest";
import { CLI } from "../../support/setup-project";
import { UNPROVEN, tsconfig } from "./app";
import { createFolder, require } from "./folder";

const WARNING = /src\/models\.ts\(8,\d+\): warning TS910\d\d: instar\(\w+\): /g;

function createProject(strict) {
  const plugins = [{ transform: "instar/transformer", strict }];
  return createFolder({
    "src/models.ts": UNPROVEN,
    "tsconfig.json": tsconfig({ plugins, declaration: true }),
    "order.json": { price: { amount: 1 } },
    "same.js": "exports.process = (code) => ({ code });",
    "node_modules/.keep": "",
  });
}

const LOADER = `const file = require("path").resolve("src/models.ts");
  const given = [require("fs").readFileSync(file, "utf8"), file, { config: { rootDir: process.cwd() } }];
  const transformer = require("instar/jest").createTransformer({ transformer: "./same.js" });
  transformer.getCacheKey(...given);
  transformer.process(...given);`;

const COMMANDS = {
  tspc: [require.resolve("ts-patch/bin/tspc.js")],
  "a loader": ["-e", LOADER],
  "instar generate": [CLI, "generate"],
  "instar migrate": [CLI, ..."migrate order.json --model Order --from 1.0.0".split(" ")],
};

describe.each(Object.entries(COMMANDS))("%s", (_, args) => {
  const run = ({ root }) => spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });

  test("prints a warning once and succeeds, cold and warm", () => {
    const project = createProject(false);
    for (const { status, stderr } of [run(project), run(project)]) {
      expect(stderr.match(WARNING), stderr).toHaveLength(1);
      expect(status).toBe(0);
    }
  });

  test("fails under strict", () => {
    const { status, stdout, stderr } = run(createProject(true));
    expect(stdout + stderr).toMatch(/models\.ts\(8,\d+\): error TS910\d\d: instar\(/);
    expect(status).not.toBe(0);
  });
});

const BUNDLERS = {
  async esbuild({ at }) {
    const plugins = [require("instar/esbuild")()];
    const options = { entryPoints: [at("src/models.ts")], write: false, logLevel: "silent" };
    return (await build({ ...options, plugins })).warnings.map(({ text }) => text);
  },
  async rollup({ at }) {
    const warnings = [];
    await rollup({
      input: at("src/models.ts"),
      plugins: [require("instar/rollup")(), { name: "drop", transform: () => "" }],
      onwarn: ({ message }) => warnings.push(message),
    });
    return warnings;
  },
};

test.each(Object.entries(BUNDLERS))(
  "%s gets a warning of its own, or an error under strict",
  async (_, bundle) => {
    expect((await bundle(createProject(false))).join().match(WARNING)).toHaveLength(1);
    await expect(bundle(createProject(true))).rejects.toThrow("instar(");
  },
);
