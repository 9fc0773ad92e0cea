import { execFileSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/compile";
import { TARBALL, createProject, shareInstall } from "./project";
import { ESM, PRINTED, PROGRAM, follow, recipeConfig } from "./recipes";

const PNPM = "npx --yes pnpm@10";

function buildAndRun(project) {
  project.run("npx tspc");
  return project.run("node dist/main.js").trim();
}

/** A repository of the checkout as it now is, with nothing built. */
function gitUrl() {
  const repository = createProject();
  const flags = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const names = execFileSync("git", flags, { cwd: ROOT, encoding: "utf8" }).split("\0");
  for (const name of names.filter((each) => each && existsSync(path.join(ROOT, each)))) {
    cpSync(path.join(ROOT, name), path.join(repository.folder, name));
  }
  repository.run("git init && git add --all");
  repository.run("git -c user.name=test -c user.email=test@localhost commit --message=test");
  return `git+file://${repository.folder}#${repository.run("git rev-parse HEAD").trim()}`;
}

describe("installing", () => {
  test("the recipe, with npm and the tarball", () => {
    const project = createProject({ ...PROGRAM, ...ESM });
    project.install();
    expect(follow(project, "tspc.sh")).toBe(PRINTED);
  });

  test("npm and a git URL", () => {
    const project = createProject({ ...PROGRAM, ...ESM });
    project.run(`npm install ${gitUrl()} typescript@5.9 ts-patch@3`);
    expect(buildAndRun(project)).toBe(PRINTED);
  });

  test("pnpm and a git URL", () => {
    const url = gitUrl();
    const manifest = { pnpm: { onlyBuiltDependencies: [`instar@${url}`] } };
    const project = createProject({ ...PROGRAM, "package.json": manifest });
    project.run(`${PNPM} add ${url} typescript@6 ts-patch@4`);
    expect(buildAndRun(project)).toBe(PRINTED);
  });

  test("pnpm, with another compiler installed for instar than the one that builds", () => {
    const manifest = { pnpm: { overrides: { "instar>typescript": "6" } } };
    const project = createProject({ ...PROGRAM, "package.json": manifest });
    project.run(`${PNPM} add ${TARBALL} typescript@5.9 ts-patch@3`);
    expect(project.run("ls node_modules/.pnpm")).toContain("typescript@6");
    expect(buildAndRun(project)).toBe(PRINTED);
  });

  test("a compiler that is too old is told the way out", () => {
    const project = createProject({ ...PROGRAM, ...ESM });
    project.install("typescript@5.6", "ts-patch@3");
    const { status, output } = project.attempt("npx tspc");
    expect(status).not.toBe(0);
    expect(output).toMatch(/needs TypeScript 5\.7 to 6, and this is 5\.6\..*"instar generate"/);
  });
});

describe.each([
  ["typescript@5.9", "ts-patch@3"],
  ["typescript@6", "ts-patch@4"],
])("%s with %s", (...compiler) => {
  const create = shareInstall(...compiler, "typia@12.2.1", "tslib");
  const build = (options, files) =>
    create({ ...PROGRAM, "package.json": {}, "tsconfig.json": recipeConfig(options), ...files });

  test.each([
    ["CommonJS", {}, {}],
    ["ESM and verbatimModuleSyntax", { verbatimModuleSyntax: true, declaration: true }, ESM],
    [
      "ES2015 and importHelpers",
      { target: "ES2015", importHelpers: true, isolatedModules: true },
      {},
    ],
  ])("%s", (_, options, files) => {
    expect(buildAndRun(build(options, files))).toBe(PRINTED);
  });

  const plugins = [{ transform: "instar/transformer" }, { transform: "typia/lib/transform" }];
  test.each([
    ["before", plugins],
    ["after", plugins.toReversed()],
  ])("%s the user's own typia", (_, plugins) => {
    const models = PROGRAM["src/models.ts"].replace('"00000"', 'typia.assert<string>("00000")');
    const project = build(
      { plugins },
      {
        "src/models.ts": `import typia from "typia";\n${models}
          console.log(typia.is<AddressV2>({ street: "Elm" }));`,
      },
    );
    expect(buildAndRun(project)).toBe(`false\n${PRINTED}`);
  });

  test.each(["-p .", "--noEmit", "-b"])(
    "a diagnostic fails tspc %s, and is shown once",
    (flags) => {
      const models = PROGRAM["src/models.ts"].replace(
        "zip: string;",
        "zip: string; call?: () => void;",
      );
      const { status, output } = build({}, { "src/models.ts": models }).attempt(
        `npx tspc ${flags}`,
      );
      expect(status).not.toBe(0);
      expect(output).toMatch(
        /^src\/models\.ts\(\d+,\d+\): error TS91007: instar\(not_data\): .*\n$/,
      );
    },
  );
});
