import { existsSync, readFileSync, readdirSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/compile";
import { blocksOf } from "../support/docs";
import { TARBALL, createProject, shareInstall } from "./project";
import { recipeConfig } from "./recipes";

test("the README, followed in an empty folder", () => {
  const [example, commands, loop] = blocksOf("README.md");
  const project = createProject();
  const script = commands.code.replace("npm install instar", `npm install ${TARBALL}`);
  expect(project.run(`set -e\n${script}`)).toContain("postalCode");

  project.run("npx instar lock");
  const models = project.read("src/models.ts");
  project.write({ "src/models.ts": models.replace("postalCode: string;", '$& country: "US";') });
  expect(project.attempt("npm test").output).toContain("instar bump");
  project.run(`set -e\n${loop.code}`);
  expect(project.read("instar.lock.json")).toContain('"3.0.0"');

  project.run("rm instar.lock.json src/models.ts src/check-migrations.ts");
  project.write({ "src/main.ts": `${example.code}\nconsole.log(JSON.stringify(user));` });
  expect(project.run("npm start")).toContain('"home":{"street":"1 Main St","postalCode":"00000"}');
});

test("a production install is at most 35 MB and 25 packages, with the licences of what is inlined", () => {
  const project = createProject({ "package.json": {} });
  project.install();
  const { packages } = JSON.parse(project.read("node_modules/.package-lock.json"));
  expect(Object.keys(packages).length).toBeLessThanOrEqual(25);
  expect(Number.parseInt(project.run("du -sm node_modules"))).toBeLessThanOrEqual(35);
  expect(project.read("node_modules/instar/dist/LICENSES.txt")).toMatch(
    /@typia\/core .*\s+MIT License/,
  );
});

describe("the installed package", () => {
  const create = shareInstall("typescript@5.9", "ts-patch@3");

  test("has every file that its pages link to, and no build of an example", () => {
    const root = path.join(create({}).folder, "../node_modules/instar");
    const files = readdirSync(root, { recursive: true }).map(String);
    const links = files
      .filter((name) => name.endsWith(".md"))
      .flatMap((page) =>
        [...readFileSync(path.join(root, page), "utf8").matchAll(/\]\((?!https?:)([^)#]+)/g)].map(
          ([, link]) => path.join(path.dirname(page), link),
        ),
      );
    expect(links).toContain("CONTRIBUTING.md");
    expect(links.filter((link) => !existsSync(path.join(root, link)))).toEqual([]);
    expect(files.filter((name) => /^examples.*\b(?:dist|node_modules)\b/.test(name))).toEqual([]);
  });

  test("declarations can name all that users export, in ESM and CommonJS", () => {
    const source = readFileSync(path.join(ROOT, "test/e2e/fixtures/inferred-exports.ts"), "utf8");
    const project = create({
      "tsconfig.json": recipeConfig({ declaration: true }),
      "src/a.mts": source,
      "src/b.cts": source,
    });
    project.run("npx tspc");
    for (const file of ["a.mjs", "b.cjs"]) {
      const script = `import("./dist/${file}").then((m) => console.log(m.load({ name: "Ada" }), m.check().ok))`;
      expect(project.run(`node -e '${script}'`)).toBe("{ name: 'Ada', age: 0 } true\n");
    }
  });

  test("every entry point loads by import and by require, with the same names", () => {
    const { exports } = JSON.parse(readFileSync(path.join(ROOT, "package.json"), "utf8"));
    const entries = Object.keys(exports).filter((entry) => !entry.endsWith(".json"));
    const project = create({
      "load.cjs": `for (const entry of ${JSON.stringify(entries)}) {
        const name = entry.replace(".", "instar");
        import(name).then((imported) => {
          const lost = Object.keys(require(name)).filter((key) => !(key in imported));
          console.log(name, lost.join() || "ok");
        });
      }`,
    });
    const lines = project.run("node load.cjs").trim().split("\n");
    expect(lines.sort()).toEqual(entries.map((each) => `${each.replace(".", "instar")} ok`).sort());
  });
});
