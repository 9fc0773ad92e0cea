import { describe, expect, test } from "vitest";
import { compile } from "../../support/compile";
import { refuses } from "../../support/diagnostics";
import { FROM_1, box, migrated, old } from "../../support/models";
import { compileEach, order, price } from "../../support/styles";

const STEP = 'Box "1.0.0 -> 2.0.0"';

describe("versions that are not proven", () => {
  const STRICT = { plugin: { strict: true } };
  const BY_HAND =
    'take the step\'s third argument, models, and write { ...models.Item.migrate(old, { from: "1.0.0", to: "2.0.0" }), yourChanges }.';
  const OTHER =
    'interface OtherV1 extends Version<"Other", "1.0.0"> { name: string; currency: string }';
  const LIBRARY = "declare function lookUp(value: unknown): any;";

  test.each([
    ["(box) => ({ x: lookUp(box.x) })", ", at x"],
    ["(box) => ({ x: lookUp(box.x) as any[] })", ", at x[]"],
    ["(box) => lookUp(box)", ""],
  ])("any, in %s", (step, place) => {
    refuses(
      box({ before: "x: $[]", step, extra: LIBRARY }),
      "version_unknown",
      `${STEP}${place}: the value's type is any, so the version of the Item in it is unknown. ` +
        "Give it the type of the version that it holds.",
    );
  });

  test("any is fine where no model can be", () => {
    const spec = {
      before: "x: $; n: 1",
      step: "(box) => ({ ...box, n: lookUp(box.n) })",
      extra: LIBRARY,
    };
    expect(compile(box(spec)).diagnostics).toEqual([]);
  });

  test("the wrong model", () => {
    refuses(
      box({ before: "a: 1", after: "x: $", step: "() => ({ x: {} as OtherV1 })", extra: OTHER }),
      "wrong_model",
      `${STEP}, at x: the value is Other 1.0.0, but Item 2.0.0 belongs here. Build the wanted model from its fields.`,
    );
  });

  test("members that cannot be told apart", () => {
    refuses(
      box({ before: "x: $ | { name: string; note?: string }" }),
      "ambiguous_union",
      `${STEP}, at x: Item 1.0.0 and { name, note? } need different migrations, but a value could ` +
        "be either. Give them a literal field that differs.",
    );
  });

  test("an old value given a field of the new version", () => {
    const value = '{ ...box.x, currency: "EUR" }';
    refuses(
      box({ before: "x: $", step: `(box) => ({ x: ${value} })` }),
      "unproven_version",
      `${STEP}, at x: \`${value}\` is made from the Item 1.0.0 at x. It could be 1.0.0 or 2.0.0. If you ` +
        `have done all that Item's own steps do, add "as ItemV2" to it. To run those steps and then edit, ${BY_HAND}`,
      value,
    );
  });

  test("a value that is neither version", () => {
    refuses(
      box({ before: "x: $", step: "(box) => ({ x: { ...box.x, name: 1 } })" }),
      "half_migrated",
      `${STEP}, at x: \`{ ...box.x, name: 1 }\` is made from the Item 1.0.0 at x. It is neither 1.0.0 nor ` +
        `2.0.0. Pass the old value on as it is and make the change in Item's own step, or ${BY_HAND}`,
    );
  });

  test("a grandchild inside a child that is still old", () => {
    const source = order({
      before: "line: L1",
      after: "line: L2",
      extra: `interface L1 extends Version<"Line", "1.0.0"> { title: string; cost: P1 }
        interface L2 extends Version<"Line", "2.0.0"> { name: string; cost: P2 }`,
      models: "| L1 | L2",
      steps: 'Line: { "1.0.0 -> 2.0.0": ({ title, cost }) => ({ name: title, cost }) },',
      step: "({ line }) => ({ line: { ...line, cost: { ...line.cost, amount: 1 } } })",
    });
    refuses(
      source,
      "unproven_version",
      'Order "1.0.0 -> 2.0.0", at line.cost: `{ ...line.cost, amount: 1 }` is made from the Price 1.0.0 at ' +
        "line.cost. It is inside a child that instar has yet to migrate, so it must still be 1.0.0. If it " +
        `is, add "as P1" to it. If you have converted it, remove that conversion: Price's own step will run on it.`,
      undefined,
      STRICT,
    );
  });

  test("two versions spread together", () => {
    const spec = {
      before: "x: $; y: ItemV2",
      after: "x: $",
      step: "({ x, y }) => ({ x: { ...x, ...y } })",
    };
    expect(compile(box(spec)).diagnostics.map(({ code, at }) => [code, at])).toEqual([
      [91024, "{ ...x, ...y }"],
    ]);
  });

  test("a field that code which cannot be followed may have filled", () => {
    const extra = "declare function fill<T>(value: T, key: string): T;";
    refuses(
      box({ before: "x: $", after: "x: ItemV1; y?: $", step: '(box) => fill(box, "y")', extra }),
      "unproven_version",
      `${STEP}, at y: this comes through \`fill(box, "y")\`, which instar cannot follow, and it may ` +
        "hold Item 1.0.0. Pass the old value on with plain code, such as a spread.",
      undefined,
      STRICT,
    );
  });

  test("a from that is not the value's version", () => {
    const call = 'models.Item.migrate(box.x as any, { from: "2.0.0", to: "2.0.0" })';
    refuses(
      box({ before: "x: $", step: `(box, _, models) => ({ x: ${call} })` }),
      "wrong_version",
      `${STEP}: the value is Item 1.0.0, not 2.0.0. Write from: "1.0.0".`,
      call,
    );
  });

  test.each([
    "(o) => ({ x: [Object.defineProperties({}, Object.getOwnPropertyDescriptors(o.x[0])) as any] })",
    "(o) => { const x: any[] = [NEW]; Array.prototype.push.apply(x, o.x); return { x }; }",
  ])("what unseen code fills is not taken for new in %s", (step) => {
    const source = order({ before: "x: $[]", step, extra: "const NEW: P2 = { amount: 1 };" });
    expect(compileEach([source], { strict: true })[0].errors).toEqual([
      expect.stringMatching(/^instar\((?:unproven_version|version_unknown)\): .*, at x\[/),
    ]);
  });

  test("a value that may have been migrated already", () => {
    const step = `(box, _, models) => {
      box.x.forEach((item, i, all) => { all[i] = models.Item.migrate(item, { from: "1.0.0", to: "2.0.0" }); });
      return box;
    }`;
    refuses(
      box({ before: "x: $[]", step }),
      "wrong_version",
      `${STEP}: the value may be Item 2.0.0 as well as 1.0.0. Keep the two apart: put what you migrate in a new collection, and not back in the old one.`,
    );
  });

  test("no cast settles a spread of two versions", () => {
    const extra = "const NEW: P2 = { amount: 500 };";
    const sources = ["P1", "P2"].map((type) =>
      order({
        before: "x?: $",
        after: "x: $",
        step: `(o) => ({ x: { ...NEW, ...o.x } as unknown as ${type} })`,
        extra,
      }),
    );
    for (const { errors } of compileEach(sources, { strict: true })) {
      expect(errors).toEqual([
        'instar(unproven_version): Order "1.0.0 -> 2.0.0", at x: `{ ...NEW, ...o.x }` is made from the Price 1.0.0 at x. ' +
          "It could be 1.0.0 or 2.0.0. That depends on the data, so no cast is true. Choose one whole value: old ?? fallback.",
      ]);
    }
  });

  test("a cast does not hide an old value beside a new one", () => {
    const step = "(o) => ({ x: either(o.x, { amount: 5 } as P2) as P2 })";
    const extra = "const either = <A, B>(a: A | undefined, b: B): A | B => a ?? b;";
    const [{ warnings, load }] = compileEach([
      order({ before: "x?: $", after: "x: $", step, extra }),
    ]);
    expect(warnings).toEqual([expect.stringContaining("it is an unchanged Price 1.0.0")]);
    expect(load().migrator.Order.migrate({ x: price(1) }, FROM_1)).toEqual({ x: price(100) });
  });

  test("a cast to another version is not believed", () => {
    const program = compile(
      box({ before: "x: $", step: "(box) => ({ x: box.x as unknown as ItemV2 })" }),
      STRICT,
    );
    expect(program.warnings.map(({ message }) => message)).toEqual([
      `instar(wrong_version): ${STEP}, at x: the code calls this ItemV2, but it is an unchanged Item 1.0.0, ` +
        "and instar treats it as one. Remove the cast or the annotation.",
    ]);
    expect(program.load().migrator.Box.migrate({ x: old("a") }, FROM_1)).toEqual({
      x: migrated("a"),
    });
  });

  test.each([
    ["a: 1; note?: string", "({ a }) => ({ a })", "note"],
    ["a: number; note?: string", "(box) => (box.a ? { a: box.a } : box)", "note"],
    [
      "x: { a: 1; note?: string }[]",
      "({ x }) => ({ x: x.map((each) => ({ a: each.a })) })",
      "x[].note",
    ],
  ])("a field that the result can never hold: %s", (before, step, path) => {
    const message =
      `${STEP}, at ${path}: both versions have this field, but this result leaves it out. Spread the old ` +
      "value into the result or, to drop it on purpose, name it in a pattern: ({ note, ...rest }) => ….";
    refuses(box({ before, step }), "lost_field", message, undefined, STRICT);
    const { diagnostics, warnings } = compile(box({ before, step }));
    expect([diagnostics, warnings.map((each) => each.message)]).toEqual([
      [],
      [`instar(lost_field): ${message}`],
    ]);
  });

  test.each([
    "({ note, ...rest }) => rest",
    "({ a, note }) => ({ a })",
    "(box) => (box.note ? { a: box.a, note: box.note } : { a: box.a })",
    "(box) => { const copy = { ...box }; delete copy.note; return copy; }",
  ])("no field is lost by %s", (step) => {
    expect(compile(box({ before: "a: 1; note?: string", step }), STRICT).diagnostics).toEqual([]);
  });
});
