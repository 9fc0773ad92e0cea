import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { applyPatch } from "diff";
import { describe, expect, test } from "vitest";
import { ROOT } from "../../support/tools-project";
import { IMPORTS, errorsOf, released } from "./support";

const SHOP = `
/** Where mail goes. */
export interface Address extends Version<"Address", "1.0.0"> {
  /** With the number. */
  street: string; // One line.
}

export interface User extends Version<"User", "1.0.0"> {
  v: 1;
  name: string;
  homes: Address[];
}

type Models = Address | User;

export const migrator = createMigrator<Models>({});
`;

const withZip = (project) => project.edit("line.\n", "line.\n  zip: string;\n");
const versionsOf = ({ bumped }) => bumped.map(({ model, to }) => `${model} ${to}`);

test("an edit to a child becomes new versions of it and its parent, with steps", async () => {
  const project = withZip(released(SHOP));
  expect((await project.run("check")).stderr).toContain("Run `instar bump`");
  expect(project.spawn("bump")).toEqual({
    status: 0,
    stdout: "",
    stderr: `Address 1.0.0 -> 2.0.0  (AddressV1 -> Address)
User 1.0.0 -> 2.0.0  (UserV1 -> User)
Wrote index.ts.

Left to do:
  index.ts(34,12): Replace this todo. Address.zip is new (string): what does old data get?
  Test the steps, and run \`instar lock\`.
`,
  });
  expect(project.read("index.ts"))
    .toBe(`import { createMigrator, todo, type Version } from "instar";

/** Where mail goes. */
export interface AddressV1 extends Version<"Address", "1.0.0"> {
  /** With the number. */
  street: string; // One line.
}

/** Where mail goes. */
export interface Address extends Version<"Address", "2.0.0"> {
  /** With the number. */
  street: string; // One line.
  zip: string;
}

export interface UserV1 extends Version<"User", "1.0.0"> {
  v: 1;
  name: string;
  homes: AddressV1[];
}

export interface User extends Version<"User", "2.0.0"> {
  v: 2;
  name: string;
  homes: Address[];
}

type Models = AddressV1 | Address | UserV1 | User;

export const migrator = createMigrator<Models>({
  Address: {
    "1.0.0 -> 2.0.0": (address) => ({
      ...address,
      zip: todo("Address.zip is new (string): what does old data get?"),
    }),
  },
  User: {
    "1.0.0 -> 2.0.0": (user) => ({ ...user, v: 2 }),
  },
});
`);
  await expect(project.run("lock")).rejects.toThrow("instar(todo_left)");

  const { migrator } = project.fill(() => '"00000"').release();
  expect(migrator.User.migrate({ v: 1, name: "Ada", homes: [{ street: "Elm" }] })).toEqual({
    v: 2,
    name: "Ada",
    homes: [{ street: "Elm", zip: "00000" }],
  });
  expect(project.bump()).toMatchObject({ ok: true, written: false, bumped: [] });
});

test("a second edit before the lock leaves the unreleased versions to change freely", () => {
  const project = released(SHOP).edit("name: string;", "name?: string;");
  expect(versionsOf(project.bump())).toEqual(["User 1.1.0"]);
  const report = withZip(project).bump();
  expect([versionsOf(report), errorsOf(report)]).toEqual([["Address 2.0.0"], []]);
  const { migrator } = project.fill(() => '"0"').release();
  expect(migrator.User.migrate({ v: 1, name: "", homes: [{ street: "" }] }).homes[0].zip).toBe("0");
});

describe("a model's name", () => {
  test("starts a version before any edit, with no lock file too", () => {
    const project = released(SHOP, { lock: false });
    expect(() => project.bump()).toThrow("There is no instar.lock.json");
    expect(versionsOf(project.bump({ model: "Address" }))).toEqual(["Address 2.0.0", "User 2.0.0"]);
    expect(project.release().migrator.User.migrate({ v: 1, name: "", homes: [] }).v).toBe(2);
  });

  test("takes --to, which must be above the latest", () => {
    const project = released(SHOP);
    const bump = (options) => () => project.bump({ dryRun: true, ...options });
    expect(versionsOf(bump({ model: "Address", to: "1.0.1" })())).toEqual([
      "Address 1.0.1",
      "User 1.0.1",
    ]);
    expect(bump({ model: "User", to: "1.0.0" })).toThrow(
      "--to must be a MAJOR.MINOR.PATCH above 1.0.0",
    );
    expect(bump({ to: "3.0.0" })).toThrow("--to needs a model");
    expect(bump({ model: "Usr" })).toThrow('There is no model "Usr"');
  });
});

describe("the version field", () => {
  const model = (field) => `export interface A extends Version<"A", "1.0.0"> { ${field}; a: string }
    export const migrator = createMigrator<A>({});`;

  test.each([
    ['version: "1.0.0"', 'version: "2.0.0"'],
    ['schemaVersion: "v09"', 'schemaVersion: "v10"'],
    ["formatMajor: 4; formatMinor: 5", "formatMajor: 5; formatMinor: 0"],
    ["v: 1; apiVersion: 7", "v: 2; apiVersion: 7"],
  ])("%s becomes %s", (before, after) => {
    const project = released(model(before));
    expect(errorsOf(project.bump({ model: "A" }))).toEqual([]);
    expect(project.read("index.ts")).toContain(`A extends Version<"A", "2.0.0"> { ${after};`);
  });

  test.each(["digits: 2", 'format: "png"'])(
    "is not a constant that came later, such as %s",
    (field) => {
      const project = released(`interface AV1 extends Version<"A", "1.0.0"> { n: number }
interface A extends Version<"A", "2.0.0"> { n: number; ${field} }
export const migrator = createMigrator<AV1 | A>({ A: { "1.0.0 -> 2.0.0": (a) => ({ ...a, ${field} }) } });`);
      const { notes } = project.bump({ model: "A" });
      expect(notes).toEqual([expect.stringContaining("A has no version field")]);
      expect(project.read("index.ts")).toContain(`"3.0.0"> { n: number; ${field} }`);
    },
  );

  test("is asked for where it is no counter, and kept as the edit gives it", () => {
    const project = released(model('version: "2024-01-31"')).edit("a: string", "a?: string");
    expect(() => project.bump()).toThrow("Give the field its new value");
    expect(versionsOf(project.edit("2024-01-31", "2025-06-01").bump())).toEqual(["A 1.1.0"]);
    const old = { version: "2024-01-31", a: "" };
    expect(project.release().migrator.A.migrate(old)).toEqual({ version: "2025-06-01", a: "" });
  });
});

describe("a field that vanished while one of its type appeared", () => {
  const renamed = () => released(SHOP).edit("name: string", "title?: string");

  test("is a blank if nobody is asked, though the new field is optional", () => {
    expect(
      renamed()
        .bump()
        .problems.map(({ message }) => message),
    ).toEqual(["Replace this todo. User.title is new: does it take the place of name?"]);
  });

  test("is settled by --rename, which must match", async () => {
    const project = renamed();
    expect(() => project.bump({ rename: ["nam:title"] })).toThrow("nam:title matches nothing");
    expect(() => project.bump({ rename: ["name"] })).toThrow("--rename takes old:new");
    expect((await project.run("bump", "--rename", "User.name:title")).status).toBe(0);
    expect(project.release().migrator.User.migrate({ v: 1, name: "Ada", homes: [] })).toEqual({
      v: 2,
      title: "Ada",
      homes: [],
    });
  });

  test.each([
    ["maybe\ny\n", 0, "title: name"],
    ["n\n", 0, "({ name, ...user }) => ({ ...user, v: 2 })"],
    ["", 1, "createMigrator<Models>({})"],
  ])("is asked about in a terminal: %j", (input, status, code) => {
    const project = renamed();
    const terminal = "data:text/javascript,process.stdin.isTTY = process.stderr.isTTY = true";
    const args = ["--import", terminal, `${ROOT}/dist/cjs/cli/main.js`, "bump"];
    const result = spawnSync(process.execPath, args, {
      cwd: project.path("."),
      input,
      encoding: "utf8",
    });
    expect(result.stderr).toContain("In User, was name renamed to title? (y/n)");
    expect(result.status).toBe(status);
    expect(project.read("index.ts")).toContain(code);
  });
});

describe("writing", () => {
  test("--dry-run prints the diff that a real run applies", async () => {
    const project = withZip(released(SHOP));
    const before = project.read("index.ts");
    const { stdout } = await project.run("bump", "--dry-run");
    expect(project.read("index.ts")).toBe(before);
    const report = JSON.parse((await project.run("bump", "--json")).stdout);
    expect(report).toMatchObject({ written: true, files: [project.path("index.ts")] });
    expect(applyPatch(before, stdout)).toBe(project.read("index.ts"));
  });

  test.each(["utf8", "utf16le"])(
    "keeps %s with a byte-order mark, CRLF, tabs, quotes and no semicolons",
    (encoding) => {
      const restyle = (text) =>
        `\uFEFF${text}`
          .replaceAll("  ", "\t")
          .replaceAll('"', "'")
          .replace(/;(?= |$)/gm, "")
          .replaceAll("\n", "\r\n");
      const [plain, styled] = [withZip(released(SHOP)), released(SHOP)];
      styled.put("index.ts", Buffer.from(restyle(plain.read("index.ts")), encoding));
      plain.bump();
      styled.bump();
      expect(readFileSync(styled.path("index.ts"), encoding)).toBe(restyle(plain.read("index.ts")));
    },
  );

  test("changes no file if one cannot be written back", () => {
    const types = SHOP.replace(/export const.*/, "").replace("type Models", "export type Models");
    const project = released({
      "a.ts": `import type { Version } from "instar";${types}`,
      "index.ts": `import { createMigrator } from "instar"; import type { Models } from "./a"; createMigrator<Models>({});`,
    });
    project.put("index.ts", Buffer.from(`${project.read("index.ts")} // café`, "latin1"));
    const before = project.edit("name: string", "name?: string", "a.ts").sources();
    expect(() => project.bump()).toThrow(
      "index.ts: it is not UTF-8. Save it as that. No file was changed.",
    );
    expect(project.sources()).toEqual(before);
  });
});

describe("it refuses", () => {
  const TWO = `interface AV1 extends Version<"A", "1.0.0"> { old: string }
    interface AV2 extends Version<"A", "2.0.0"> { a?: string }
    createMigrator<AV1 | AV2>({ A: { "1.0.0 -> 2.0.0": () => ({}) } });`;

  test("to erase an edit of an older version", () => {
    const project = released(TWO)
      .edit("old: string", "old: number")
      .edit("a?: string", "a: string");
    expect(() => project.bump()).toThrow("A 1.0.0 was edited, at old, but only the latest");
  });

  test("a version whose number was changed by hand, and a model that does not compile", () => {
    expect(() => released(TWO).edit('"2.0.0">', '"3.0.0">').bump()).toThrow("change it back");
    expect(() => released(TWO).edit("a?: string", "a?: Missing").bump()).toThrow(
      "cannot be resolved",
    );
  });

  test("a layout that it cannot edit, and prints code that works when pasted", async () => {
    const source = (version, field, more = "", models = "", steps = "") => `
      type Model<V extends string> = { tree: Tree; ${field} } & Version<"A", V>;
      interface Tree { kids: Tree[] }
      ${more}
      export const migrator = createMigrator<${models} Model<"${version}">>({ ${steps} });`;
    const project = released(source("1.0.0", "a: string")).edit("a: string", "");
    const before = project.sources();
    const { status, stdout, stderr } = await project.run("bump");
    expect([status, project.sources()]).toEqual([1, before]);
    expect(stderr).toContain("A 1.0.0 is not listed by the name of one interface or type alias");

    const [types, step] = stdout.split("// Give the current A");
    project.put("index.ts", IMPORTS + source("2.0.0", "", types, "AV1 |", `A: { //${step} }`));
    const tree = { kids: [{ kids: [] }] };
    expect(project.release().migrator.A.migrate({ a: "", tree }, { from: "1.0.0" })).toEqual({
      tree,
    });
  });
});
