import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { compileFunction } from "node:vm";
import { onTestFinished } from "vitest";
import { ROOT } from "../../support/compile";

export const require = createRequire(path.join(ROOT, ".scratch/index.js"));

/** Objects are written as JSON. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, typeof content === "string" ? content : JSON.stringify(content));
  }
}

/** A folder in the checkout, where "instar" resolves. It is removed when the test ends. */
export function createFolder(files) {
  mkdirSync(path.join(ROOT, ".scratch"), { recursive: true });
  const root = mkdtempSync(path.join(ROOT, ".scratch/host-"));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  writeFiles(root, { "package.json": { name: "app" }, ...files });
  return { root, at: (name) => path.join(root, name), write: (more) => writeFiles(root, more) };
}

/** The exports of a CommonJS bundle. */
export function evaluate(code) {
  const module = { exports: {} };
  compileFunction(code, ["module", "exports", "require"])(module, module.exports, require);
  return module.exports;
}
