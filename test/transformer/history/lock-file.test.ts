import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import {
  ROOT,
  buildErrorsOf,
  createProject,
  modelsOf,
  programOf,
  tools,
  ts,
} from "../../support/tools-project";

const require = createRequire(import.meta.url);

const FIXTURE = path.join(ROOT, "test/fixtures/lock-format-1");
const LOCK = "instar.lock.json";
const RESTORE = ". Restore it from version control.";

describe("format 1", () => {
  const read = (name) => readFileSync(path.join(FIXTURE, name), "utf8");

  test("opens, and matches the models that it was written for", () => {
    expect(tools.check({ project: FIXTURE })).toEqual({
      ok: true,
      problems: [],
      lockFile: path.join(FIXTURE, LOCK),
      unlocked: [],
      unchecked: [],
      warnings: [],
    });
  });

  test("raises no alarm over what it could not record, until lock has recorded it", () => {
    const source = (tags) =>
      modelsOf(
        ["p: P"],
        `interface Base { /** ${tags} */ n: number | null }
      interface P extends Base { n: number }`,
      );
    const project = createProject(source(""));
    tools.lock(project.options);
    writeFileSync(project.path(LOCK), project.read().replace('"format": 2', '"format": 1'));
    expect(tools.lock(project.options).written).toBe(false);

    project.write(source("@minimum 0\n@alias m\n@default 1"));
    expect(tools.check(project.options).problems).toEqual([]);
    expect(tools.lock(project.options)).toMatchObject({ written: true, changed: [] });
    expect(tools.check(project.options).problems).toEqual([]);
    expect(tools.check(project.write(source("@minimum 0\n@alias m")).options).ok).toBe(false);
  });

  test("raises no alarm over the type tags that a narrowed field now inherits", () => {
    const source = (type) =>
      modelsOf(
        ["p: P"],
        `interface Base { n: ${type} | null } interface P extends Base { n: number }`,
      );
    const project = createProject(source("number"));
    tools.lock(project.options);
    writeFileSync(project.path(LOCK), project.read().replace('"format": 2', '"format": 1'));
    project.write(source("(number & tags.Minimum<0>)"));
    expect(tools.check(project.options).problems).toEqual([]);
  });

  test("is what those models give today, byte for byte but for the format's number", () => {
    const project = createProject(read("models.ts"));
    tools.lock(project.options);
    expect(project.read()).toBe(
      read(LOCK).replaceAll("\r\n", "\n").replace('"format": 1', '"format": 2'),
    );
  });
});

test("format 2 opens, and matches the models that it was written for", () => {
  const project = path.join(ROOT, "test/fixtures/lock-format-2");
  expect(tools.check({ project })).toEqual({
    ok: true,
    problems: [],
    lockFile: path.join(project, LOCK),
    unlocked: [],
    unchecked: [],
    warnings: [],
  });
});

describe("a lock file", () => {
  let project, good, program;

  beforeAll(() => {
    project = createProject(modelsOf(["café: string", "child: M0"]));
    tools.lock(project.options);
    good = project.read();
    program = programOf(project);
  });

  /** What the build says. One program serves for all, as in a watching host. */
  function buildWith(content) {
    if (content !== undefined) project.write({ [LOCK]: content });
    return buildErrorsOf(program).map(({ code, messageText }) => `${code} ${messageText}`);
  }

  const edited = (edit) => (text) => {
    const content = JSON.parse(text);
    edit(content.models.M0["1.0.0"], content);
    return JSON.stringify(content);
  };
  const withField = (field) => edited((version) => (version.fields = { a: field }));
  const A = 'models.M0["1.0.0"].fields.a';

  test.each([
    ["a BOM and CRLF", (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`],
    ["UTF-16 LE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["UTF-16 BE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
    ["another layout", (text) => JSON.stringify(JSON.parse(text), null, "\t")],
  ])("may have %s", (_, save) => {
    expect(buildWith(save(good))).toEqual([]);
    expect(buildWith(save(good.replace("string", "number")))).toEqual([
      expect.stringContaining('M0 1.0.0, at ["café"]: number becomes string.'),
    ]);
  });

  test.each([
    [
      "it has a merge conflict at line 3. Keep the released versions of both sides, then run `instar lock`.",
      (text) => text.replace('  "models"', '<<<<<<< HEAD\n=======\n>>>>>>> next\n  "models"'),
    ],
    [
      "it has format 3, and this release reads up to 2. Upgrade instar.",
      () => '{ "format": 3, "else": [] }',
    ],
    [`it is empty${RESTORE}`, () => "\n"],
    [`it is not valid JSON at line 4${RESTORE}`, (text) => text.slice(0, text.indexOf('"M0"') + 5)],
    [`it is not valid JSON at line 2${RESTORE}`, (text) => text.replace("{\n", "{\n// Locked\n")],
    [`it repeats the key "M0" at line 12${RESTORE}`, (text) => text.replace('"M1"', '"M0"')],
    [
      `it is neither UTF-8 nor UTF-16 with a byte-order mark${RESTORE}`,
      (text) => Buffer.from(text, "latin1"),
    ],
    [`its content must be an object${RESTORE}`, () => "[]"],
    [`format must be a whole number${RESTORE}`, () => "{}"],
    [`format must be at least 1${RESTORE}`, () => '{ "format": 0 }'],
    [`models is missing${RESTORE}`, () => '{ "format": 1 }'],
    [`models.M0.one is not a version${RESTORE}`, (text) => text.replace("1.0.0", "one")],
    [
      `models.M1["1.0.0"].fields.child names a version that is not in the file${RESTORE}`,
      edited((_, { models }) => delete models.M0),
    ],
    [
      `models.M0["1.0.0"] must be an object or an array${RESTORE}`,
      edited((_, { models }) => (models.M0["1.0.0"] = { type: "string" })),
    ],
    [`${A} must be an object${RESTORE}`, withField(null)],
    [`${A}.type must be a string${RESTORE}`, withField({})],
    [`${A}.type is not a type${RESTORE}`, withField({ type: "toString" })],
    [`${A}.optinal does not belong there${RESTORE}`, withField({ type: "date", optinal: true })],
    [`${A}.optional must be true or absent${RESTORE}`, withField({ type: "date", optional: 0 })],
    [`${A}.const must be a number${RESTORE}`, withField({ type: "number", const: "1" })],
    [`${A}.tags must be an array${RESTORE}`, withField({ type: "string", tags: {} })],
    [`${A}.tags[0].x is not a tag${RESTORE}`, withField({ type: "string", tags: [{ x: 1 }] })],
    [
      `${A}.tags[0].pattern is not a pattern${RESTORE}`,
      withField({ type: "string", tags: [{ pattern: "(" }] }),
    ],
    [`${A}.members must list two types or more${RESTORE}`, withField({ type: "union" })],
    [
      `${A}.indexes[0].key must be of the type string${RESTORE}`,
      withField({ type: "object", indexes: [{ key: { type: "date" }, value: { type: "date" } }] }),
    ],
    [
      `${A} names a shared type that is not in the file${RESTORE}`,
      withField({ type: "shared", name: "b" }),
    ],
    [
      `models.M0["1.0.0"].shared.b is defined as itself${RESTORE}`,
      edited((version) => {
        version.fields = { a: { type: "shared", name: "b" } };
        version.shared = { b: { type: "shared", name: "b" } };
      }),
    ],
  ])("fails the build: %s", (message, damage) => {
    expect(buildWith(damage(good))).toEqual([`91030 instar(lock_unreadable): ${LOCK}: ${message}`]);
  });

  test("that is damaged fails check, and is not overwritten even by force", () => {
    project.write({ [LOCK]: "<<<<<<< HEAD\n" });
    expect(tools.check(project.options).problems).toEqual([
      {
        code: "lock_unreadable",
        number: 91030,
        message: expect.stringContaining("merge conflict at line 1"),
        file: project.path(LOCK),
      },
    ]);
    expect(project.spawn("lock", "--force")).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/^instar.lock.json: it has a merge conflict at line 1/),
    });
    expect(project.read()).toBe("<<<<<<< HEAD\n");
  });

  test("that is up to date keeps its bytes", () => {
    const saved = good.replaceAll("\n", "\r\n");
    expect(tools.lock(project.write({ [LOCK]: saved }).options).written).toBe(false);
    expect(project.read()).toBe(saved);
  });

  test("may be absent, but not unreadable", () => {
    rmSync(project.path(LOCK));
    expect(buildWith()).toEqual([]);
    mkdirSync(project.path(LOCK));
    expect(buildWith()).toEqual([
      `91030 instar(lock_unreadable): ${LOCK}: it cannot be read (EISDIR). ` +
        "Make it a file that this user may read.",
    ]);
  });

  test("has a path that hosts can watch", () => {
    const { lockPathOf } = require("../../../dist/cjs/transformer/project/compile.js");
    expect(lockPathOf(program)).toBe(project.path(LOCK));
    expect(lockPathOf(ts.createProgram([], {}))).toBeUndefined();
  });
});
