// What is checked at run time after a step.
import { describe, expect, test } from "vitest";
import { build, compile } from "../../support/compile";
import { errorOf, frozen } from "../../support/data";
import { FROM_1, box, migrated } from "../../support/models";
import { compileEach, order, price } from "../../support/styles";

const STRICT = { plugin: { strict: true } };

describe("under strict", () => {
  test.each([true, false])("a version on the way is validated (optimize: %s)", (optimize) => {
    const { Fee } = build(
      `
      interface FeeV1 extends Version<"Fee", "1.0.0"> { v: 1; text: string }
      interface FeeV2 extends Version<"Fee", "2.0.0"> { v: 2; amount: number }
      interface FeeV3 extends Version<"Fee", "3.0.0"> { v: 3; label: string }
      export const { Fee } = createMigrator<FeeV1 | FeeV2 | FeeV3>({ Fee: {
        "1.0.0 -> 2.0.0": ({ text }) => ({ amount: Number(text) }),
        "2.0.0 -> 3.0.0": ({ amount }) => ({ label: amount.toFixed(2) }),
      } });`,
      { plugin: { strict: true, optimize } },
    );
    expect(Fee.migrate({ v: 1, text: "1.5" })).toEqual({ v: 3, label: "1.50" });
    expect(errorOf(() => Fee.migrate({ v: 1, text: "1,5" })).message).toBe(
      "Fee 1.0.0 -> 2.0.0: invalid output at $.amount: expected number, got NaN.",
    );
  });

  test("a child that the step made is validated before its own step", () => {
    const step = "({ json }) => ({ items: JSON.parse(json) as ItemV1[] })";
    const { Box } = build(
      box({ before: "json: string", after: "items: $[]", step }),
      STRICT,
    ).migrator;
    expect(Box.migrate({ json: '[{"name":"a"}]' }, FROM_1)).toEqual({ items: [migrated("a")] });
    expect(Box.safeMigrate({ json: '[{"name":null}]' }, FROM_1).error).toMatchObject({
      code: "invalid_output",
      model: "Box",
      path: ["items", 0, "name"],
    });
  });

  test("a result must be detected as its version", () => {
    const options = '{ detect: { Box: ({ n }) => (n === 1 ? "1.0.0" : "2.0.0") } }';
    const { Box } = build(box({ before: "n: number", options }), STRICT).migrator;
    expect(errorOf(() => Box.migrate({ n: 1 })).message).toBe(
      "Box 1.0.0 -> 2.0.0: the detect option takes the result at $ for 1.0.0; the step must write its new version.",
    );
  });

  test("nothing is checked that is carried or constant", () => {
    const code = (step) =>
      compile(
        box({ before: "x: $[]; n: number", after: "x: $[]; n: number; m: number", step }),
        STRICT,
      ).read();
    const count = (step) => code(step).match(/refuseResult\(/g).length;
    // The item's own step computes a name, so that one check is always there.
    expect([
      count("(box) => ({ ...box, m: box.n })"),
      count("(box) => ({ ...box, m: 1 / box.n })"),
    ]).toEqual([1, 2]);
  });
});

describe("the guard, behind code that cannot be followed", () => {
  const run = (source) =>
    compileEach([source])[0]
      .load()
      .migrator.Order.safeMigrate(frozen({ a: price(1), b: price(2) }), FROM_1);
  const unseen = order({ before: "a: $; b: P2", step: "(o) => new Proxy(o, {}) as unknown as O2" });

  test("refuses an old child that reaches the result", () => {
    expect(run(unseen).error.message).toBe(
      "Order 1.0.0 -> 2.0.0: the step returned an unmigrated Price 1.0.0 at $.a, where 2.0.0 belongs; " +
        "pass the old value on with plain code, such as a spread, and with no cast.",
    );
  });

  test("passes a child that keeps its version, or that its step would not change", () => {
    expect(run(unseen.replace("p.amount * 100", "p.amount")).value).toEqual({
      a: price(1),
      b: price(2),
    });
  });

  test("refuses a child that a trusted call has changed in place", () => {
    const context = "{ rate(price: Amount): number }";
    const source = order({
      before: "a: $",
      after: "a: $; n: number",
      context,
      step: "(o, shop) => ({ ...o, n: shop.rate(o.a) })",
    });
    const { Order } = build({ "index.ts": source }, STRICT).migrator;
    const migrate = (rate) => Order.safeMigrate({ a: price(1) }, { ...FROM_1, context: { rate } });
    expect(migrate((p) => p.amount).value).toEqual({ a: price(100), n: 1 });
    expect(migrate((p) => (p.amount *= 100)).error.message).toBe(
      "Order 1.0.0 -> 2.0.0: a function that the step called has changed the Price at $.a in place, so its " +
        'version is unknown; give that function a copy, and say which version that is with "as".',
    );
  });

  test.each([
    ["replaced", "(o, shop) => ({ ...o, n: shop.rate(o) })", (o) => (o.a = price(100)).amount],
    [
      "changed, in a step that edits its input too",
      "(o, shop) => { o.all.reverse(); return { ...o, n: shop.rate(o) }; }",
      (o) => (o.a.amount *= 100),
    ],
  ])("refuses a child that a trusted call has %s", (_, step, convert) => {
    const before = "a: $; all: $[]";
    const context = "{ rate(order: unknown): number }";
    const source = order({ before, after: `${before}; n: number`, context, step });
    const { Order } = build({ "index.ts": source }, STRICT).migrator;
    const migrate = (rate) =>
      Order.safeMigrate({ a: price(1), all: [] }, { ...FROM_1, context: { rate } });
    expect(migrate(() => 1).value).toEqual({ a: price(100), all: [], n: 1 });
    expect(migrate(convert).error).toMatchObject({ code: "invalid_output", path: ["a"] });
  });

  test("trusts a call only where it can check it, or where the parameter names a version", () => {
    const steps = [
      "{ const c = structuredClone(o); return { ...c, n: shop.rate(c.all) }; }",
      "{ const all = [...o.all]; return { ...o, all, n: shop.rate(all) }; }",
      "{ o.all.push({ amount: 1 } as P1); return { ...o, n: shop.rate(o.all) }; }",
      "{ shop.keep(o.all); return { all: shop.take(), n: 0 }; }",
      "({ ...o, n: shop.rate([...o.all]) })",
      "{ shop.log('migrating', o); return { ...o, n: 0 }; }",
      "{ const all = [...o.all]; return { ...o, all, n: shop.total(all) }; }",
    ];
    const context = `{ rate(all: Amount[]): number; total(all: P1[]): number;
      keep(all: Amount[]): void; take(): Amount[]; log(text: string, ...values: any[]): void }`;
    const sources = steps.map((step) =>
      order({
        before: "all: $[]",
        after: "all: $[]; n: number",
        context,
        step: `(o, shop) => ${step}`,
      }),
    );
    const unproven = expect.arrayContaining([expect.stringContaining("unproven_version")]);
    expect(compileEach(sources).map(({ warnings }) => warnings)).toEqual([
      ...Array(4).fill(unproven),
      ...Array(3).fill([]),
    ]);
  });

  test("passes a child that the step converted in place", () => {
    const source = unseen
      .replace("new Proxy(o, {})", '_.set(o, "a.amount", 100)')
      .replace("interface", 'import _ from "lodash"; interface');
    expect(run(source).value).toEqual({ a: price(100), b: price(2) });
  });
});
