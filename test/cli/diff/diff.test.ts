import { describe, expect, test } from "vitest";
import { createProject, tools } from "../../support/tools-project";

const project = createProject(`
  interface AddressV1 extends Version<"Address", "1.0.0"> { zip: number }
  interface AddressV2 extends Version<"Address", "2.0.0"> { zip: string }
  interface UserV1 extends Version<"User", "1.0.0"> {
    age: number; home: AddressV1; work: AddressV1[]; role: "a" | "b"; boss?: UserV1;
  }
  interface UserV2 extends Version<"User", "2.0.0"> {
    "e|mail"?: string; home: AddressV2; work: AddressV2[]; role: "a" | "b" | "c"; boss?: UserV2;
  }
  type CellV1 = ({ kind: "code"; text: string } | { kind: "rule" }) & { v: 1 } & Version<"Cell", "1.0.0">;
  type CellV2 = ({ kind: "code"; text: string } | { kind: "rule" }) & { v: 2 } & Version<"Cell", "1.0.1">;
  type CellV3 = ({ kind: "code"; text?: string } | { kind: "rule" } | { kind: "image" }) & { v: 3 } &
    Version<"Cell", "1.1.0">;
  createMigrator<AddressV1 | AddressV2 | UserV1 | UserV2 | CellV1 | CellV2 | CellV3>({
    Address: { "1.0.0 -> 2.0.0": ({ zip }) => ({ zip: String(zip) }) },
    User: { "1.0.0 -> 2.0.0": ({ age, ...user }) => user },
    Cell: {
      "1.0.0 -> 1.0.1": (cell) => ({ ...cell, v: 2 }),
      "1.0.1 -> 1.1.0": (cell) => ({ ...cell, v: 3 }),
    },
  });`);

const USER = ["diff", "--model", "User", "--from", "1.0.0", "--to", "2.0.0"];
const diff = (model, from, to) => tools.diff({ ...project.options, model, from, to });

describe("the report", () => {
  test("as text", async () => {
    expect(await project.run(...USER)).toEqual({
      status: 0,
      stderr: "",
      stdout: `User 1.0.0 -> 2.0.0
  - age: the field is removed (number)  [breaking]
  ~ boss: User 1.0.0 becomes User 2.0.0
  + ["e|mail"]: an optional field is added (string)
  ~ home: Address 1.0.0 becomes Address 2.0.0
  ~ home.zip: number becomes string  [breaking]
  ~ role: now also accepts "c"
  ~ work[]: Address 1.0.0 becomes Address 2.0.0
  ~ work[].zip: number becomes string  [breaking]
8 changes, 3 breaking: a major bump.
`,
    });
  });

  test("as Markdown", async () => {
    expect((await project.run(...USER, "--markdown")).stdout.split("\n").slice(0, 7)).toEqual([
      "## User 1.0.0 → 2.0.0",
      "",
      "| Field | Change | Breaking |",
      "| --- | --- | --- |",
      "| `age` | the field is removed (number) | **yes** |",
      "| `boss` | User 1.0.0 becomes User 2.0.0 | no |",
      '| `["e\\|mail"]` | an optional field is added (string) | no |',
    ]);
  });

  test("as JSON, and downward too", async () => {
    const { stdout } = await project.run(
      "diff",
      "--model=Address",
      "--from=2.0.0",
      "--to=1.0.0",
      "--json",
    );
    expect(JSON.parse(stdout)).toEqual({
      model: "Address",
      from: "2.0.0",
      to: "1.0.0",
      bump: "major",
      changes: [
        {
          kind: "changed",
          path: "zip",
          breaking: true,
          message: "string becomes number",
          before: "string",
          after: "number",
        },
      ],
    });
  });
});

test("the version field alone calls for a patch", () => {
  expect(diff("Cell", "1.0.0", "1.0.1")).toMatchObject({
    bump: "patch",
    changes: [
      { path: '(kind="code").v', breaking: false },
      { path: '(kind="rule").v', breaking: false },
    ],
  });
});

test("accepting more calls for a minor bump", () => {
  const { bump, changes } = diff("Cell", "1.0.1", "1.1.0");
  expect(bump).toBe("minor");
  expect(changes.slice(0, 2)).toMatchObject([
    { path: "", message: 'now also accepts the member with kind="image"' },
    { path: '(kind="code").text', message: "becomes optional" },
  ]);
});

test("a mistyped model or version lists the real ones", () => {
  expect(project.spawn(...USER.with(2, "Usr"))).toEqual({
    status: 2,
    stdout: "",
    stderr: 'There is no model "Usr". The models are Address, Cell, User.\n',
  });
  expect(() => diff("User", "1.0.0", "2")).toThrow(
    new tools.UsageError('User has no version "2". Its versions are 1.0.0, 2.0.0.'),
  );
});

test("two formats at once are wrong usage", () => {
  expect(project.spawn(...USER, "--json", "--markdown")).toMatchObject({ status: 2, stdout: "" });
});

test("by default, the last two versions are compared", async () => {
  expect((await project.run("diff", "-m", "Cell")).stdout).toMatch(/^Cell 1.0.1 -> 1.1.0\n/);
  expect(diff("Cell", undefined, "1.0.1")).toMatchObject({ from: "1.0.0", to: "1.0.1" });
  expect(diff("Cell", "1.0.0")).toMatchObject({ from: "1.0.0", to: "1.1.0" });
  expect(() => diff("Cell", undefined, "1.0.0")).toThrow("Cell has no version before 1.0.0");
});

test("a repair that is added only widens, and one that is removed breaks", async () => {
  const repaired = createProject(`
    interface NoteV1 extends Version<"Note", "1.0.0"> {
      done: boolean; tags: string[]; /** @fallback "red" */ color: string;
    }
    interface NoteV2 extends Version<"Note", "2.0.0"> {
      /** @default false */ done: boolean; /** @dropInvalid */ tags: string[]; color: string;
    }
    createMigrator<NoteV1 | NoteV2>({ Note: { "1.0.0 -> 2.0.0": (note) => note } });`);
  expect((await repaired.run("diff", "--model", "Note")).stdout).toBe(`Note 1.0.0 -> 2.0.0
  ~ color: loses @fallback "red"  [breaking]
  ~ done: gains @default false
  ~ tags: gains @dropInvalid
3 changes, 1 breaking: a major bump.
`);
});
