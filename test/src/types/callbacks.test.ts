import { expect, test } from "vitest";
import { build } from "../../support/compile";

test("a method given to map ignores the index, and a from of any string is checked", () => {
  const { all, load } = build(`
    interface A extends Version<"Memo", "1.0.0"> { v: 1 }
    interface B extends Version<"Memo", "2.0.0"> { v: 2 }
    const { Memo } = createMigrator<A | B>({ Memo: { "1.0.0 -> 2.0.0": () => ({ v: 2 }) } });
    export const all = [{ v: 1 }, { v: 2 }, { v: 1 }].map(Memo.migrate);
    export const load = (from: string) => Memo.safeMigrate({ v: 1 }, { from });`);
  expect(all).toEqual([{ v: 2 }, { v: 2 }, { v: 2 }]);
  expect(load("1.0.0").value).toEqual({ v: 2 });
  expect(load("9.0.0").error.code).toBe("unknown_version");
});
