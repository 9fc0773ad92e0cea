import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { ROOT, build, compile } from "../../support/compile";
import { FROM_1, box, migrated, old } from "../../support/models";

const outline = (results) => results.map((result) => result.value ?? result.error.code);

describe.each(["createMigrator", "createAsyncMigrator"])("%s", (create) => {
  const { Item } = build(box({ before: "" }).replace("createMigrator", create)).migrator;
  const records = [old("a"), null, old("b")];
  const expected = [migrated("a"), "invalid_input", migrated("b")];

  test("migrateMany keeps the order, and a bad record spoils no other", async () => {
    expect(outline(await Item.migrateMany(records, FROM_1))).toEqual(expected);
    expect(outline(await Item.migrateMany(new Set(records), FROM_1))).toEqual(expected);
  });

  test("migrateStream takes sync and async iterables", async () => {
    const later = (async function* () {
      yield* records;
    })();
    for (const source of [records, later]) {
      const results = [];
      for await (const result of Item.migrateStream(source, FROM_1)) results.push(result);
      expect(outline(results)).toEqual(expected);
    }
  });

  test("migrateStream reads only what is asked for, and closes its source", async () => {
    const log = [];
    function* source() {
      try {
        for (;;) yield (log.push("read"), old("a"));
      } finally {
        log.push("closed");
      }
    }
    const stream = Item.migrateStream(source(), FROM_1);
    expect(log).toEqual([]);
    await stream.next();
    await stream.return();
    expect(log).toEqual(["read", "closed"]);
  });

  test("a source that fails ends the stream with its own error", async () => {
    const source = {
      [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(new Error("disk")) }),
    };
    await expect(Item.migrateStream(source, FROM_1).next()).rejects.toThrow("disk");
  });
});

test("a million records stream through a heap that could not hold them", () => {
  const program = compile(`${box({ before: "" })}
    function* records() { for (let i = 0; i < 1e6; i++) yield { name: String(i).repeat(10) }; }
    export async function count() {
      let count = 0;
      for await (const { ok } of migrator.Item.migrateStream(records(), { from: "1.0.0" })) count += Number(ok);
      return count;
    }`).read();
  const input = `${program}\nexports.count().then(console.log);`;
  const output = execFileSync(process.execPath, ["--max-old-space-size=16"], { input, cwd: ROOT });
  expect(Number(output)).toBe(1e6);
});
