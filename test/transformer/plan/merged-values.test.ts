import { describe, expect, test } from "vitest";
import { build } from "../../support/compile";
import { refuses } from "../../support/diagnostics";
import { FROM_1, box, migrated, old } from "../../support/models";
import { compileEach, order } from "../../support/styles";

const STEP = 'Box "1.0.0 -> 2.0.0"';

describe("an old value merged with a literal that fits the new version", () => {
  const prices = (step, extra) => order({ before: "price?: $; all: $[]", step, extra });
  const MERGES = [
    ["(box) => ({ ...box, price: box.price ?? { amount: 5 } })"],
    ["(box) => ({ ...box, price: box.price || { amount: 5 } })"],
    ["(box) => ({ ...box, price: box.price ? box.price : { amount: 5 } })"],
    ["(box) => ({ ...box, all: [...box.all, { amount: 5 }] })"],
    ["(box) => ({ ...box, all: box.all.length ? box.all : [{ amount: 5 }] })"],
    ["(box) => ({ ...box, all: box.all.concat({ amount: 5 }) })"],
    ["(box) => ({ ...box, all: box.all.concat([{ amount: 5 }]) })"],
    ["(box) => ({ ...box, all: box.all.map((p) => (p.amount ? p : { amount: 5 })) })"],
    ["(box) => ({ ...box, all: box.all.flatMap((p) => [p, { amount: 5 }]) })"],
    ["(box) => { const all = [...box.all]; all.push({ amount: 5 }); return { ...box, all }; }"],
    ["(box) => { let { price } = box; price ??= { amount: 5 }; return { ...box, price }; }"],
    [
      "(box) => { let price = { amount: 5 }; if (box.price) price = box.price; return { ...box, price }; }",
    ],
    ["(box) => { if (box.price) return box; return { ...box, price: { amount: 5 } }; }"],
    ["({ price = { amount: 5 }, ...box }) => ({ ...box, price })"],
    ["(box) => ({ price: { amount: 5 }, ...box })"],
    ["(box) => Object.assign({ price: { amount: 5 } }, box)"],
    ["(box) => Object.assign({}, box, { price: { amount: 5 } })"],
    [
      "(box) => { let price; if (box.price) price = box.price; else price = { amount: 5 }; return { ...box, price }; }",
    ],
    [
      "(box) => { const all = []; all.push(...box.all); all.push({ amount: 5 }); return { ...box, all }; }",
    ],
    ["(box) => ({ all: ((box.price && box) ?? { all: [{ amount: 5 }] }).all })"],
    [
      "(box) => ({ all: [...each(box)] })",
      "function* each(box: O1) { yield* box.all; yield { amount: 5 }; }",
    ],
    [
      "(box) => ({ ...box, price: fill(box.price) })",
      "const { fill } = { fill: (p?: P1) => p ?? { amount: 5 } };",
    ],
    ["(box) => ({ ...box, price: box.price ?? free })", "const free = { amount: 0 };"],
    [
      "(box) => ({ ...box, price: orFree(box.price) })",
      "function orFree(p?: P1) { return p ?? { amount: 0 }; }",
    ],
    [
      "(box) => ({ ...box, price: or(box.price, { amount: 5 }) })",
      "const or = <T>(a: T | undefined, b: T): T => a ?? b;",
    ],
  ];

  test("is refused however it is written", () => {
    const programs = compileEach(MERGES.map(([step, extra]) => prices(step, extra)));
    const codes = programs.map(({ errors }, i) => [
      MERGES[i][0],
      errors.map((text) => /\w+(?=\))/.exec(text)[0]),
    ]);
    expect(codes).toEqual(MERGES.map(([step]) => [step, ["merged_literal"]]));
  });

  test("underlines the literal", () => {
    refuses(
      prices("(box) => ({ ...box, price: box.price ?? { amount: 5 } })"),
      "merged_literal",
      'Order "1.0.0 -> 2.0.0", at price: `{ amount: 5 }` shares its place with Price 1.0.0. It could be ' +
        '1.0.0 or 2.0.0. Add "as P1" to it, and instar will migrate it, or "as P2", and instar will leave it.',
      "{ amount: 5 }",
    );
  });

  test.each(['{ label: "b" }', '{ label: "b" } as NamedV2'])(
    "is told by its shape in ?? %s",
    (value) => {
      const { Box } = build(`
      interface NamedV1 extends Version<"Named", "1.0.0"> { name: string }
      interface NamedV2 extends Version<"Named", "2.0.0"> { label: string }
      interface BoxV1 extends Version<"Box", "1.0.0"> { all: NamedV1[] }
      interface BoxV2 extends Version<"Box", "2.0.0"> { x: NamedV2 }
      export const { Box } = createMigrator<NamedV1 | NamedV2 | BoxV1 | BoxV2>({
        Named: { "1.0.0 -> 2.0.0": ({ name }) => ({ label: name }) },
        Box: { "1.0.0 -> 2.0.0": ({ all }) => ({ x: all[0] ?? (${value}) }) },
      });`);
      expect([[old("a")], []].map((all) => Box.migrate({ all }, FROM_1).x.label)).toEqual([
        "a",
        "b",
      ]);
    },
  );
});

describe("a value that TypeScript folds into a smaller type", () => {
  test.each([
    "[...links, ...offers]",
    "links.concat(offers)",
    "[...links, ...offers] as (Link | Offer)[]",
  ])("keeps its child in %s", (all) => {
    const source = box({
      before: "links: Link[]; offers: Offer[]",
      after: "all: { url: string; item?: $ }[]",
      extra: "interface Link { url: string } interface Offer { url: string; item: ItemV1 }",
      step: `({ links, offers }) => ({ all: ${all} })`,
    });
    const data = { links: [{ url: "a" }], offers: [{ url: "b", item: old("c") }] };
    expect(build(source).migrator.Box.migrate(data, FROM_1)).toEqual({
      all: [{ url: "a" }, { url: "b", item: migrated("c") }],
    });
  });

  test("does not hide a field", () => {
    refuses(
      box({
        before: "a?: { x: 1; secret: 2 }; b: { x: 1 }",
        after: "c: { x: 1 }",
        step: "({ a, b }) => ({ c: a ?? b })",
      }),
      "left_behind",
      `${STEP}, at c.secret: this field is left behind: Box 2.0.0 has no place for it. Remove it with a rest pattern, or declare it.`,
      undefined,
      { plugin: { strict: true } },
    );
  });
});
