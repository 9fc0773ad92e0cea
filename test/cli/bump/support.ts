import { readdirSync, writeFileSync } from "node:fs";
import { expect } from "vitest";
import { build } from "../../support/compile";
import { COMPILER_OPTIONS, createProject, tools } from "../../support/tools-project";

export const IMPORTS = 'import { createMigrator, type Version } from "instar";';

export const TSCONFIG = JSON.stringify({
  compilerOptions: {
    ...COMPILER_OPTIONS,
    lib: ["ES2019"],
    noUnusedLocals: true,
    plugins: [{ transform: "instar/transformer", strict: true }],
  },
});

/** A locked project under `strict`. Files are written exactly as they are given. */
export function released(source, { lock = true } = {}) {
  const project = createProject({ "tsconfig.json": TSCONFIG });
  const put = (name, text) => writeFileSync(project.path(name), text);
  const files = typeof source === "string" ? { "index.ts": `${IMPORTS}\n${source}` } : source;
  for (const [name, text] of Object.entries(files)) put(name, text);
  if (lock) tools.lock(project.options);

  const sources = () =>
    Object.fromEntries(
      readdirSync(project.path("."))
        .filter((name) => name.endsWith(".ts"))
        .map((name) => [name, project.read(name)]),
    );
  const extended = {
    ...project,
    put,
    sources,
    /** Replaces the last occurrence, which is in the latest version. */
    edit(from, to, name = "index.ts") {
      const text = project.read(name);
      const at = text.lastIndexOf(from);
      expect(at, `${name} has ${from}`).toBeGreaterThan(-1);
      put(name, text.slice(0, at) + to + text.slice(at + from.length));
      return extended;
    },
    bump: (options) => tools.bump({ ...project.options, ...options }),
    /** Replaces each `todo` with what `valueFor` gives for its text. */
    fill(valueFor) {
      for (const [name, text] of Object.entries(sources())) {
        const filled = text.replace(/\btodo\((["'])((?:\\.|.)*?)\1\)/g, (_, __, note) =>
          valueFor(note),
        );
        put(name, filled.replace(/\btodo,\s+|, todo\b|^import \{ todo \}.*\n/m, ""));
      }
      return extended;
    },
    /** Locks the new versions, which must leave the old records alone, and runs `index.ts`. */
    release(types = []) {
      const before = lock ? JSON.parse(project.read()).models : {};
      expect(tools.lock(project.options)).toMatchObject({
        ok: true,
        changed: [],
        removed: [],
        warnings: [],
      });
      for (const [model, versions] of Object.entries(before)) {
        const after = JSON.parse(project.read()).models[model];
        for (const version in versions) expect(after[version]).toEqual(versions[version]);
      }
      return build(sources(), {
        compilerOptions: { noUnusedLocals: true, types },
        plugin: { strict: true },
      });
    },
  };
  return extended;
}

/** What is left to do, apart from blanks. */
export function errorsOf({ problems }) {
  return problems.filter(({ code }) => code !== "todo_left").map(({ message }) => message);
}

/** Bumps, and expects edited sources with no error but blanks. */
export function bumped(project, options) {
  const report = project.bump(options);
  expect([report.manual, errorsOf(report)], report.diff).toEqual([undefined, []]);
  return report;
}
