import { describe, expect, test } from "vitest";
import { USERS, lines, project, v2 } from "./project";

const MODELS = `
  import { createMigrator, type Version } from "instar";
  interface Common {
    /** @default false */ admin: boolean;
    /** @fallback "light" */ theme: "light" | "dark";
    /** @dropInvalid */ tags: string[];
  }
  interface V1 extends Version<"User", "1.0.0">, Common { v: 1 }
  interface V2 extends Version<"User", "2.0.0">, Common { v: 2 }
  export default createMigrator<V1 | V2>({ User: { "1.0.0 -> 2.0.0": (user) => ({ ...user, v: 2 }) } });`;

const GAP = '{"v":2,"theme":"dark","tags":[]}';
const DAMAGED = '{"v": 1, "admin": true, "theme": "sepia", "tags": ["a", 7]}';
const REPAIRED = '{"v": 2, "admin": true, "theme": "light", "tags": ["a"]}';
const FILLED = { v: 2, theme: "dark", tags: [], admin: false };
const COUNTS = "3 repairs (1 default, 1 fallback, 1 drop_invalid), 2 with loss of data";

describe("repairs", () => {
  const { run, read } = project({
    "models.ts": MODELS,
    "a/1.jsonl": lines(GAP),
    "a/2.jsonl": lines(DAMAGED),
    "b.json": `[${GAP}, ${DAMAGED}]`,
  });
  const input = lines(GAP, DAMAGED);

  test("in place, a gap is filled but a file that would lose data is left", async () => {
    expect(await run("migrate a -m User --in-place")).toMatchObject({
      status: 1,
      stderr: lines(
        "a/2.jsonl:1: A repair loses data at $.theme: @fallback would replace the value. Pass --rejects to keep the original record, or use --out.",
        "a/2.jsonl was not migrated.",
        `Migrated 1 record to User 2.0.0; ${COUNTS}; 1 bad record; 1 of 2 files failed.`,
      ),
    });
    expect(JSON.parse(read("a/1.jsonl"))).toEqual(FILLED);
    expect(read("a/2.jsonl")).toBe(lines(DAMAGED));
  });

  test("--rejects keeps the originals, and the file is replaced", async () => {
    const { status, stdout } = await run("migrate b.json -m User --in-place --rejects kept --json");
    expect(status).toBe(0);
    const counts = {
      bad: 0,
      repairs: 3,
      lossyRepairs: 2,
      repairsByKind: { default: 1, fallback: 1, drop_invalid: 1 },
    };
    expect(JSON.parse(stdout)).toMatchObject({
      ...counts,
      files: [counts],
      keptOriginals: [{ file: "b.json", index: 1 }],
    });
    expect(JSON.parse(read("b.json"))).toEqual([FILLED, JSON.parse(REPAIRED)]);
    expect(read("kept")).toBe(lines(DAMAGED));
  });

  test("a record that is both migrated and among the rejects is named", async () => {
    const { stderr } = await run("migrate - -m User --rejects both", { input });
    expect(stderr).toContain(
      "<stdin>:2: Repaired with loss of data. It is in the output, and its original among the rejects.\n",
    );
  });

  test("where the input stays, they are only counted", async () => {
    expect(await run("migrate - -m User", { input })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(lines(REPAIRED)),
      stderr: `Migrated 2 records to User 2.0.0; ${COUNTS}.\n`,
    });
    expect(await run("validate - -m User", { input })).toMatchObject({
      status: 0,
      stderr: `2 valid User records in 1 file; ${COUNTS}.\n`,
    });
  });
});

test("a step overwrites an undeclared key in place only with --force", async () => {
  const record = '{"v":1,"name":"a","admin":"yes"}';
  const { run, read } = project({ "models.ts": USERS, "a.json": record });
  expect((await run("migrate a.json -m User --in-place")).stderr).toContain(
    "A repair loses data at $.admin: a step would overwrite the undeclared key.",
  );
  expect(read("a.json")).toBe(record);
  expect(await run("migrate a.json -m User --in-place --force")).toMatchObject({ status: 0 });
  expect(read("a.json")).toBe(v2("a"));
});
