import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { build } from "../../../dist/cjs/cli/migrate/load/build.js";
import { USERS, project, tsconfig, v1 } from "./project";

const TYPES = `
  import type { Version } from "instar";
  export interface V1 extends Version<"User", "1.0.0"> { v: 1; name: string }
  export interface V2 extends Version<"User", "2.0.0"> { v: 2; name: string }`;

const PACKAGES = {
  "node_modules/esm-only/package.json": JSON.stringify({
    type: "module",
    exports: { import: "./index.js" },
  }),
  "node_modules/esm-only/index.js": 'export default await Promise.resolve("esm");',
  "node_modules/esm-only/index.d.ts": "declare const word: string; export default word;",
  "node_modules/old/package.json": "{}",
  "node_modules/old/index.js": 'Object.assign(exports, { ["wo" + "rd"]: "cjs" });',
  "node_modules/old/index.d.ts": "export const word: string;",
  "node_modules/old/part.js": 'module.exports = "part";',
  "node_modules/old/part.d.ts": "declare const part: string; export = part;",
};

/** The name that the step gives, with nothing but the cache left in the project. */
async function nameFrom({ run, list }, flags = "") {
  const before = list();
  const { status, stdout, stderr } = await run(`migrate - --model User${flags}`, {
    input: v1("a"),
  });
  expect({ status, stderr }).toMatchObject({ status: 0, stderr: expect.any(String) });
  expect(list().filter((name) => !name.startsWith("node_modules/.cache"))).toEqual(before);
  return { name: JSON.parse(stdout).name, stderr };
}

test("an ES module project, with top-level await, a cycle, live bindings and no generated file yet", async () => {
  const folder = project({
    ...PACKAGES,
    "package.json": '{ "type": "module" }',
    "tsconfig.json": tsconfig({ outDir: "dist", composite: true, lib: ["ES2022", "DOM"] }),
    "types.ts": TYPES,
    "legacy.cts": 'export const legacy = "cts";',
    "unrelated.ts": "export const broken: number = '';",
    "count.ts": `import { one } from "./models.js";
      export let count = 0;
      export const bump = () => (count += one());`,
    "models.ts": `
      import { createAsyncMigrator } from "instar";
      import esm from "esm-only";
      import { bump, count } from "./count.js";
      import { legacy } from "./legacy.cjs";
      import { compiled } from "./models.instar.js";
      import type { V1, V2 } from "./types.js";
      export function one() { return 1; }
      const require = await Promise.resolve(import.meta.url.split("/").at(-1));
      console.log("loading");
      const migrator = createAsyncMigrator<V1 | V2>({
        User: {
          "1.0.0 -> 2.0.0": async () => {
            console.log("stepping", bump());
            setInterval(() => {}, 1000);
            return { v: 2, name: [esm, legacy, count, require].join() };
          },
        },
      }, { compiled });
      export { migrator as users };`,
  });
  expect(await nameFrom(folder)).toEqual({
    name: "esm,cts,1,models.ts",
    stderr: "loading\nstepping 1\nMigrated 1 record to User 2.0.0.\n",
  });
});

test("a CommonJS project, with a context from a module", async () => {
  const folder = project({
    ...PACKAGES,
    "tsconfig.json": "{",
    "app/tsconfig.json": tsconfig({ resolveJsonModule: true, rootDir: "." }),
    "shared/types.ts": TYPES,
    "app/words.json": '{ "json": "json" }',
    "app/lazy.ts": 'export const lazy = "lazy";',
    "context.ts": "export default { shout: (text: string) => text.toUpperCase() };",
    "app/models.ts": `
      import { createAsyncMigrator } from "instar";
      import { word } from "old";
      import words = require("./words.json");
      import type { V1, V2 } from "../shared/types";
      export = createAsyncMigrator<V1 | V2, { shout(text: string): string }>({
        User: {
          "1.0.0 -> 2.0.0": async (user, { shout }) => {
            const [{ lazy }, esm] = [await import("./lazy.js"), await import("esm-only")];
            return { v: 2, name: [word, words.json, lazy, esm.default, shout(user.name)].join() };
          },
        },
      });`,
  });
  const { name } = await nameFrom(folder, " -p app --context context.ts");
  expect(name).toBe("cjs,json,lazy,esm,A");
});

test("a bundler's project, with paths, a workspace package and a generated file", async () => {
  const folder = project({
    ...PACKAGES,
    "tsconfig.json": JSON.stringify({
      ...JSON.parse(
        tsconfig({
          module: "ESNext",
          moduleResolution: "Bundler",
          noEmit: true,
          allowImportingTsExtensions: true,
          resolveJsonModule: true,
          verbatimModuleSyntax: true,
          noUnusedLocals: true,
          paths: { "@/*": ["./src/*"] },
        }),
      ),
      include: ["src"],
    }),
    "packages/kit/package.json": '{ "exports": "./index.ts" }',
    "packages/kit/index.ts": 'export enum Kit { word = "kit" }',
    "context.json": '{ "mode": "loud", "tags": ["x"] }',
    "src/types.ts": TYPES,
    "src/words.json": '{ "json": "json" }',
    "src/lib/index.ts": 'export * from "./word.ts";',
    "src/lib/word.ts": 'export const aliased = "paths";',
    "src/models.instar.ts": `import type { Compiled } from "instar";
      export const compiled: Compiled = { format: 0, async: false, link() { throw "stale"; } };`,
    "src/models.ts": `
      import { createMigrator } from "instar";
      import esm from "esm-only";
      import { Kit } from "kit";
      import { word } from "old";
      import part from "old/part";
      import { aliased } from "@/lib";
      import words from "@/words.json";
      import { compiled } from "./models.instar";
      import type { V1, V2 } from "./types";
      const unused = [esm, Kit.word, word, part, aliased, words.json];
      export const migrator = createMigrator<V1 | V2, { mode: "loud" | "soft"; tags: string[] }>(
        {
          User: {
            "1.0.0 -> 2.0.0": (_, { mode }) => ({
              v: 2,
              name: [esm, Kit.word, word, part, aliased, words.json, mode].join(),
            }),
          },
        },
        { compiled },
      );`,
  });
  fs.symlinkSync("../packages/kit", folder.at("node_modules/kit"));
  const { name } = await nameFrom(folder, " --context context.json");
  expect(name).toBe("esm,kit,cjs,part,paths,json,loud");
});

describe("what cannot be run", () => {
  const single = (name, rest = "") => `
    import { createMigrator, type Version } from "instar";
    interface V1 extends Version<"${name}", "1.0.0"> { a: string }
    ${rest}`;
  const { run, at } = project({
    "users.ts": USERS,
    "hidden.ts": single("Hidden", "export const make = () => createMigrator<V1>({});"),
    "needy.ts": single("Needy", "export default createMigrator<V1, { rate: number }>({});"),
    "mistyped.ts": single("Mistyped", 'import "./helper"; export default createMigrator<V1>({});'),
    "helper.ts": "export const wrong: number = '';",
    "throws.ts": single("Throws", 'export default createMigrator<V1>({}); throw Error("no DB");'),
    "exits.ts": single(
      "Exits",
      "export default createMigrator<V1>({}); declare const process: any; process.exit(0);",
    ),
    "bare.ts": single(
      "Bare",
      `interface V2 extends Version<"Bare", "2.0.0"> { a: string }
       export default createMigrator<V1 | V2>({ Bare: { "1.0.0 -> 2.0.0": ({ a }) => ({ a }) } });`,
    ),
    "wrong.json": '{ "rate": "high" }',
  });

  // In this process, which spares each case the compiler's start.
  test.each([
    [{ model: "Usr" }, 'There is no model "Usr". The models are Bare, Exits,'],
    [{ model: "User", to: "2" }, 'User has no version "2". Its versions are 1.0.0, 2.0.0.'],
    [{ model: "User", from: "2.0.0", to: "1.0.0" }, "No steps lead from User 2.0.0 to 1.0.0."],
    [{ model: "User", context: at("wrong.json") }, "The steps take no context."],
    [{ model: "Bare" }, "Bare has no version field, so say which version the data is with --from"],
    [{ model: "Hidden" }, "hidden.ts:4: the migrator of Hidden is not exported."],
    [{ model: "Needy", context: at("wrong.json") }, "it does not have the steps' type"],
    [{ model: "Needy", context: at("users.ts") }, "users.ts: it has no default export."],
  ])("case %#: wrong usage", (request, message) => {
    expect(() => build({ project: at("."), runsSteps: true, ...request })).toThrow(
      expect.objectContaining({ exitCode: 2, message: expect.stringContaining(message) }),
    );
  });

  test.each([
    ["Needy", 2, "The steps need a context of type { rate: number; }. Pass --context"],
    ["Mistyped", 1, "helper.ts(1,14): error TS2322"],
    ["Throws", 1, "The migrator stopped: loading throws.ts threw Error: no DB"],
    ["Exits", 1, "The migrator stopped: worker exited with code: 0"],
  ])("--model %s", async (model, status, message) => {
    expect(await run(`migrate - --model ${model}`, { input: v1("a") })).toMatchObject({
      status,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});
