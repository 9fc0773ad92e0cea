import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../../support/compile";
import { frozen } from "../../support/data";
import { evaluate } from "../../support/setup-project";

const fixtureOf = (format) => path.join(ROOT, `test/fixtures/generated-format-${format}`);

/** Per field, a value that its tag accepts and one that it refuses. */
const TAGGED = {
  unique: [[1, 2], [1, 1]],
  byte: ["aGk=", "!"],
  date: ["2024-02-29", "today"],
  dateTime: ["2024-02-29T12:00:00Z", "2024-02-29"],
  duration: ["P1D", "1 day"],
  email: ["ada@example.com", "ada"],
  hostname: ["example.com", "a b"],
  idnEmail: ["adä@example.com", "adä"],
  idnHostname: ["exämple.com", "a b"],
  ipv4: ["192.0.2.1", "192.0.2"],
  ipv6: ["2001:db8::1", "2001"],
  iri: ["https://example.com/ä", "a b"],
  iriReference: ["https://example.com/ä", "a b"],
  jsonPointer: ["/a/0", "a"],
  password: ["secret", 1],
  regex: ["a+", "("],
  relativeJsonPointer: ["1/a", "/a"],
  time: ["12:00:00Z", "noon"],
  uri: ["urn:a:b", "a b"],
  uriReference: ["../a", "a b"],
  uriTemplate: ["/a/{b}", "/a/{b"],
  url: ["https://example.com", "example"],
  uuid: ["123e4567-e89b-42d3-a456-426614174000", "123"],
  float: [0.5, 1e39],
  int32: [-1, 2 ** 31],
  int64: [2 ** 40, 0.5],
  uint32: [2 ** 31, -1],
  uint64: [2 ** 40, -1],
}; // prettier-ignore

describe.each([1, 2])("a file generated in format %i", (format) => {
  const FIXTURE = fixtureOf(format);
  const { sync: createSync, awaited } = evaluate(path.join(FIXTURE, "models.ts"));
  const sync = createSync();
  const contents = (item) => ({
    list: [item("a")],
    tuple: [item("b"), 1, item("c")],
    record: { ["__proto__"]: item("d") },
    map: new Map([["key", item("e")]]),
    set: new Set([item("f")]),
    either: { right: item("g") },
  });
  const old = (name) => ({ name });
  const migrated = (name) => ({ name, price: 1 });
  const failure = (box) => sync.Box.safeMigrate(box).error;

  test("finds every helper that it names", () => {
    const text = readFileSync(path.join(FIXTURE, "models.instar.ts"), "utf8");
    const require = createRequire(path.join(ROOT, "package.json"));
    const helpers = { ...require("instar/runtime"), ...require("instar/runtime/tags") };
    const named = new Set([...text.matchAll(/instar_runtime\w*\.(\w+)/g)].map(([, n]) => n));
    expect(text).toContain(`format: ${format},`);
    expect(named.size).toBe({ 1: 44, 2: 63 }[format]);
    expect([...named].filter((name) => !(name in helpers))).toEqual([]);
  });

  test("walks every container", () => {
    expect(sync.Box.migrate(contents(old))).toEqual({ ...contents(migrated), v: 2 });
  });

  test("awaits steps", async () => {
    const cart = await awaited.Cart.migrate({ items: [old("a")] }, { from: "1.0.0" });
    expect(cart).toEqual({ lines: [migrated("a")] });
  });

  test("detects versions, and reads and writes stored forms", () => {
    expect(sync.Box.detect({ schema_version: 2 })).toBe("2.0.0");
    expect(sync.Box.serialize({ v: 2 })).toEqual({ schema_version: 2 });
    const form = { bytes: new Uint8Array(1), big: 1n, flag: null, anything: [] };
    expect(sync.Form.migrate({ ...form, created: "1970-01-01T00:00:00.000Z" })).toEqual({
      ...form,
      created: new Date(0),
    });
  });

  test("takes options, inside collections and unions too", () => {
    const paths = [];
    const hooks = { before: ({ path }) => paths.push(path.join(".")) };
    const { Box } = createSync({ hooks, unknownKeys: "strip" });
    const extra = (name) => ({ name, extra: true });
    expect(Box.migrate(contents(extra))).toEqual({ ...contents(migrated), v: 2 });
    expect(paths).toContain("either.right");
  });

  test("stops a walk that goes wrong, and says where", () => {
    expect(failure({ map: new Map([["key", old("lost")]]) })).toMatchObject({
      code: "invalid_output",
      path: ["map", "key"],
    });
    expect(failure({ set: new Set([old("shared"), old("shared")]) }).issues).toMatchObject([
      { path: ["set"], expected: "distinct keys" },
    ]);
    expect(failure({ either: { left: old("a"), right: old("b") } }).message).toContain(
      "fits several",
    );
    expect(failure({ record: new Date(0) })).toMatchObject({ code: "invalid_input" });
  });

  test("follows a recursive union, up to the depth limit", () => {
    const chain = { next: { text: 1, count: 1 } };
    expect(sync.Form.is({ chain }, "1.0.0")).toBe(true);
    chain.next.count = "one";
    expect(sync.Form.is({ chain }, "1.0.0")).toBe(false);
    chain.next = chain;
    expect(sync.Form.safeMigrate({ chain }).error.code).toBe("too_deep");
  });

  test.each([...Object.entries(TAGGED), ["valueOf", ["text", 1]]])(
    "checks %s",
    (key, [good, bad]) => {
      expect(sync.Form.migrate({ [key]: good })).toEqual({ [key]: good });
      expect(sync.Form.safeMigrate({ [key]: bad }).error.issues).toMatchObject([{ path: [key] }]);
    },
  );
});

test("a file generated in format 2 repairs, copies for a step that mutates, and passes models", () => {
  const { Bin } = evaluate(path.join(fixtureOf(2), "models.ts")).repairing;
  const bin = frozen({ items: [{ name: "a" }, 7, { name: "b" }], top: { name: "c" }, title: "x" });
  const { value, repairs } = Bin.safeMigrate(bin);
  expect(value).toEqual({
    v: 2,
    title: "none",
    items: [
      { name: "b", price: 1 },
      { name: "a", price: 1 },
    ],
    top: { name: "c", price: 2 },
  });
  expect(repairs.map(({ kind }) => kind).sort()).toEqual([
    "default",
    "drop_invalid",
    "overwritten_key",
  ]);
});
