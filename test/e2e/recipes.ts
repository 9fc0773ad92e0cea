import { expect } from "vitest";
import { sample } from "../support/docs";

/** Blocks of docs/builds.md, as files. */
export function recipe(...names) {
  return Object.fromEntries(names.map((name) => [name, sample("docs/builds.md", name)]));
}

export const PROGRAM = recipe("src/models.ts", "src/main.ts", "tsconfig.json");

export const ESM = { "package.json": { name: "app", type: "module" } };

export const PRINTED = '{"name":"Ada","home":{"street":"Elm","zip":"00000"}}';

/** The recipe's tsconfig.json, with more options. */
export function recipeConfig(options, rest) {
  const config = JSON.parse(PROGRAM["tsconfig.json"].replace(/,(\s*[}\]])/g, "$1"));
  return { ...config, compilerOptions: { ...config.compilerOptions, ...options }, ...rest };
}

/** Runs the commands of a recipe, and gives what the last one printed. */
export function follow(project, script) {
  const commands = sample("docs/builds.md", script).trim().split("\n");
  return commands.map((command) => project.run(command).trim()).at(-1);
}

export function eventually(read, message) {
  return expect.poll(read, { timeout: 120_000, interval: 200, message });
}
