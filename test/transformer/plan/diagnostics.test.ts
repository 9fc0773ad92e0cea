import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ROOT, build, compile } from "../../support/compile";
import { errorOf } from "../../support/data";
import { FROM_1, ITEM, box, doc, migrated, old } from "../../support/models";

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

describe("versions that cannot be known", () => {
  const OTHER =
    'interface OtherV1 extends Version<"Other", "1.0.0"> { name: string; currency: string }';

  test.each([
    ["(box) => ({ x: box.x as any })", ", at x"],
    ["(box) => ({ x: box.x as any[] })", ", at x[]"],
    ["(box) => JSON.parse(JSON.stringify(box))", ""],
  ])("any, in %s", (step, place) => {
    refuses(
      box({ before: "x: $[]", step }),
      "version_unknown",
      `${STEP}${place}: the value's type is any, so the version of the Item in it is unknown. ` +
        "Give it the type of the version that it holds.",
    );
  });

  test("any is fine where no model can be", () => {
    const spec = { before: "x: $; n: 1", step: "(box) => ({ ...box, n: box.n as any })" };
    expect(compile(box(spec)).diagnostics).toEqual([]);
  });

  test("a parameter whose type hides a child", () => {
    refuses(
      box({ before: "a: 1; x?: $", step: "(box: { a: 1 }) => ({ ...box })" }),
      "version_unknown",
      `${STEP}, at x: the type of the step's parameter hides the model here. Annotate it as Box 1.0.0, or not at all.`,
    );
  });

  test("a record spread beside another key", () => {
    refuses(
      box({
        before: "x: Record<string, $>; y: $",
        after: "x: Record<string, $>",
        step: "({ x, y }) => ({ x: { ...x, y } })",
      }),
      "version_unknown",
      `${STEP}, at x[*]: TypeScript forgets these entries when they are spread beside other keys, ` +
        `so the Item 1.0.0 in them would not be migrated. State the object's type with "as".`,
      "...x",
    );
  });

  test("two versions spread together", () => {
    refuses(
      box({
        before: "x: $; y: ItemV2",
        after: "x: $",
        step: "({ x, y }) => ({ x: { ...x, ...y } })",
      }),
      "version_unknown",
      `${STEP}, at x: the value is spread from Item 1.0.0 and Item 2.0.0, so its version is unknown. Build it field by field.`,
    );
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

  test.each([
    ['{ ...box.x, currency: "EUR" }', "x.currency"],
    ["{ ...box.x, name: 1 }", "x.name"],
  ])("an old value given new fields: %s", (value, path) => {
    refuses(
      box({ before: "x: $", step: `(box) => ({ x: ${value} })` }),
      "half_migrated",
      `${STEP}, at ${path}: the value is made from Item 1.0.0 but differs from it here, so it is ` +
        "neither version. Pass it on as it is and make the change in Item's own step, or build " +
        "the new version without spreading the old.",
    );
  });
});

describe("an old value merged with a literal that fits the new version", () => {
  // Both versions have one shape, so only the brand says whether the amount is in cents.
  const prices = (step, extra = "") => `
    interface PriceV1 extends Version<"Price", "1.0.0"> { amount: number }
    interface PriceV2 extends Version<"Price", "2.0.0"> { amount: number }
    interface BoxV1 extends Version<"Box", "1.0.0"> { price?: PriceV1; all: PriceV1[] }
    interface BoxV2 extends Version<"Box", "2.0.0"> { price?: PriceV2; all: PriceV2[] }
    ${extra}
    export const migrator = createMigrator<PriceV1 | PriceV2 | BoxV1 | BoxV2>({
      Price: { "1.0.0 -> 2.0.0": (price) => ({ amount: price.amount * 100 }) },
      Box: { "1.0.0 -> 2.0.0": ${step} },
    });`;
  const message = (model) =>
    `a value of ${model} 1.0.0 is merged with one that fits the newer version, so it is unknown which to ` +
    `migrate. Write that one as ${model} 1.0.0 and say so with "as", or migrate the old value by hand.`;

  test.each([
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
      "function* each(box: BoxV1) { yield* box.all; yield { amount: 5 }; }",
    ],
    [
      "(box) => ({ ...box, price: fill(box.price) })",
      "const { fill } = { fill: (p?: PriceV1) => p ?? { amount: 5 } };",
    ],
    ["(box) => ({ ...box, price: box.price ?? free })", "const free = { amount: 0 };"],
    [
      "(box) => ({ ...box, price: orFree(box.price) })",
      "function orFree(p?: PriceV1) { return p ?? { amount: 0 }; }",
    ],
    [
      "(box) => ({ ...box, price: or(box.price, { amount: 5 }) })",
      "const or = <T>(a: T | undefined, b: T): T => a ?? b;",
    ],
  ])("%s", (step, extra) => {
    const { diagnostics } = compile(prices(step, extra));
    expect(diagnostics).toHaveLength(1);
    expect(diagnostics[0].message).toMatch(/^instar\((merged_literal|ambiguous_union)\)/);
  });

  test.each([
    ["(box) => ({ all: copy(box.all) })", "box.all"],
    ["(box) => ({ all: box.all.map((each: Amount) => each) })", "each: Amount"],
    ["(box): { all: Amount[] } => ({ all: box.all })", "({ all: box.all })"],
    ["(box) => { const all: Amount[] = box.all; return { all }; }", "box.all"],
  ])("an annotation that drops the version: %s", (step, at) => {
    refuses(
      prices(step, "type Amount = { amount: number }; const copy = (all: Amount[]) => [...all];"),
      "version_unknown",
      `${STEP}, at price: an annotation drops the version of this Price 1.0.0, and the step returns ` +
        `that type, so it is unknown whether to migrate. Annotate it with the version, or state the result's with "as".`,
      at,
    );
  });

  test("underlines the literal", () => {
    const step = "(box) => ({ ...box, price: box.price ?? { amount: 5 } })";
    refuses(
      prices(step),
      "merged_literal",
      `${STEP}, at price: ${message("Price")}`,
      "{ amount: 5 }",
    );
  });

  test("also where the literal has more fields", () => {
    const step = '(box) => ({ x: box.x ?? { name: "", currency: "EUR" } })';
    refuses(box({ before: "x?: $", step }), "merged_literal", `${STEP}, at x: ${message("Item")}`);
  });

  test.each(['{ label: "" }', "{} as NamedV2"])(
    "also where the checker drops it: ?? %s",
    (value) => {
      const source = `
      interface NamedV1 extends Version<"Named", "1.0.0"> { name: string }
      interface NamedV2 extends Version<"Named", "2.0.0"> { label: string }
      interface BoxV1 extends Version<"Box", "1.0.0"> { all: NamedV1[] }
      interface BoxV2 extends Version<"Box", "2.0.0"> { x: NamedV2 }
      createMigrator<NamedV1 | NamedV2 | BoxV1 | BoxV2>({
        Named: { "1.0.0 -> 2.0.0": ({ name }) => ({ label: name }) },
        Box: { "1.0.0 -> 2.0.0": ({ all }) => ({ x: all[0] ?? (${value}) }) },
      });`;
      refuses(source, "merged_literal", `${STEP}, at x: ${message("Named")}`);
    },
  );

  test.each([
    ["box.price ?? ({ amount: 5 } as PriceV1)", 500],
    ["(box.price ?? { amount: 5 }) as PriceV1", 500],
    ["box.price ?? stated", 700],
    ["{ amount: ((all: { amount: number }[]) => all.length)(box.all) }", 0],
    ["[6].map((amount): PriceV1 => ({ amount }))[0]", 600],
    ["{ amount: (box.price ?? { amount: 5 }).amount }", 5],
  ])("%s is settled", (value, amount) => {
    const source = prices(
      `(box) => ({ ...box, price: ${value} })`,
      "const stated: PriceV1 = { amount: 7 };",
    );
    expect(build(source).migrator.Box.migrate({ all: [] }, FROM_1).price).toEqual({ amount });
  });
});

describe("a value that TypeScript folds into a smaller type", () => {
  const folded = (what) =>
    `TypeScript folds this value into a smaller type, which hides its ${what}. ` +
    'State the type of the whole, with both members, by "as" or on a variable.';
  const links = (step) =>
    box({
      before: "links: Link[]; offers: Offer[]",
      after: "all: { url: string; item?: $ }[]",
      extra: "interface Link { url: string } interface Offer { url: string; item: ItemV1 }",
      step: `({ links, offers }) => ${step}`,
    });

  test.each(["[...links, ...offers]", "links.concat(offers)", "links.length ? links : offers"])(
    "hides a child: %s",
    (all) => {
      const message = `${STEP}, at all[].item: ${folded("Item 1.0.0")}`;
      refuses(links(`({ all: ${all} })`), "version_unknown", message);
    },
  );

  test("hides a field", () => {
    refuses(
      box({
        before: "a?: { x: 1; secret: 2 }; b: { x: 1 }",
        after: "c: { x: 1 }",
        step: "({ a, b }) => ({ c: a ?? b })",
      }),
      "left_behind",
      `${STEP}: ${folded('field "secret"')}`,
      "a",
    );
  });

  test.each([
    "({ all: [...links, ...offers] as (Link | Offer)[] })",
    "{ const all: (Link | Offer)[] = [...links, ...offers]; return { all }; }",
  ])("is mended by %s", (step) => {
    const data = { links: [{ url: "a" }], offers: [{ url: "b", item: old("c") }] };
    expect(build(links(step)).migrator.Box.migrate(data, FROM_1)).toEqual({
      all: [{ url: "a" }, { url: "b", item: migrated("c") }],
    });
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
  const ofHistory = ["91034 version_inserted", "91035 version_unlisted"];
  expect(rows).toEqual([...covered, ...ofLock, ...ofHistory].sort());
});
