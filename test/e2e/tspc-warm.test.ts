import { rmSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { APP, EDITS, ZIPS, tsconfig } from "../transformer/hosts/app";
import { shareInstall } from "./project";
import { eventually } from "./recipes";

const plugins = [{ transform: "instar/transformer" }];

/** With `isolatedModules`, the compiler emits the least: only the file that was edited. */
const single = (options) => ({
  files: { "tsconfig.json": tsconfig({ plugins, isolatedModules: true, ...options }) },
  place: (files) => files,
});

/** The app refers to `places`, which only re-exports the models of `address`. */
const packages = (options, direct = []) => ({
  files: {
    "tsconfig.json": tsconfig(
      { plugins, isolatedModules: true, ...options },
      { references: [{ path: "places" }, ...direct] },
    ),
    "places/tsconfig.json": tsconfig({ composite: true }, { references: [{ path: "../address" }] }),
    "places/src/index.ts": `export type * from "../../address/dist/index.js";`,
    "address/tsconfig.json": tsconfig({ composite: true }),
    "src/places.ts": `export type * from "../places/dist/index.js";`,
  },
  place: ({ "src/address.ts": address, ...rest }) => ({
    ...rest,
    ...(address && { "address/src/index.ts": address }),
  }),
});

function zipsOf(project) {
  return JSON.parse(project.run(`node -p 'JSON.stringify(require("./dist/main.js").zips)'`));
}

/** All run on one compiler, and the first ones on the oldest and the newest too. */
const BUILDS = [
  ["--incremental", "one project", single()],
  ["-b", "packages that it refers to", packages({ composite: true }, [{ path: "address" }])],
  ["-b", "a reference's reference", { ...packages({ composite: true }), isUntracked: true }],
  ["-b", "an app that is not incremental", { ...packages({ noCheck: true }), isUntracked: true }],
];
const WATCHERS = [
  ["-b --watch", packages({ composite: true })],
  ["--watch", single()],
];

describe.each([
  ["typescript@5.7", "ts-patch@3", 1],
  ["typescript@5.9", "ts-patch@3", Infinity],
  ["typescript@6", "ts-patch@4", 1],
])("%s with %s", (compiler, patch, count) => {
  const create = shareInstall(compiler, patch);
  const start = ({ files, place }) => create({ "package.json": {}, ...place(APP), ...files });

  function expectAsCold(project, flags) {
    const warm = project.read("dist/models.js");
    rmSync(path.join(project.folder, "dist"), { recursive: true });
    project.run(`rm -f *.tsbuildinfo && npx tspc ${flags}`);
    expect(warm).toBe(project.read("dist/models.js"));
  }

  test.each(BUILDS.slice(0, count + 1))("tspc %s follows every edit to %s", (flags, _, layout) => {
    const project = start(layout);
    project.run(`npx tspc ${flags}`);
    expect(zipsOf(project)).toEqual(ZIPS);
    for (const { name, files, zips, error } of EDITS) {
      project.write(layout.place(files));
      if (error) {
        // The second build has nothing new to do, and must fail all the same.
        for (const { status, output } of [1, 2].map(() => project.attempt(`npx tspc ${flags}`))) {
          expect(output, name).toContain(error);
          expect(status, name).not.toBe(0);
        }
      } else {
        project.run(`npx tspc ${flags}`);
        expect(zipsOf(project), name).toEqual(zips);
      }
    }
    expectAsCold(project, flags);
    if (flags === "-b") {
      const { output } = project.attempt("npx tspc -b --verbose");
      expect(output.includes("Project 'tsconfig.json' is up to date")).toBe(!layout.isUntracked);
      expect(output.includes("does not notice edits to address/dist/index.d.ts")).toBe(
        !!layout.isUntracked,
      );
      // A project that is up to date reads its lock when it is next built.
      if (!layout.isUntracked) project.write({ "src/main.ts": `${APP["src/main.ts"]}\n` });
    }
    project.write({ "instar.lock.json": "<<<<<<< ours" });
    expect(project.attempt(`npx tspc ${flags}`).output).toContain("instar(lock_unreadable)");
  });

  test.each(WATCHERS.slice(0, count))("tspc %s follows every edit", async (flags, layout) => {
    const project = start(layout);
    const output = project.start(`npx tspc ${flags} --preserveWatchOutput`);
    const lastBuild = () => output().split("File change detected").at(-1);
    await eventually(lastBuild).toContain("Found 0 errors");
    for (const { name, files, zips, error } of EDITS) {
      project.write(layout.place(files));
      if (error) await eventually(lastBuild, name).toContain(error);
      else await eventually(() => zipsOf(project), name).toEqual(zips);
      await eventually(lastBuild, name).toContain(error ? "Found 1 error" : "Found 0 errors");
    }
  });
});
