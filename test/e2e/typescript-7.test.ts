import { execSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { ROOT } from "../support/compile";
import { sample } from "../support/docs";
import { TARBALL, USER_ENV, createProject } from "./project";

const recipe = (name) => sample("docs/generate.md", name);

const MIGRATED = { name: "Ada", home: { street: "1 Main St", postalCode: "00000" } };

/** Each runs in the docs' project after `generate`, and must succeed and print the text. */
const COMMANDS = [
  ["--help", "Exit codes"],
  ["generate --json", '/src/models.instar.ts"'],
  ["lock", "instar.lock.json"],
  ["check --json", '"ok": true'],
  ["info", "Address"],
  ["diff --model User --from 1.0.0 --to 2.0.0", "home"],
  ["schema --out schemas", "schemas"],
  ["validate user.json --model User --from 1.0.0", "1 valid"],
  ["migrate user.json --model User --from 1.0.0", '"postalCode":"00000"'],
  ["init --dry-run --json", '"route": "generate"'],
];

let installed;

beforeAll(() => {
  installed = mkdtempSync(path.join(tmpdir(), "instar-"));
  const command = `npm install --prefix . ${TARBALL} typescript@7 tsx`;
  execSync(command, { cwd: installed, env: USER_ENV, stdio: "pipe" });
  return () => rmSync(installed, { recursive: true, force: true });
});

/** The docs' project, with the tsconfig.json that `tsc --init` writes for these flags. */
function createDocsProject(flags = "") {
  const manifest = JSON.parse(readFileSync(path.join(installed, "package.json"), "utf8"));
  const project = createProject({
    "package.json": { ...manifest, type: "module" },
    "src/models.ts": recipe("src/models.ts"),
    "src/main.ts": recipe("src/main.ts"),
    "src/several.ts": recipe("src/several.ts"),
    "user.json": { name: "Ada", address: { street: "1 Main St" } },
  });
  const modules = (folder) => path.join(folder, "node_modules");
  symlinkSync(modules(installed), modules(project.folder), "junction");
  project.run(`npx tsc --init ${flags}`);
  return project;
}

test("the recipe runs a nested migration, and tsc fails once a model has changed", () => {
  const project = createDocsProject();
  expect(project.run("npx tsc --version")).toMatch(/^Version 7\./);
  expect(JSON.parse(project.run(`set -e\n${recipe("typescript-7.sh")}`))).toEqual(MIGRATED);
  expect(JSON.parse(project.run("npx tsx src/main.ts"))).toEqual(MIGRATED);

  const billed = recipe("src/models.ts")
    .replace("home: AddressV2", "$&; billing: AddressV2")
    .replace("home: address", "$&, billing: address");
  project.write({ "src/models.ts": billed });
  expect(project.attempt("npx tsc").output).toMatch(/^src\/models\.ts.*run instar generate/);
  const printed = project.run(`set -e\n${recipe("typescript-7.sh")}`);
  expect(JSON.parse(printed)).toEqual({ ...MIGRATED, billing: MIGRATED.home });
});

test("every command works", () => {
  const project = createDocsProject();
  project.run("npx instar generate");
  for (const [command, text] of COMMANDS) {
    const { status, output } = project.attempt(`npx instar ${command}`);
    expect.soft({ status, output }, command).toEqual({
      status: 0,
      output: expect.stringContaining(text),
    });
  }
});

test("settings that only TypeScript 7 knows are no obstacle", () => {
  const project = createDocsProject();
  const compilerOptions = { target: "es2026", lib: ["es2026", "dom"], deduplicatePackages: true };
  project.write({ "tsconfig.json": { compilerOptions } });
  expect(JSON.parse(project.run(`set -e\n${recipe("typescript-7.sh")}`))).toEqual(MIGRATED);
});

test("generated files compile under the strictest settings", () => {
  const project = createDocsProject(
    "--noUnusedLocals --noUnusedParameters --noImplicitReturns --noFallthroughCasesInSwitch " +
      "--noPropertyAccessFromIndexSignature --isolatedDeclarations --erasableSyntaxOnly",
  );
  const fixture = path.join(ROOT, "test/fixtures/generated-format-1/models.ts");
  // A user's own exported migrator would need a type annotation.
  const local = (source) => source.replace(/export const (\w+) =/g, "export const $1: object =");
  project.write({
    "src/main.ts": "export {};",
    "src/models.ts": local(readFileSync(fixture, "utf8")),
    "src/several.ts": local(recipe("src/several.ts")),
  });
  expect(project.read("tsconfig.json")).toMatch(/^\s*"isolatedDeclarations": true/m);
  project.run("npx instar generate && npx tsc");
  expect(project.read("src/models.instar.d.ts")).toContain("export declare const compiled");
});
