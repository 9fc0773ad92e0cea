import { expect } from "vitest";
import { OPTIONS, createFolder, instar, read, snapshot } from "../../support/setup-project";

export const CONFIG = { compilerOptions: { ...OPTIONS, noLib: true, lib: undefined } };
export const TS5 = { typescript: "^5.9.0" };

/** A project whose packages count as installed. */
export function createProject(packages, files = {}, manifest = {}) {
  const installed = Object.entries(packages).map(([name, range]) => [
    `node_modules/${name}/package.json`,
    { version: range.replace(/^[~^]/, "") },
  ]);
  createFolder({
    "package.json": { dependencies: { instar: "*" }, devDependencies: packages, ...manifest },
    "tsconfig.json": CONFIG,
    ...Object.fromEntries(installed),
    ...files,
  });
}

export const init = (...args) => instar("init", "--no-install", ...args);
export const report = async (...args) => JSON.parse((await init("--json", ...args)).stdout);
export const manifest = () => JSON.parse(read("package.json"));

export async function expectIdempotent(...args) {
  const before = snapshot();
  expect((await report(...args)).changes).toEqual([]);
  expect(snapshot()).toEqual(before);
}
