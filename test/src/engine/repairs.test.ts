import { isLossy } from "instar";
import { describe, expect, test } from "vitest";
import { build } from "../../support/compile";
import { frozen, isFused } from "../../support/data";

const { create, createAsync } = build(`
  interface DotV1 extends Version<"Dot", "1.0.0"> { v: 1; x: number }
  interface DotV2 extends Version<"Dot", "2.0.0"> { v: 2; x: number; y: number }
  interface Card { /** @fallback "card" */ kind: "card"; /** @default "" */ digits: string }
  interface Cash { kind: "cash"; coin: "big" | "small" }
  interface SheetV1 extends Version<"Sheet", "1.0.0"> {
    /** @default 1 */ v: 1;
    dark: boolean & tags.Default<false>;
  }
  interface SheetV2 extends Version<"Sheet", "2.0.0"> {
    v: 2;
    /** @default {"tags": []} */ style: { tags: string[]; /** @default "2020-01-01T00:00:00Z" */ at: Date };
    /** @default 12 */ size?: number;
    /**
     * @fallback "warm"
     * @alias old_tone
     */
    tone?: "warm" | "cold";
    /** @dropInvalid */ dots?: DotV2[];
    /** @dropInvalid */ counts?: Record<string, number>;
    /** @fallback null */ focus?: DotV2 | null;
    pay?: Card | Cash;
  }
  interface NodeV1 extends Version<"Node", "1.0.0"> { n: number; next?: NodeV1 }
  type Models = DotV1 | DotV2 | SheetV1 | SheetV2 | NodeV1;
  export const create = (options?: {}) => createMigrator<Models>({
    Dot: { "1.0.0 -> 2.0.0": (dot) => { if (dot.x < 0) throw new Error(); return { ...dot, v: 2, y: dot.x || NaN }; } },
    Sheet: { "1.0.0 -> 2.0.0": ({ dark }) => ({ v: 2, style: { tags: [String(dark)], at: new Date(0) } }) },
  }, options);
  export const createAsync = () => createAsyncMigrator<DotV1 | DotV2 | SheetV2>({
    Dot: { "1.0.0 -> 2.0.0": async (dot) => ({ ...dot, v: 2, y: 0 }) },
  });`);

const { Sheet } = create();
const style = { tags: [], at: new Date(0) };
const sheet = (fields) => frozen({ v: 2, style, ...fields });
const dot = { v: 2, x: 1, y: 1 };

describe("@default", () => {
  test("fills a required field with a fresh value, and leaves an optional one absent", () => {
    const [first, second] = Sheet.migrateMany([{ v: 2 }, { v: 2 }]);
    expect(first).toStrictEqual({
      ok: true,
      value: { v: 2, style: { tags: [], at: new Date("2020-01-01T00:00:00Z") } },
      repairs: [{ path: ["style"], kind: "default", original: undefined }],
    });
    expect(first.value.style.tags).not.toBe(second.value.style.tags);
    expect(first.repairs.some(isLossy)).toBe(false);
  });

  test("applies to an old version before its step, and to its version field", () => {
    const { value, repairs } = Sheet.safeMigrate({});
    expect(value.style.tags).toEqual(["false"]);
    expect(repairs.map(({ path }) => path)).toEqual([["v"], ["dark"]]);
  });

  test("does not replace an invalid value", () => {
    expect(Sheet.safeMigrate({ v: 2, style: null }).error.path).toEqual(["style"]);
  });

  test("is for stored input only", () => {
    expect(Sheet.validate({ v: 2 }, "2.0.0").repairs).toHaveLength(1);
    expect(Sheet.is({ v: 2 }, "2.0.0")).toBe(false);
    expect(() => Sheet.serialize({ v: 2 })).toThrow("at $.style");
  });
});

test("valid data has no repairs, and is still fused", () => {
  expect(Sheet.safeMigrate(sheet())).toStrictEqual({ ok: true, value: sheet() });
  expect(isFused(Sheet, { v: 1, dark: true })).toBe(true);
});

describe("@fallback", () => {
  test("replaces an invalid value, and reports where it was stored", () => {
    const { value, repairs } = Sheet.safeMigrate(sheet({ old_tone: "Warm" }));
    expect(value).toStrictEqual(sheet({ tone: "warm" }));
    expect(repairs).toEqual([{ path: ["old_tone"], kind: "fallback", original: "Warm" }]);
    expect(repairs.every(isLossy)).toBe(true);
  });

  test("on a discriminant takes the values that no member claims", () => {
    for (const pay of [{}, { kind: "cheque" }]) {
      expect(Sheet.migrate(sheet({ pay })).pay).toEqual({ kind: "card", digits: "" });
    }
    const { error } = Sheet.safeMigrate(sheet({ pay: { kind: "cash", coin: "odd" } }));
    expect(error.path).toEqual(["pay", "coin"]);
  });
});

describe("@dropInvalid", () => {
  const damaged = sheet({ dots: [null, { v: 1, x: 2 }, { v: 1 }, dot], counts: { a: "", b: 1 } });

  test("drops elements and entries, and upgrades those that stay", () => {
    const { value, repairs } = Sheet.safeMigrate(damaged);
    expect(value).toStrictEqual(sheet({ dots: [{ v: 2, x: 2, y: 2 }, dot], counts: { b: 1 } }));
    expect(repairs).toEqual([
      { path: ["dots", 0], kind: "drop_invalid", original: null },
      { path: ["dots", 2], kind: "drop_invalid", original: { v: 1 } },
      { path: ["counts", "a"], kind: "drop_invalid", original: "" },
    ]);
  });

  test("works in an async migrator", async () => {
    const { value, repairs } = await createAsync().Sheet.safeMigrate(damaged);
    expect([value.dots.length, repairs.length]).toEqual([2, 3]);
  });

  test("is not bound by the limit on issues", () => {
    const { Sheet } = create({ repair: {} });
    expect(Sheet.safeMigrate(sheet({ dots: Array(500).fill({ v: 2 }) })).repairs).toHaveLength(500);
  });
});

describe.each([{}, { repair: { Dot: () => dot, Sheet: () => sheet() } }])(
  "with %o, no repair hides",
  (options) => {
    const { Sheet } = create(options);

    test.each([{ dots: [null, { v: 3 }] }, { focus: { v: 3 } }, { v: 3 }])(
      "newer data: %j",
      (fields) => {
        expect(Sheet.safeMigrate(sheet(fields)).error).toMatchObject({
          code: "unknown_version",
          reason: "newer",
        });
      },
    );

    test("a step's failure, or its invalid result", () => {
      expect(Sheet.safeMigrate(sheet({ dots: [{ v: 1, x: -1 }] })).error.code).toBe("step_failed");
      expect(Sheet.safeMigrate(sheet({ dots: [{ v: 1, x: 0 }] })).error.code).toBe(
        "invalid_output",
      );
    });
  },
);

describe("the option repair", () => {
  test("gets a copy and its version once, and is nearer than the list's tag", () => {
    const versions = [];
    const Dot = (data, version) => (versions.push(version), Object.assign(data, { x: 5 }));
    const { value, repairs } = create({ repair: { Dot } }).Sheet.safeMigrate(
      sheet({ dots: [{ v: 1, x: null }] }),
    );
    expect(value.dots).toEqual([{ v: 2, x: 5, y: 5 }]);
    expect(repairs).toEqual([{ path: ["dots", 0], kind: "repair", original: { v: 1, x: null } }]);
    expect(versions).toEqual(["1.0.0"]);
  });

  test("has its result validated, and then the next repair has its turn", () => {
    const { Dot, Sheet } = create({ repair: { Dot: (data) => data } });
    expect(Dot.safeMigrate({ v: 1 }).error.path).toEqual(["x"]);
    expect(Sheet.safeMigrate(sheet({ dots: [{ v: 1 }] })).repairs.map(({ kind }) => kind)).toEqual([
      "drop_invalid",
    ]);
  });

  test("fails the call if it throws", () => {
    const cause = new Error();
    const Dot = () => {
      throw cause;
    };
    const { error } = create({ repair: { Dot } }).Sheet.safeMigrate(sheet({ dots: [7] }));
    expect(error).toMatchObject({ code: "invalid_input", path: ["dots", 0], cause });
  });

  test("is called once for each level of a chain that is damaged throughout", () => {
    let calls = 0;
    const { Node } = create({ repair: { Node: (data) => (calls++, { ...data, n: 0 }) } });
    const chain = Array.from({ length: 39 }).reduce((next) => ({ n: null, next }), { n: null });
    expect(Node.safeMigrate(chain).repairs).toHaveLength(40);
    expect(calls).toBe(40);
  });
});

test("the repair hook hears what the result lists", () => {
  const heard = [];
  const { Sheet } = create({ hooks: { repair: (event) => heard.push(event) } });
  const { repairs } = Sheet.safeMigrate(sheet({ tone: 1 }), { context: "c" });
  Sheet.safeMigrate(sheet({ tone: 1, pay: 1 }));
  expect(heard).toEqual([{ ...repairs[0], model: "Sheet", context: "c" }]);
});
