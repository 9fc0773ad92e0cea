import { execFile } from "node:child_process";
import * as fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { ROOT } from "../../support/compile";
import { OPTIONS, createFolder, note, write } from "../../support/setup-project";
import { require } from "../hosts/folder";

const moduleOf = (name) => path.join(ROOT, `dist/cjs/transformer/project/${name}.js`);
const { readCache, writeCache } = require(moduleOf("cache"));
const { loadProjects } = require(moduleOf("projects"));
const { ReadLog } = require(moduleOf("reads"));
const { recordReads } = require(moduleOf("record"));
const { outlineOf } = require(moduleOf("outline"));

const CACHE = "node_modules/.cache/instar";
const VALUE = { names: new Map([["a", new Set([1n])]]), none: undefined };

const FILES = {
  "base.json": { compilerOptions: OPTIONS },
  "tsconfig.json": { extends: "./base.json", include: ["src"] },
  "src/models.ts": `import type { Id } from "ids"; ${note("models", "id: Id")}`,
  "a/index.d.ts": "export type Id = string;",
  "b/index.d.ts": "export type Id = number;",
};

function store(key = "key") {
  const log = new ReadLog();
  recordReads(log, () => loadProjects("tsconfig.json"));
  writeCache(".", key, VALUE, log);
}

function createProject() {
  createFolder(FILES);
  link("../a");
}

function link(target) {
  fs.rmSync("node_modules/ids", { force: true });
  fs.symlinkSync(target, "node_modules/ids");
}

test("an entry lasts until something that the build read changes", () => {
  createProject();
  store();
  write({
    "README.md": "",
    "src/data.json": "{}",
    "other/a.ts": "",
    "base.json": FILES["base.json"],
  });
  expect(readCache(".", "key")).toEqual(VALUE);
  expect(readCache("src", "key")).toEqual(VALUE);
  expect(readCache(".", "another key")).toBeUndefined();

  const changes = {
    "a source, to one as long": { "a/index.d.ts": "export type Id = bigint;" },
    "an extended config": { "base.json": { compilerOptions: { ...OPTIONS, target: "es2020" } } },
    "a new file under a glob": { "src/new/a.ts": "" },
    "an import that resolves elsewhere": { "src/node_modules/ids/index.d.ts": "export {};" },
    "a new lock": { "instar.lock.json": { format: 1, models: {} } },
    "a new compiler": { "node_modules/typescript/package.json": { version: "5.8.0" } },
    "a deleted file": () => fs.rmSync("src/node_modules", { recursive: true }),
    "a link's target": () => link("../b"),
    "a new manifest": { "package.json": { type: "module" } },
  };
  for (const [name, change] of Object.entries(changes)) {
    if (typeof change === "function") change();
    else write(change);
    expect(readCache(".", "key"), name).toBeUndefined();
    store();
    expect(readCache(".", "key"), name).toEqual(VALUE);
  }
});

test("a file that changed during the build leaves no entry, even if it changes back", () => {
  createFolder({ "a.ts": "1" });
  const log = new ReadLog();
  for (const text of ["2", "1"]) {
    log.readFile("a.ts");
    write({ "a.ts": text });
  }
  writeCache(".", "key", VALUE, log);
  expect(readCache(".", "key")).toBeUndefined();
});

test("a damaged entry, or one of another format, is a miss", () => {
  createFolder({});
  writeCache(".", "key", "value", new ReadLog());
  const file = path.join(CACHE, fs.readdirSync(CACHE)[0]);
  const text = fs.readFileSync(file, "latin1");
  const damaged = [
    "",
    text.slice(0, -1),
    text.replace(/value(?!.*value)/s, "wrong"),
    text.replace("instar cache 1", "instar cache 2"),
  ];
  for (const each of damaged) {
    fs.writeFileSync(file, each, "latin1");
    expect(readCache(".", "key")).toBeUndefined();
  }
  writeCache(".", "key", "value", new ReadLog());
  expect(readCache(".", "key")).toBe("value");
});

test("a cache that cannot be written is a miss", () => {
  createFolder({ "node_modules/.cache": "not a folder" });
  writeCache(".", "key", VALUE, new ReadLog());
  expect(readCache(".", "key")).toBeUndefined();
});

test("two runs at once see only whole entries, and load no compiler", async () => {
  createFolder({});
  const script = `
    const { readCache, writeCache } = require(${JSON.stringify(moduleOf("cache"))});
    for (let i = 0; i < 50; i++) {
      writeCache(".", "key", "x".repeat(1e5), []);
      if (readCache(".", "key").length !== 1e5) throw new Error("partial");
    }
    console.log(Object.keys(require.cache).filter((file) => file.includes("typescript")));`;
  const run = async () => (await promisify(execFile)(process.execPath, ["-e", script])).stdout;
  expect(await Promise.all([run(), run()])).toEqual(["[]\n", "[]\n"]);
  expect(fs.readdirSync(CACHE)).toHaveLength(1);
});

test.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["UTF-16LE", (text) => Buffer.from(text, "utf16le")],
  ["UTF-16BE", (text) => Buffer.from(text, "utf16le").swap16()],
])("a recorded read decodes %s with a byte-order mark", (_, encode) => {
  createFolder({ "a.ts": encode("\uFEFFé") });
  expect(new ReadLog().readFile("a.ts")).toBe("é");
});

describe("the outline of a source", () => {
  const source = (body) => `// Notes\nimport { a } from "./a.js";\n${body}`;

  test("stays the same when only a module's body changes", () => {
    expect(outlineOf(source("a(1);"))).toBe(outlineOf(source("export interface B { b: 2 }")));
  });

  test.each([
    ["augments a module", source('declare module "./a.js" { interface A { b: 1 } }')],
    ["adds a global", source("declare global { interface A { b: 1 } }")],
    ["imports more", source('import "./globals.js";')],
    ["imports a type in passing", source('let b: import(/* why */ "./globals.js").B;')],
    ["refers to a library", `/// <reference lib="dom" />\n${source("")}`],
    ["becomes a script", `/* ${source("")} */ interface A { b: 1 }`],
  ])("changes when it %s", (_, text) => {
    expect(outlineOf(text)).not.toBe(outlineOf(source("")));
  });
});
