import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { APP, EDITS, tsconfig } from "./app";
import { createFolder } from "./folder";

/** Transforms the migrator's file in a process of its own, as jest would. */
const SCRIPT = `
  const settings = { config: { rootDir: process.cwd() } };
  const file = require("path").resolve("src/models.ts");
  const transformer = require("instar/jest").createTransformer({ transformer: "./same.js" });
  const { code } = transformer.process(require("fs").readFileSync(file, "utf8"), file, settings);
  const compiles = Object.keys(require.cache).some((name) => name.endsWith("typescript.js"));
  console.log(JSON.stringify({ code, compiles }));`;

test("a loader starts the compiler only after an edit that may change a migrator", () => {
  const { root, write } = createFolder({
    ...APP,
    "tsconfig.json": tsconfig(),
    "node_modules/.keep": "",
    "same.js": "exports.process = (code) => ({ code });",
  });
  const run = () => JSON.parse(execFileSync(process.execPath, ["-e", SCRIPT], { cwd: root }));
  const { code, compiles } = run();
  expect(compiles).toBe(true);

  write({ "src/main.ts": `${APP["src/main.ts"]} console.log(zips);`, "dist/main.js": "" });
  expect(run()).toEqual({ code, compiles: false });

  write(EDITS[0].files);
  const edited = run();
  expect(edited.code).not.toBe(code);
  expect(run()).toEqual({ code: edited.code, compiles: false });
});

test("optimize is read from tsconfig.json", () => {
  const plugins = [{ transform: "instar/transformer", optimize: false }];
  const { root } = createFolder({
    ...APP,
    "tsconfig.json": tsconfig({ plugins }),
    "same.js": "exports.process = (code) => ({ code });",
  });
  const { code } = JSON.parse(execFileSync(process.execPath, ["-e", SCRIPT], { cwd: root }));
  expect(code).toContain("compiled:");
  expect(code).not.toContain("fused:");
});
