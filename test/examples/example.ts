import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect } from "vitest";

const ROOT = path.resolve(import.meta.dirname, "../..");
const TSPC = createRequire(import.meta.url).resolve("ts-patch/bin/tspc.js");

function node(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  return { status, stdout, stderr };
}

/** Builds a copy of an example with `tspc`, as a user would, before the file's tests. */
export function useExample(name) {
  const source = path.join(ROOT, "examples", name);
  let copy;

  beforeAll(() => {
    mkdirSync(path.join(ROOT, ".scratch"), { recursive: true });
    copy = mkdtempSync(path.join(ROOT, ".scratch", `${name}-`));
    cpSync(source, copy, { recursive: true, filter: (file) => path.basename(file) !== "dist" });
    expect(node(copy, TSPC)).toEqual({ status: 0, stdout: "", stderr: "" });
  });
  afterAll(() => rmSync(copy, { recursive: true }));

  return {
    sample: (file) => readFileSync(path.join(source, file), "utf8"),
    load: (file) => import(pathToFileURL(path.join(copy, "dist", file)).href),

    /** A new folder that holds `files`, in which to run the example. */
    folder(files = {}) {
      const folder = mkdtempSync(path.join(copy, "run-"));
      const at = (file) => path.join(folder, file);
      for (const [file, content] of Object.entries(files)) {
        mkdirSync(path.dirname(at(file)), { recursive: true });
        writeFileSync(at(file), content);
      }
      return {
        at,
        read: (file) => readFileSync(at(file), "utf8"),
        run: (...args) => node(folder, path.join(copy, "dist/main.js"), ...args),
      };
    },
  };
}
