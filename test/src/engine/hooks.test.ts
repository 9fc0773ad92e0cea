import { createMetrics } from "instar";
import { describe, expect, test } from "vitest";
import { build } from "../../support/compile";
import { FROM_1, ITEM, migrated, old } from "../../support/models";

describe.each(["createMigrator", "createAsyncMigrator"])("%s", (create) => {
  const { observed } = build(`${ITEM}
    interface BoxV1 extends Version<"Box", "1.0.0"> { items: ItemV1[]; fail?: true }
    interface BoxV2 extends Version<"Box", "2.0.0"> { all: ItemV2[] }
    export const observed = (hooks: import("instar").Hooks[]) =>
      ${create}<ItemV1 | ItemV2 | BoxV1 | BoxV2, unknown>({
        Item,
        Box: { "1.0.0 -> 2.0.0": ({ items, fail }) => { if (fail) throw "thrown"; return { all: items }; } },
      }, { hooks }).Box;`);
  const versions = { from: "1.0.0", to: "2.0.0" };
  const ms = expect.any(Number);

  function recorder(events) {
    const record = (name) => (event) => events.push([name, event]);
    return { before: record("before"), after: record("after"), error: record("error") };
  }

  test("hooks see each step, nested ones included", async () => {
    const events = [];
    const data = { items: [old("a")] };
    await observed([recorder(events)]).migrate(data, { ...FROM_1, context: 7 });
    const parent = { model: "Box", ...versions, path: [], input: data, context: 7 };
    const child = { model: "Item", ...versions, path: ["all", 0], input: old("a"), context: 7 };
    expect(events).toEqual([
      ["before", parent],
      ["after", { ...parent, output: { all: data.items }, ms }],
      ["before", child],
      ["after", { ...child, output: migrated("a"), ms }],
    ]);
  });

  test("the error hook gets what the step threw", async () => {
    const events = [];
    const { error } = await observed([recorder(events)]).safeMigrate(
      { items: [], fail: true },
      FROM_1,
    );
    expect(events.map(([name, event]) => [name, event.error])).toEqual([
      ["before", undefined],
      ["error", "thrown"],
    ]);
    expect(error).toMatchObject({ code: "step_failed", cause: "thrown" });
  });

  test("a hook that throws fails the migration, and hides no step's error", async () => {
    const thrower = () => {
      throw "hook";
    };
    const { error } = await observed([{ after: thrower }]).safeMigrate({ items: [] }, FROM_1);
    expect(error).toMatchObject({ code: "step_failed", cause: "hook" });
    expect(error.message).toContain("a hook threw");

    const both = await observed([{ error: thrower }]).safeMigrate(
      { items: [], fail: true },
      FROM_1,
    );
    expect(both.error.cause.errors).toEqual(["thrown", "hook"]);
  });

  test("metrics count runs, failures and time per step", async () => {
    const metrics = createMetrics();
    const records = [
      { items: [old("a"), old("b")] },
      { items: [], fail: true },
      { items: [old("c")] },
    ];
    await observed([metrics]).migrateMany(records, FROM_1);
    expect(metrics.snapshot()).toEqual([
      { model: "Box", ...versions, count: 3, failures: 1, totalMs: ms },
      { model: "Item", ...versions, count: 3, failures: 0, totalMs: ms },
    ]);
    expect(metrics.snapshot()[0].totalMs).toBeGreaterThan(0);
    metrics.reset();
    expect(metrics.snapshot()).toEqual([]);
  });
});
