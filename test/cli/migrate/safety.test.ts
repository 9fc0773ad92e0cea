import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { USERS, lines, project, v1, v2 } from "./project";

const BAD = '{"v": 1, "name": 7}';
const many = (user, count) => Array.from({ length: count }, (_, i) => `${user(i)}\n`).join("");
const until = (condition) => expect.poll(condition, { timeout: 100_000 }).toBeTruthy();

test("in place: modes and links stay, and only what changes is rewritten", async () => {
  const { run, read, list, at } = project({
    "models.ts": USERS,
    "data/private.json": v1("a"),
    "data/current.jsonl": lines(v2("b")),
    "data/mixed.jsonl": lines(v1("c"), BAD, v1("d")),
    "data/.hidden/skipped.json": "?",
    "data/notes.txt": "?",
    "elsewhere/real.json": v1("e"),
  });
  fs.chmodSync(at("data/private.json"), 0o640);
  fs.symlinkSync("../elsewhere/real.json", at("data/link.json"));
  const before = { files: list(), current: fs.statSync(at("data/current.jsonl")) };

  expect(await run("migrate data elsewhere/real.json --model User --in-place")).toMatchObject({
    status: 1,
    stderr: lines(
      "data/mixed.jsonl:2: User 1.0.0 -> 2.0.0: invalid input at $.name: expected string, got a number.",
      "data/mixed.jsonl was not migrated.",
      "Migrated 2 records to User 2.0.0; 1 record needed no change; 1 bad record; 1 of 4 files failed.",
    ),
  });
  expect(read("data/mixed.jsonl")).toBe(lines(v1("c"), BAD, v1("d")));
  expect(read("data/private.json")).toBe(v2("a"));
  expect(fs.statSync(at("data/private.json")).mode & 0o777).toBe(0o640);
  expect(fs.lstatSync(at("data/link.json")).isSymbolicLink()).toBe(true);
  expect(read("elsewhere/real.json")).toBe(v2("e"));
  const { ino, mtimeMs } = before.current;
  expect(fs.statSync(at("data/current.jsonl"))).toMatchObject({ ino, mtimeMs });
  expect(list()).toEqual(before.files);
});

test("--out mirrors a folder, in order with several workers; --dry-run writes nothing", async () => {
  const { run, read, list, at } = project({
    "models.ts": USERS,
    "terminal.cjs": "process.stderr.isTTY = true;",
    "data/deep/big.jsonl": many(v1, 30_000),
    "data/current.json": v2("a"),
  });
  fs.chmodSync(at("data/current.json"), 0o600);
  const files = list();
  expect(await run("migrate data --model User --out new --dry-run")).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringMatching(/^Would migrate 30,000 records .*; nothing was written.\n$/),
  });
  expect(list()).toEqual(files);

  const shell = 'TERM=xterm NODE_OPTIONS="-r ./terminal.cjs" "$@"';
  const { status, stderr } = await run("migrate data --model User --out new --workers 3", {
    shell,
  });
  expect(status).toBe(0);
  expect(stderr).toMatch(/\r\[[#-]{16}\] +\d+% {2}[\d,]+ records {2}0\/2 files/);
  expect(stderr).toContain("\r\x1b[KMigrated 30,000 records");
  expect(read("new/deep/big.jsonl") === many(v2, 30_000)).toBe(true);
  expect(read("new/current.json")).toBe(v2("a"));
  expect(fs.statSync(at("new/current.json")).mode & 0o777).toBe(0o600);
});

test("--rejects takes bad records verbatim, after what it holds, and empties no file", async () => {
  const latin1 = Buffer.from(lines(v1("é")), "latin1");
  const huge = lines(v1("x".repeat(600_000)));
  const { run, read } = project({
    "models.ts": USERS,
    "a.jsonl": Buffer.concat(
      [`${BAD}\r\n${v1("a")}\n{oops\n`, latin1, huge, v1("b")].map((part) => Buffer.from(part)),
    ),
    "b.json": `[\n  ${BAD},\n  ${v1("c")},\n  {\n    "v": 9\n  }\n]\n`,
    "c.json": BAD,
    "bad.jsonl": "earlier",
  });
  const { status, stdout } = await run(
    "migrate a.jsonl b.json c.json -m User --in-place --rejects bad.jsonl --max-record-size 1KB --json",
  );
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    changed: 3,
    bad: 7,
    files: [{ status: "migrated" }, { status: "migrated" }, { status: "failed" }],
  });
  expect(read("a.jsonl")).toBe(`${v2("a")}\n${v2("b")}`);
  expect(read("b.json")).toBe(`[\n  ${v2("c")}\n]\n`);
  expect(read("c.json")).toBe(BAD);
  expect(read("bad.jsonl", "latin1")).toBe(
    `earlier\n${BAD}\r\n{oops\n${v1("é")}\n${huge}${BAD}\n{\n    "v": 9\n  }\n${BAD}\n`,
  );
});

test("a file that fails again adds nothing to --rejects, and one that is replaced always does", async () => {
  const large = Array.from(
    { length: 5000 },
    (_, n) => `{"v":9,"n":"${String(n).repeat(30)}"}\n`,
  ).join("");
  const { run, read, at } = project({ "models.ts": USERS, "d/a.json": BAD, "d/b.jsonl": large });
  const migrate = () => run("migrate d -m User --in-place --rejects bad.jsonl");
  await migrate();
  const { status, stderr } = await migrate();
  expect(status).toBe(1);
  expect(stderr).toContain("5,001 bad records in bad.jsonl already; 2 of 2 files failed.");
  expect(read("bad.jsonl") === lines(BAD) + large).toBe(true);

  fs.appendFileSync(at("d/b.jsonl"), lines(v1("a")));
  await migrate();
  expect(read("d/b.jsonl")).toBe(lines(v2("a")));
  expect(read("bad.jsonl") === lines(BAD) + large + large).toBe(true);
});

test("a second run on data with no version field does not overwrite its new fields", async () => {
  const order = '{"items":[{"sku":"a","count":5}]}';
  const { run } = project({
    "models.ts": `
      import { createMigrator, type Version } from "instar";
      interface V1 extends Version<"Order", "1.0.0"> { items: { sku: string }[] }
      interface V2 extends Version<"Order", "2.0.0"> { items: { sku: string; count: number }[] }
      export const migrator = createMigrator<V1 | V2>({
        Order: { "1.0.0 -> 2.0.0": (o) => ({ items: o.items.map((i) => ({ ...i, count: 1 })) }) },
      });`,
    "order.json": order,
  });
  expect(await run("migrate order.json -m Order --from 1.0.0")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining(
      "order.json:1: The record looks migrated already: it is a valid Order 2.0.0, and 1.0.0 has no field $.items[0].count.",
    ),
  });
  const forced = await run("migrate order.json -m Order --from 1.0.0 --force");
  expect(forced.stdout).toBe(order.replace("5", "1"));
});

describe("a run that is disturbed", () => {
  // The step waits at the last record, when most of the output is on disk, until `go` exists.
  const original = many((i) => v1(String(i).padEnd(1000)), 8000) + lines(v1("waits"));
  const setUp = (files) =>
    project({
      "models.ts": `declare const require: (name: string) => { existsSync(path: string): boolean };
        ${USERS.replaceAll("createMigrator", "createAsyncMigrator")
          .replace("(user) =>", "async (user) =>")
          .replace(
            "if (",
            `while (user.name === "waits" && !require("fs").existsSync("go")) await pause(); if (`,
          )}
        declare function setTimeout(task: (value?: unknown) => void, ms: number): void;
        const pause = () => new Promise((resolve) => setTimeout(resolve, 20));`,
      "data/users.jsonl": original,
      ...files,
    });
  const COMMAND = "migrate data --model User --in-place";
  async function startWriting({ start, list }) {
    const running = start(COMMAND);
    await until(() => list("data").length === 2);
    return running;
  }

  test("kill -9 leaves the file whole, and the next run tidies up", async () => {
    const folder = setUp();
    const { child, done } = await startWriting(folder);
    child.kill("SIGKILL");
    await done;
    expect(folder.read("data/users.jsonl") === original).toBe(true);

    fs.writeFileSync(folder.at("go"), "");
    expect((await folder.run(COMMAND)).stderr).toBe("Migrated 8,001 records to User 2.0.0.\n");
    expect(folder.list("data")).toEqual(["users.jsonl"]);
  });

  test("Ctrl-C leaves nothing behind", async () => {
    const folder = setUp();
    const { child, done } = await startWriting(folder);
    child.kill("SIGINT");
    expect(await done).toMatchObject({
      signal: "SIGINT",
      stderr: lines(
        "Interrupted.",
        "Written: no file.",
        "Not written, and left as before: data/users.jsonl.",
      ),
    });
    expect(folder.list("data")).toEqual(["users.jsonl"]);
    expect(folder.read("data/users.jsonl") === original).toBe(true);
  });

  test("a terminal shows the rate and the time left, and Ctrl-C says what was written", async () => {
    const { start, read } = setUp({
      "terminal.cjs": "process.stderr.isTTY = true;",
      "data/a.jsonl": lines(v1("a"), BAD),
      "data/b.json": v2("b"),
      "data/z.json": v1("z"),
    });
    const shell = 'export TERM=xterm NODE_OPTIONS="-r ./terminal.cjs"; exec "$@"';
    const { child, output, done } = start(`${COMMAND} --rejects bad.jsonl`, { shell });
    const bar = /\] +\d+% {2}8,00\d records {2}[\d,]+\/s {2}\d+s left {2}2\/4 files/;
    await until(() => bar.test(output.stderr));
    expect(output.stderr).toMatch(/^\r- Compiling User/);
    child.kill("SIGINT");
    expect((await done).stderr.split("\r\x1b[K").at(-1)).toBe(
      lines(
        "Interrupted.",
        "Written: data/a.jsonl.",
        "Not written, and left as before: data/users.jsonl, data/z.json.",
        "Records were added to bad.jsonl. A new run adds those of unfinished files again.",
      ),
    );
    expect([read("data/a.jsonl"), read("data/z.json")]).toEqual([lines(v2("a")), v1("z")]);
  });

  test("a file that something else writes is not replaced", async () => {
    const folder = setUp();
    const { done } = await startWriting(folder);
    fs.appendFileSync(folder.at("data/users.jsonl"), lines(v1("late")));
    fs.writeFileSync(folder.at("go"), "");
    const { status, stderr } = await done;
    expect(status).toBe(1);
    expect(stderr).toContain("data/users.jsonl: Something else changed the file");
    expect(folder.read("data/users.jsonl") === original + lines(v1("late"))).toBe(true);
    expect(folder.list("data")).toEqual(["users.jsonl"]);
  });
});

test("a failing write, of the output or of the rejects, leaves the file as it was", async () => {
  const files = {
    "data/a.jsonl": many(v1, 5000),
    "data/b.jsonl": lines(v1("a")) + many(() => BAD, 5000),
  };
  const { run, read, list } = project({ "models.ts": USERS, ...files });
  const { status, stdout } = await run(
    "migrate data -m User --in-place --rejects bad.jsonl --json",
    {
      shell: 'ulimit -f 16 && exec "$@"',
    },
  );
  expect(status).toBe(1);
  const failures = JSON.parse(stdout).problems.filter(({ code }) => code === "write_failed");
  expect(failures).toMatchObject([
    { file: "data/a.jsonl", message: expect.stringContaining("Could not write: EFBIG") },
    { file: "data/b.jsonl" },
  ]);
  for (const [name, text] of Object.entries(files)) expect(read(name) === text).toBe(true);
  expect(list("data")).toEqual(["a.jsonl", "b.jsonl"]);
});

describe("pipes", () => {
  const { start, run } = project({ "models.ts": USERS, "big.jsonl": many(v1, 30_000) });

  test("a reader that leaves early ends the run quietly", async () => {
    const shell = '{ "$@"; echo "exit $?" >&2; } | head -n 1';
    expect(await run("migrate big.jsonl --model User", { shell })).toMatchObject({
      stdout: lines(v2(0)),
      stderr: "exit 0\n",
    });
  });

  test("lines flow before the input ends, and an endless one is refused without waiting", async () => {
    const { child, output, done } = start("migrate - --model User --max-record-size 1MB");
    child.stdin.write(lines(v1("a"), v1("b")));
    await until(() => output.stdout === lines(v2("a"), v2("b")));
    child.stdin.write("x".repeat(2 ** 21));
    const { status, stderr } = await done;
    expect(status).toBe(1);
    expect(stderr).toContain("<stdin>:3: The record is over the limit");
  });
});

describe("wrong usage", () => {
  const { run, at } = project({ "a/x.json": "{}", "b/x.json": "{}", "none/x.txt": "" });
  fs.symlinkSync("a", at("link"));
  fs.linkSync(at("a/x.json"), at("hard.json"));

  test.each([
    ["a/x.json --out link/x.json", "--out would write link/x.json, which is the input a/x.json."],
    ["a/x.json b/x.json --out new", "which is also the output for a/x.json."],
    ["a --out a/new", "which is inside an input folder"],
    ["a --out b/x.json", "--out b/x.json is a file, but these inputs need a folder."],
    ["a/x.json --rejects b", "--rejects would write b, which is not a regular file."],
    ["a/x.json --in-place --rejects hard.json", "which is the input a/x.json."],
    ["a/x.json --out c.json --rejects c.json", "which is also the output for a/x.json."],
    ["a/x.json", "Standard output is the input a/x.json. Use --in-place.", '"$@" >> a/x.json'],
    ["- --in-place", "--in-place needs regular files, and <stdin> is not one."],
    ["a --in-place --out c", "'--in-place' cannot be used with option '-o, --out <path>'"],
    ["missing.json", "There is no file or folder missing.json."],
    ["none", "none holds no .json, .jsonl or .ndjson file."],
    ["a --workers 0", "Give a whole number from 1 to 256."],
    ["a --max-record-size big", "Give a size of up to 500MB"],
    ["a --version 1.0.0", "unknown option '--version'"],
  ])("%s", async (line, message, shell) => {
    const { status, stderr } = await run(`migrate --model User ${line}`, { shell });
    expect(stderr).toContain(message);
    expect(status).toBe(2);
  });
});
