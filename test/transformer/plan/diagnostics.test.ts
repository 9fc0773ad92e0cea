import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ROOT, build, compile } from "../../support/compile";
import { errorOf } from "../../support/data";
import { FROM_1, ITEM, box, doc, migrated, old } from "../../support/models";
import { compileEach, order } from "../../support/styles";

const STEP = 'Box "1.0.0 -> 2.0.0"';
const KEY = '"1.0.0 -> 2.0.0"';
const covered = new Set();

/** Expects one diagnostic, with this name and message, that underlines `at`. */
function refuses(source, name, message, at, options) {
  const { diagnostics } = compile(source, options);
  expect(diagnostics.map((each) => each.message)).toEqual([`instar(${name}): ${message}`]);
  if (at) expect(diagnostics[0].at).toBe(at);
  covered.add(`${diagnostics[0].code} ${name}`);
}

describe("the call", () => {
  test("without strictNullChecks", () => {
    refuses(
      doc("a: string"),
      "no_strict_null_checks",
      'createMigrator: without strictNullChecks, types do not say what may be null. Set "strict": true.',
      "createMigrator",
      { compilerOptions: { strict: false } },
    );
  });

  test("without a type argument", () => {
    refuses(
      "createMigrator({});",
      "bad_call",
      "createMigrator: it needs the models as a type argument, and arguments that are not spread. " +
        "Write createMigrator<UserV1 | UserV2>(steps).",
    );
  });

  test("with a syntax error in a file that it imports", () => {
    const files = {
      "role.ts": 'export type Role = "admin" "guest";',
      "index.ts": `import { createMigrator, type Version } from "instar";
        import type { Role } from "./role"; ${doc("role: Role")}`,
    };
    refuses(
      files,
      "syntax_error",
      "createMigrator: role.ts does not parse, so its types cannot be trusted. Line 1: ';' expected.",
    );
  });

  test("a refused migrator throws when it is created", () => {
    expect(errorOf(compile(doc("run: () => void")).load).code).toBe("not_compiled");
  });
});

describe("models", () => {
  test.each([
    ["any", "it is any. List each version's own type."],
    ["Missing", "it cannot be resolved. Check its name and its import."],
    [
      "{ a: 1 }",
      'it is not an object or array with one version brand. Add Version<"Name", "1.0.0"> to one.',
    ],
    [
      'string & Version<"Id", "1.0.0">',
      'it is not an object or array with one version brand. Add Version<"Name", "1.0.0"> to one.',
    ],
  ])("%s is not a model", (type, problem) => {
    const source = `${ITEM} createMigrator<ItemV1 | ItemV2 | ${type}>({ Item });`;
    refuses(source, "not_a_model", `The model ${type}: ${problem}`, type);
  });

  test("an open type parameter", () => {
    refuses(
      "export const make = <T>() => createMigrator<T>({} as never);",
      "open_type",
      "The model T: it depends on a type parameter. Name the concrete types in this call.",
      "T",
    );
  });

  test.each(["1.0", "v1.0.0", "1.0.0-beta", "1.0.0+build", "01.0.0"])(
    "the version %s",
    (version) => {
      refuses(
        `interface A extends Version<"A", "${version}"> {} createMigrator<A>({});`,
        "bad_version",
        `A: the version "${version}" is not MAJOR.MINOR.PATCH. Write it as "1.0.0".`,
        "A",
      );
    },
  );

  test.each([
    ["listed side by side", "{ v: 1 }", "{ v: 2 }", "A | B"],
    ["united with no discriminant", "{ a: 1 }", "{ b: 2 }", "Both"],
  ])("two types with one brand, %s", (_, a, b, models) => {
    refuses(
      `interface A extends Version<"M", "1.0.0"> ${a} interface B extends Version<"M", "1.0.0"> ${b}
       type Both = A | B; createMigrator<${models}>({});`,
      "duplicate_version",
      "M 1.0.0: both A and B have this name and version. Give one another version or, if they " +
        "are members of one model, brand their union: (A | B) & Version<…>.",
      "B",
    );
  });

  test("a nested type that borrows a brand", () => {
    refuses(
      box({ before: "x: ItemV1 & { extra: 1 }", after: "", step: "() => ({})" }),
      "duplicate_version",
      "Box 1.0.0, at x: this type has the brand of Item 1.0.0, but other fields than the listed " +
        "one. Use that type, or build on its Fields<…>.",
    );
  });

  test("a nested model that is not listed", () => {
    refuses(
      doc("a: { items: ItemV1[] }", { extra: ITEM }),
      "unlisted_model",
      "Doc 1.0.0, at a.items[]: Item 1.0.0 is not among this migrator's models. Add it to them.",
      "DocV1",
    );
  });

  test.each([
    ["run: () => void", "run", "() => void"],
    ["id: symbol", "id", "symbol"],
    ["a: string[] & { total: number }", "a", "string[] & { total: number; }"],
  ])("%s is not data", (field, path, type) => {
    const problem = `${type} is not data that can be stored. Remove it, or store its parts.`;
    refuses(doc(field), "not_data", `Doc 1.0.0, at ${path}: ${problem}`);
  });

  test.each(["{ run(): void; }", "RegExp", "Promise<string>"])("%s is refused whole", (type) => {
    const fix = `Store its parts or, to carry it as it is, write Opaque<${type}>.`;
    refuses(
      doc(`a: ${type}`),
      "not_data",
      `Doc 1.0.0, at a: ${type} is not data that can be stored. ${fix}`,
    );
  });

  test("a fallback that its field would refuse", () => {
    const message = "DocV1, at a: the fallback 1 is not a valid string. Correct or remove it.";
    refuses(doc("/** @fallback 1 */ a: string"), "bad_repair", message, "a");
  });

  test("a field whose type is unresolved", () => {
    refuses(
      doc("a: Missing"),
      "not_a_model",
      "Doc 1.0.0, at a: the type Missing cannot be resolved. Check its name and its import.",
    );
  });

  test("a type that expands without end", () => {
    const extra = "interface Deep<T> { a: Deep<T[]>; b: Deep<[T]> }";
    const { diagnostics } = compile(doc("x: Deep<1>", { extra }));
    expect(diagnostics).toHaveLength(1);
    expect(diagnostics[0].message).toContain("Deep expands without end.");
  });

  test.each([
    ["a: number & tags.MinLength<1>", "MinLength<1> does not apply to this number"],
    ["/** @minLength 1 */ a: number", "@minLength does not apply to this field's type"],
    ["/** @minimum run() */ a: number", "Minimum<run()> needs a number"],
    ['a: string & tags.Pattern<"(">', 'Pattern<"("> is not a regular expression'],
    ["a: string & tags.MinLength<number>", "MinLength<number> needs a literal argument"],
  ])("the tag in %s", (field, problem) => {
    refuses(doc(field), "bad_tag", `Doc 1.0.0, at a: ${problem}. Correct or remove the tag.`);
  });

  test.each([
    "/** @alias b */ a: 1; b: 2",
    "/** @alias c */ a: 1; /** @alias c */ b: 2",
    "/** @alias */ a: 1",
  ])("the alias in %s", (fields) => {
    refuses(
      doc(fields),
      "bad_alias",
      "Doc 1.0.0, at a: an @alias must be one key that no other field has as its name or alias. Choose another.",
    );
  });
});

describe("steps", () => {
  const items = (steps) => `${ITEM} createMigrator<ItemV1 | ItemV2>(${steps});`;

  test("a missing step", () => {
    refuses(
      items("{ Item: {} }"),
      "missing_step",
      `Item ${KEY}: this step is missing. Neighbouring versions need one upward: add it.`,
    );
  });

  test("keys that name nothing", () => {
    refuses(
      items('{ Item: { ...Item, "2.0.0->1.0.0": () => ({}) } }'),
      "unknown_step",
      'Item "2.0.0->1.0.0": the key must be "FROM -> TO", with two of 1.0.0, 2.0.0.',
      '"2.0.0->1.0.0"',
    );
    refuses(
      items("{ Item, Iten: Item }"),
      "unknown_step",
      `Iten ${KEY}: there is no such model. Use one of Item.`,
    );
  });

  test("a step that is not one function", () => {
    refuses(
      box({ before: "a: 1", step: "null as any" }),
      "unreadable_step",
      `${STEP}: its type is any, not one function's. Write the step as (old) => ….`,
    );
  });

  test("a generic step", () => {
    refuses(
      box({ before: "a?: 1", step: "<T extends object>(box: T) => ({ ...box, a: 1 as const })" }),
      "open_type",
      `${STEP}: the step is generic. Call it from a plain one: (old) => generic(old).`,
    );
  });

  test("a promise", () => {
    refuses(
      box({ before: "a?: 1", step: "async (box) => box" }),
      "promise_returned",
      `${STEP}: it returns a promise. Use createAsyncMigrator.`,
      KEY,
    );
  });

  test("a parent's downgrade needs the child's", () => {
    refuses(
      box({ before: "items: $[]", step: '(box) => box, "2.0.0 -> 1.0.0": (box) => box' }),
      "no_route",
      'Box "2.0.0 -> 1.0.0", at items[]: Item has no route from 2.0.0 to 1.0.0. Add its step "2.0.0 -> 1.0.0".',
    );
  });
});

describe("fields", () => {
  const LEFT =
    "this field is left behind: Box 2.0.0 has no place for it. Remove it with a rest pattern, or declare it.";

  test.each([
    ["a: 1; b: 2", "a: 1", "(box) => box", "b"],
    ["x: { a: 1; b: 2 }[]", "x: { a: 1 }[]", "(box) => box", "x[].b"],
    ["x: Map<1, { a: 1; b?: 2 }>", "x: Map<1, { a: 1 }>", "(box) => box", "x[*].b"],
    ["a: 1; b: 2", "a: 1", "(box): Fields<BoxV2> => ({ ...box })", "b"],
    [
      'x: { k: "a"; n: 1 } | { k: "b"; n: 1 }',
      'x: { k: "a"; n: 1 } | { k: "b" }',
      "(box) => box",
      "x.n",
    ],
  ])("left behind from %s", (before, after, step, path) => {
    refuses(box({ before, after, step }), "left_behind", `${STEP}, at ${path}: ${LEFT}`, KEY);
  });

  test("entries left behind", () => {
    refuses(
      box({ before: "x: Record<string, $>", after: "x: { a?: $ }" }),
      "left_behind",
      `${STEP}, at x[*]: these entries are left behind: Box 2.0.0 has no index signature. Pick the ones to keep by name.`,
    );
  });

  test("a typo of an optional field", () => {
    refuses(
      box({
        before: "a: 1",
        after: "a: 1; email?: string",
        step: '(box) => ({ ...box, emial: "" })',
      }),
      "unknown_key",
      `${STEP}, at emial: Box 2.0.0 has no such field. Correct the key, or declare it.`,
      "emial",
    );
  });
});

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

test("the docs list exactly the diagnostics that are tested here", () => {
  const page = readFileSync(`${ROOT}/docs/diagnostics.md`, "utf8");
  const rows = [...page.matchAll(/^\| (\d+) +\| `(\w+)`/gm)].map(
    ([, code, name]) => `${code} ${name}`,
  );
  // test/cli/lock*.test.ts has these.
  const ofLock = ["unreadable", "broken", "widened", "removed"].map(
    (name, i) => `${91030 + i} lock_${name}`,
  );
  const ofHistory = ["91034 version_inserted", "91035 version_unlisted", "91036 todo_left"];
  expect(rows).toEqual([...covered, ...ofLock, ...ofHistory].sort());
});
