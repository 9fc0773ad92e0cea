// What happens around a step: its models, its version field, its copy and its keys.
import { describe, expect, test } from "vitest";
import { build } from "../../support/compile";
import { frozen } from "../../support/data";
import { FROM_1, box, old } from "../../support/models";
import { order, price } from "../../support/styles";

const STRICT = { plugin: { strict: true } };
const BOTH = [{ plugin: { strict: true } }, { plugin: { optimize: false } }];

describe("a child that is migrated by hand", () => {
  const bus = (create, step) => `
    interface SeatV1 extends Version<"Seat", "1.0.0"> { name: string }
    interface SeatV2 extends Version<"Seat", "2.0.0"> { label: string; row: number }
    interface BusV1 extends Version<"Bus", "1.0.0"> { v: 1; seats: SeatV1[] }
    interface BusV2 extends Version<"Bus", "2.0.0"> { v: 2; seats: SeatV2[] }
    export const paths: unknown[] = [];
    const UP = { from: "1.0.0", to: "2.0.0" } as const;
    export const { Bus } = ${create}<SeatV1 | SeatV2 | BusV1 | BusV2, string>({
      Seat: { "1.0.0 -> 2.0.0": ({ name }, prefix) => {
        if (!name) throw new Error("No name.");
        return { label: prefix + name, row: 0 };
      } },
      Bus: { "1.0.0 -> 2.0.0": ${step} },
    }, { hooks: { before: ({ path }) => paths.push(path) } });`;

  test.each([
    [
      "createMigrator",
      "(bus, _, models) => ({ seats: bus.seats.map((seat, row) => ({ ...models.Seat.migrate(seat, UP), row })) })",
    ],
    [
      "createAsyncMigrator",
      "async (bus, _, { Seat }) => ({ seats: await Promise.all(bus.seats.map(async (seat, row) => ({ ...(await Seat.migrate(seat, UP)), row }))) })",
    ],
  ])("in %s gets the context, runs once and keeps its path", async (create, step) => {
    const { Bus, paths } = build(bus(create, step), STRICT);
    const seats = (...names) => frozen({ v: 1, seats: names.map((name) => ({ name })) });
    expect(await Bus.migrate(seats("a", "b"), { context: "#" })).toEqual({
      v: 2,
      seats: [
        { label: "#a", row: 0 },
        { label: "#b", row: 1 },
      ],
    });
    expect(paths).toEqual([[], ["seats", 0], ["seats", 1]]);
    const { error } = await Bus.safeMigrate(seats("a", ""), { context: "#" });
    expect(error).toMatchObject({
      code: "step_failed",
      model: "Seat",
      path: ["seats", 1],
      cause: new Error("No name."),
    });
  });

  test("is validated, and the parent is blamed", () => {
    const step = "(_bus, _, models) => ({ seats: [models.Seat.migrate(JSON.parse('{}'), UP)] })";
    const { error } = build(bus("createMigrator", step)).Bus.safeMigrate(
      { v: 1, seats: [] },
      { context: "" },
    );
    expect(error).toMatchObject({ code: "invalid_output", model: "Bus", path: ["name"] });
  });
});

describe.each(BOTH)("version fields, under %j", (options) => {
  test.each([
    ["v: 1; a: 1", "v: 2; a: 1", "(box) => box", { v: 1, a: 1 }, { v: 2, a: 1 }],
    ["v: 1; a: 1", "v: 2; a: 1", "({ a }) => ({ a })", { v: 1, a: 1 }, { a: 1, v: 2 }],
    ["a: 1", "schemaVersion: 2; a: 1", "(box) => box", { a: 1 }, { a: 1, schemaVersion: 2 }],
    ['type: "box/1"', 'type: "box/2"', "(box) => box", { type: "box/1" }, { type: "box/2" }],
    [
      "meta: { version: 1; by: 1 }",
      "meta: { version: 2; by: 1 }",
      "(box) => box",
      { meta: { version: 1, by: 1 } },
      { meta: { version: 2, by: 1 } },
    ],
  ])("are written from %s to %s by %s", (before, after, step, data, expected) => {
    const result = build(box({ before, after, step }), options).migrator.Box.migrate(frozen(data));
    expect(JSON.stringify(result)).toBe(JSON.stringify(expected));
  });

  test("are not written over a wrong value", () => {
    const source = box({ before: "v: 1", after: "v: 2", step: "() => ({ v: 7 as unknown as 2 })" });
    expect(build(source, options).migrator.Box.safeMigrate({ v: 1 }).error).toMatchObject({
      code: "invalid_output",
      path: ["v"],
    });
  });
});

describe("a step that mutates", () => {
  test("changes neither the input nor a shared default, even when it fails", () => {
    const source = order({
      before: "rows: { p?: $ }[]; fails?: true",
      after: "items: $[]",
      extra: "export const FEE: P1 = { amount: 5 };",
      step: "({ rows, fails }) => { rows.reverse(); if (fails) throw 0; return { items: rows.map((row) => row.p ?? FEE) }; }",
    }).replace("({ ...p, amount: p.amount * 100 })", "{ p.amount *= 100; return p; }");
    const { migrator, FEE } = build({ "index.ts": source }, STRICT);
    const data = { rows: [{ p: price(1) }, {}, {}] };
    expect(migrator.Order.migrate(data, FROM_1)).toEqual({ items: [500, 500, 100].map(price) });
    expect(migrator.Order.safeMigrate({ ...data, fails: true }, FROM_1).ok).toBe(false);
    expect([data, FEE]).toEqual([{ rows: [{ p: price(1) }, {}, {}] }, price(5)]);
  });

  test("gets a tree, with undeclared values as they were", () => {
    const { Box } = build(
      box({ before: "a: { n: number }; b: { n: number }", step: "(box) => (box.a.n++, box)" }),
    ).migrator;
    class Counter {
      n = 0;
    }
    const shared = new Counter();
    const cycle = { id: new URL("a:b"), deep: JSON.parse("[".repeat(20000) + "]".repeat(20000)) };
    cycle.self = cycle;
    const result = Box.migrate({ a: shared, b: shared, cycle }, FROM_1);
    expect([result.a.n, result.b.n, shared.n]).toEqual([1, 0, 0]);
    expect(result.cycle.self).toBe(result.cycle);
    expect(result.cycle.id).toBe(cycle.id);
  });

  test("does not change an undeclared part of the input", () => {
    const { Box } = build(
      box({ before: "a: 1", step: "(box: any) => (box.extra.n++, box)" }),
    ).migrator;
    expect(Box.migrate(frozen({ a: 1, extra: { n: 1 } }), FROM_1)).toEqual({
      a: 1,
      extra: { n: 2 },
    });
  });

  test("is the only kind that gets a copy", () => {
    const extra = "const names = (all: { name: string }[]) => all.map(({ name }) => name).sort();";
    const step = "(box) => ({ ...box, names: names(box.all) })";
    const { Box } = build(
      box({
        before: "all: { name: string }[]",
        after: "all: { name: string }[]; names: string[]",
        step,
        extra,
      }),
    ).migrator;
    const all = [old("b"), old("a")];
    expect(Box.migrate({ all }, FROM_1).all).toBe(all);
  });
});

describe.each(BOTH)("an undeclared key with a written one's name, under %j", (options) => {
  const overwritten = (path, original) => [{ path, kind: "overwritten_key", original }];
  const run = (spec, data) =>
    build(box(spec), options).migrator.Box.safeMigrate(frozen(data), FROM_1);

  test.each([
    "({ name, ...rest }) => ({ title: name, ...rest })",
    "({ name, ...rest }) => ({ ...rest, title: name })",
    "({ name, ...rest }) => Object.assign({ title: name }, rest)",
  ])("loses, and is reported: %s", (step) => {
    expect(
      run(
        { before: "name: string", after: "title: string", step },
        { name: "real", title: "stale", other: 1 },
      ),
    ).toStrictEqual({
      ok: true,
      value: { title: "real", other: 1 },
      repairs: overwritten(["title"], "stale"),
    });
  });

  test("loses inside a helper", () => {
    const spec = {
      before: "name: string",
      after: "name: string; title: string",
      step: "(box) => titled(box)",
      extra:
        "function titled(box: BoxV1) { let title = ''; title += box.name; return { title, ...box }; }",
    };
    expect(run(spec, { name: "a", title: "b" })).toStrictEqual({
      ok: true,
      value: { title: "a", name: "a" },
      repairs: overwritten(["title"], "b"),
    });
  });

  test("loses in a flattened child, and in a list", () => {
    const spec = {
      before: "id: string; parts: { street: string }[]",
      after: "rows: { id: string; street: string }[]",
      step: "({ id, parts }) => ({ rows: parts.map((part) => ({ id, ...part })) })",
    };
    expect(
      run(spec, { id: "a", parts: [{ street: "s" }, { street: "t", id: "b" }] }),
    ).toStrictEqual({
      ok: true,
      value: {
        rows: [
          { id: "a", street: "s" },
          { id: "a", street: "t" },
        ],
      },
      repairs: overwritten(["parts", 1, "id"], "b"),
    });
  });

  test("stays where the step does not write it", () => {
    const step = '(box) => (box.on ? { title: "new", ...box } : box)';
    const data = { on: false, title: "kept" };
    expect(
      run({ before: "on: boolean", after: "on: boolean; title?: string", step }, data),
    ).toStrictEqual({ ok: true, value: data });
  });
});

test("a renamed field that was absent is absent when stored", () => {
  const step = "({ name, ...rest }) => ({ ...rest, title: name })";
  const { Box } = build(
    box({ before: "name?: string; age?: number", after: "title?: string; age?: number", step }),
  ).migrator;
  expect(Box.serialize(Box.migrate({ age: 4 }, FROM_1))).toStrictEqual({ age: 4 });
});

test("no field is lost by a spread of what an earlier pass of a loop stored", () => {
  const step = `(box) => {
    const byKey = new Map<string, BoxV1["rows"][number]>();
    for (const row of box.rows) {
      const seen = byKey.get(row.key);
      byKey.set(row.key, seen ? { ...seen, n: seen.n + row.n } : row);
    }
    return { rows: [...byKey.values()] };
  }`;
  const source = box({ before: "rows: { key: string; n: number }[]", step });
  const { Box } = build(source, { plugin: { strict: true } }).migrator;
  const rows = [1, 2].map((n) => ({ key: "a", n }));
  expect(Box.migrate({ rows }, FROM_1)).toEqual({ rows: [{ key: "a", n: 3 }] });
});

const MIGRATED = 'models.Price.migrate(o.x, { from: "1.0.0", to: "2.0.0" })';

test.each([
  `(o, _, models) => { const next: any = { ...o }; o.note?.concat(((next.x = ${MIGRATED}), "")); return next; }`,
  `(o, _, models) => { const next: any = { ...o }; void Promise.resolve().then(() => (next.x = ${MIGRATED})); return { ...next }; }`,
  "(o) => { bag.push(o.x); return { ...o, x: bag.pop() as P1 }; }",
])("a child is migrated once by %s", (step) => {
  const source = order({ before: "x: $; note?: string", step, extra: "const bag: any[] = [];" });
  expect(build({ "index.ts": source }).migrator.Order.migrate({ x: price(1) }, FROM_1)).toEqual({
    x: price(100),
  });
});
