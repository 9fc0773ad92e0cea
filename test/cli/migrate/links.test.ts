import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { USERS, lines, project, v1, v2 } from "./project";

test("hard links all migrate, and a broken link fails alone", async () => {
  const { run, read, at } = project({ "models.ts": USERS, "data/a.json": v1("a") });
  for (const name of ["b", "c"]) fs.linkSync(at("data/a.json"), at(`data/${name}.json`));
  for (const name of ["data/0.json", "globbed.json"]) fs.symlinkSync("gone", at(name));
  fs.symlinkSync("loop.json", at("data/loop.json"));

  const { status, stdout } = await run("migrate data globbed.json -m User --in-place --json");
  expect(status).toBe(1);
  expect(JSON.parse(stdout).problems).toEqual(
    ["data/0.json", "data/loop.json", "globbed.json"].map((file) => ({
      file,
      code: "read_failed",
      message: "Could not read: it is a link that leads to no file.",
    })),
  );
  for (const name of ["a", "b", "c"]) expect(read(`data/${name}.json`)).toBe(v2("a"));
});

test("--out writes every name of a file, also over hard links to the inputs", async () => {
  const { run, read, at } = project({ "models.ts": USERS, "data/b.json": v1("a") });
  fs.symlinkSync("b.json", at("data/a.json"));
  fs.mkdirSync(at("new"));
  for (const name of ["a", "b"]) fs.linkSync(at("data/b.json"), at(`new/${name}.json`));

  expect(await run("migrate data -m User --out new")).toMatchObject({ status: 0 });
  expect(["new/a.json", "new/b.json", "data/b.json"].map((name) => read(name))).toEqual([
    v2("a"),
    v2("a"),
    v1("a"),
  ]);
});

describe("names of open streams", () => {
  const { run, read, at } = project({ "models.ts": USERS, "a.jsonl": lines(v1("a")) });
  fs.symlinkSync("/dev/fd/1", at("link"));

  test("--out /dev/stdout appends to a redirection", async () => {
    const shell = 'echo OLD > all; { "$@"; echo AFTER; } >> all';
    await run("migrate a.jsonl -m User --out /dev/stdout", { shell });
    expect(read("all")).toBe(lines("OLD", v2("a"), "AFTER"));
  });

  test("a link to standard output writes into a pipe", async () => {
    const { stdout } = await run("migrate a.jsonl -m User --out link", { shell: '"$@" | cat' });
    expect(stdout).toBe(lines(v2("a")));
  });

  test.each([
    ["--out /dev/fd/3", "3>> log", "--out /dev/fd/3 is an open stream, not a file to replace."],
    ["--out /dev/stderr", "2>> log", "--out /dev/stderr is an open stream"],
    ["--out log", ">> log", "--out would write log, which is standard output."],
    ["--out log", "2>> log", "--out would write log, which is standard error."],
    ["--in-place --json --rejects /dev/stdout", ">> log", "which is standard output."],
    ["--in-place --rejects /dev/stderr", "", "/dev/stderr, which is not a regular file."],
  ])("%s %s is refused", async (flags, redirection, message) => {
    const shell = `echo OLD > log; "$@" ${redirection}`;
    const { status, stderr } = await run(`migrate a.jsonl -m User ${flags}`, { shell });
    expect(status).toBe(2);
    expect(read("log") + stderr).toMatch(/^OLD\n/);
    expect(read("log") + stderr).toContain(message);
  });
});

test("a rename that is refused for a moment is retried, after a new look at the file", async () => {
  const { run, read, list } = project({
    "models.ts": USERS,
    "data/busy.json": v1("a"),
    "data/edited.json": v1("b"),
    "data/locked.json": v1("c"),
    "scanner.cjs": `
      const fs = require("fs");
      const rename = fs.renameSync;
      const refusals = { busy: 3, edited: 1, locked: Infinity };
      fs.renameSync = (from, to) => {
        const { name } = require("path").parse(to);
        if (!(refusals[name]-- > 0)) return rename(from, to);
        if (name === "edited") fs.appendFileSync(to, " ");
        throw Object.assign(new Error("EPERM"), { code: "EPERM", syscall: "rename" });
      };`,
  });
  const shell = 'NODE_OPTIONS="-r ./scanner.cjs" "$@"';
  const { stdout } = await run("migrate data -m User --in-place --json", { shell });
  expect(JSON.parse(stdout).problems).toMatchObject([
    { file: "data/edited.json", code: "changed" },
    { file: "data/locked.json", code: "write_failed" },
  ]);
  expect(list("data").map((name) => read(`data/${name}`))).toEqual([
    v2("a"),
    `${v1("b")} `,
    v1("c"),
  ]);
});
