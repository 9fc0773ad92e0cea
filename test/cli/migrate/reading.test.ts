import { beforeAll, describe, expect, test } from "vitest";
import { USERS, lines, project, v1, v2 } from "./project";

const utf16 = (text) => Buffer.from(text, "utf16le");
const NAME = "Zoë 😀";
const MANY = 12_000;

/** Each gives a file's content from a function that writes a record. */
const READABLE = {
  "one.json": (user) => user(NAME),
  "array.json": (user) => ` [ ${user("a],[")} ,\n${user('\\"}\\\\')}]\n`,
  "no-records.json": () => "[ ]",
  "no-records.jsonl": () => "",
  "misnamed.jsonl": (user) => `[\n${user("a")},\n${user("b")}\n]`,
  "lines.json": (user) => lines(user("a"), user("b")),
  "sequence.json": (user) => lines(user("a"), user("b")).replaceAll("{", "{\n"),
  "blanks.jsonl": (user) => `\n${user("a")} \r\n\r\n \n\t${user("b")}`,
  "cr.ndjson": (user) => `${user("a")}\r${user("b")}\r`,
  "separators.jsonl": (user) => lines(user("a\u2028b\u0085\ufffd")),
  "bom.json": (user) => `\ufeff[${user(NAME)}]`,
  "joined.jsonl": (user) => lines(`\ufeff${user("a")}`, `\ufeff${user("b")}`),
  "utf16le.JSON": (user) => utf16(`\ufeff[${user(NAME)}]\r\n`),
  "utf16be.jsonl": (user) => utf16(`\ufeff${lines(user(NAME), user("b"))}`).swap16(),
  "utf16-unmarked.json": (user) => utf16(user(NAME)),
  "long-utf16.jsonl": (user) => utf16(`\ufeff${lines(user("😀".repeat(200_000)), user(NAME))}`),
  "long-array.json": (user) => `[${Array.from({ length: MANY }, (_, i) => user(`é\\"${i}`))}]`,
};

const UNREADABLE = {
  "latin1.jsonl": [Buffer.from(lines(v1("a"), v1("Zoë")), "latin1"), "2:18: Not valid UTF-8. If"],
  "half.json": [utf16(`\ufeff\n${v1("\ud83d")}`), "2:16: Not valid UTF-16"],
  "utf32.json": [Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0]), " The file is UTF-32."],
  "zipped.json": [Buffer.from([0x1f, 0x8b, 8, 0]), " The file is compressed."],
  "empty.json": [" \n", " There is no record: the file is empty."],
  "comment.json": [
    '{\n  // it\'s "odd\n  "v": 1\n}',
    "2:3: Not valid JSON: expected a key in double quotes; JSON has no comments.",
  ],
  "comment-first.json": [
    `/* x */\n[\n${v1("a")}\n]`,
    "1:1: Not valid JSON: expected a value; JSON has no comments.",
  ],
  "comment-between.json": [
    `[${v1("a")} // x\n]`,
    "1:21: index 1: Not valid JSON: expected a value; JSON has no comments.",
  ],
  "comma.json": ['{"v":1,\n"name":"a",\n}', "2:11: Not valid JSON: JSON has no trailing commas."],
  "comma-last.json": [`[\n${v1("a")},\n]`, "2:19: Not valid JSON: JSON has no trailing commas."],
  "comma-missing.json": [
    `[${v1("a")} ${v1("b")}]`,
    '1:21: index 1: Not valid JSON: expected "," or "]".',
  ],
  "comma-twice.json": [
    `[${v1("a")},,${v1("b")}]`,
    "1:21: index 1: Not valid JSON: expected a value.",
  ],
  "quotes.json": [
    "{'v':1}",
    "1:2: Not valid JSON: expected a key in double quotes; JSON has only straight",
  ],
  "fence.json": [
    "```json\n{}\n```",
    "1:1: Not valid JSON: expected a value; remove the Markdown fence.",
  ],
  "nan.json": ['{"v":NaN}', "1:6: Not valid JSON: expected a value; JSON has no NaN"],
  "python.json": ['{"v":True}', "1:6: Not valid JSON: expected a value; JSON's only words are"],
  "zero.json": ['{"v":01}', "1:6: Not valid JSON: expected a JSON number."],
  "escape.json": ['{"v":"C:\\Users"}', "1:9: Not valid JSON: there is no such escape"],
  "cut.json": [
    `[${v1("a")},{"v":1,"na`,
    "1:28: index 1: Not valid JSON: this string is not closed.",
  ],
  "unclosed.json": [`[${v1("a")}`, '1:20: Not valid JSON: the text ends before the array\'s "]".'],
  "after.json": [`[${v1("a")}] x`, "1:22: Not valid JSON: expected nothing more after the array."],
  "scalar.json": [
    `[\n${v1("a")},\n"x"]`,
    "3: index 1: User: invalid input at $: expected User, got a string.",
  ],
  "late.json": [
    `[\n${`${v1("a")},\n`.repeat(20_000)}{"v":1}]`,
    "20002: index 20000: User 1.0.0 -> 2.0.0: invalid input at $.name",
  ],
  "newer.jsonl": [lines(v1("a"), "", '{"v":3}'), "3: User: the data declares an unknown version"],
  "throws.jsonl": [
    v1("throws"),
    "1: User 1.0.0 -> 2.0.0: the step threw at $: Error: no such user",
  ],
  "large.jsonl": [
    lines(v1("a"), v1("x".repeat(2 ** 20))),
    "2: The record is over the limit of 1048576 bytes.",
  ],
  "large.json": [`[${v1("x".repeat(2 ** 20))}]`, "1: index 0: The record is over the limit"],
};

describe("files as people save them", () => {
  const inFolder = (folder, table, content) =>
    Object.entries(table).map(([name, entry]) => [`${folder}/${name}`, content(entry)]);
  const { run, read } = project({
    "models.ts": USERS,
    ...Object.fromEntries(inFolder("good", READABLE, (write) => write(v1))),
    ...Object.fromEntries(inFolder("bad", UNREADABLE, ([content]) => content)),
    "marked.json": READABLE["utf16le.JSON"](v1),
    "plain.txt": v1("b"),
  });
  let result;
  beforeAll(async () => {
    result = await run("migrate bad good --model User --in-place --max-record-size 1MB");
  });

  test.each(Object.entries(READABLE))("%s keeps its form", (name, write) => {
    expect(result.stderr).not.toContain(`good/${name}`);
    expect(read(`good/${name}`, null).equals(Buffer.from(write(v2)))).toBe(true);
  });

  test.each(Object.entries(UNREADABLE))("%s is refused", (name, [content, message]) => {
    expect(result.stderr).toContain(`bad/${name}:${message}`);
    expect(read(`bad/${name}`, null).equals(Buffer.from(content))).toBe(true);
  });

  test("the run fails, and sums up", () => {
    expect(result).toMatchObject({ status: 1, stdout: "" });
    expect(result.stderr).toMatch(
      /Migrated 12,023 records to User 2.0.0; .* 27 of 44 files failed.\n$/,
    );
  });

  test("standard output is UTF-8, with each input on its own lines", async () => {
    const input = lines(v1("c"), v2("d"));
    expect(await run("migrate plain.txt marked.json - --model User", { input })).toMatchObject({
      status: 0,
      stdout: `${v2("b")}\n[${v2(NAME)}]\r\n${lines(v2("c"), v2("d"))}`,
      stderr: "Migrated 3 records to User 2.0.0; 1 record needed no change.\n",
    });
  });
});

test("a model that is an array is told from an array of records", async () => {
  const { run, read } = project({
    "models.ts": `
      import { createMigrator, type Version } from "instar";
      type PathV1 = number[] & Version<"Path", "1.0.0">;
      type PathV2 = string[] & Version<"Path", "2.0.0">;
      export default createMigrator<PathV1 | PathV2>({
        Path: { "1.0.0 -> 2.0.0": (path) => path.map(String) },
      });`,
    "data/one.json": "[1, 2]",
    "data/many.json": "[[1], [2]]",
    "data/lines.jsonl": "[1]\n[2]\n",
    "data/none.json": "[]",
  });
  const { stdout } = await run("migrate data --model Path --from 1.0.0 --in-place --json");
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, records: 6 });
  expect(read("data/one.json")).toBe('["1", "2"]');
  expect(read("data/many.json")).toBe('[["1"], ["2"]]');
  expect(read("data/lines.jsonl")).toBe('["1"]\n["2"]\n');
});

test("an array that could be either is not guessed at", async () => {
  const { run } = project({
    "models.ts": `
      import { createMigrator, type Version } from "instar";
      type Row = unknown[] & Version<"Row", "1.0.0">;
      export const { Row: rows } = createMigrator<Row>({});`,
  });
  const input = "[[1], [2]]";
  expect((await run("validate - --model Row", { input })).stderr).toContain(
    "<stdin>: This array may be one record or a list of them. Pass --format record or --format array.",
  );
  expect(await run("validate - --model Row --format array", { input })).toMatchObject({
    status: 0,
    stderr: "2 valid Row records in 1 file.\n",
  });
});

test("validate reports each bad record, and runs no step", async () => {
  const { run } = project({
    "models.ts": USERS,
    "users.jsonl": lines(v1("throws"), '{"v":2,"name":7,"admin":true}', v2("b"), '{"name":"c"}'),
  });
  const { status, stdout } = await run("validate users.jsonl --model User --json");
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toEqual({
    ok: false,
    model: "User",
    records: 4,
    bad: 2,
    files: [{ file: "users.jsonl", status: "failed", records: 4, bad: 2 }],
    problems: [
      {
        file: "users.jsonl",
        line: 2,
        code: "invalid_input",
        message: "User 2.0.0: invalid input at $.name: expected string, got a number.",
        path: ["name"],
        issues: [{ path: ["name"], expected: "string", received: "a number" }],
      },
      {
        file: "users.jsonl",
        line: 4,
        code: "unknown_version",
        reason: "missing",
        message: 'User: the data does not say which version it is in "v".',
        path: [],
      },
    ],
    unlistedProblems: 0,
  });
});
