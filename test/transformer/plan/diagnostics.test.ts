import { readFileSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { DIAGNOSTIC_CODES } from "../../../transformer/ir/diagnostics";
import { ROOT, compile } from "../../support/compile";
import { errorOf } from "../../support/data";
import { DOCUMENTED, refuses } from "../../support/diagnostics";
import { ITEM, box, doc } from "../../support/models";

const STEP = 'Box "1.0.0 -> 2.0.0"';
const KEY = '"1.0.0 -> 2.0.0"';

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

  test.each([
    ["1.0.0->2.0.0", ["unknown_step"], true],
    ["v1 => v2", ["unknown_step"], true],
    ["1.0.0 -> 3.0.0", ["missing_step", "unknown_step"], false],
  ])("the key %s gives %j", (key, codes, hasHint) => {
    const { diagnostics } = compile(items(`{ Item: { "${key}": Item["1.0.0 -> 2.0.0"] } }`));
    const messages = diagnostics.map(({ message }) => message);
    expect(messages.map((text) => /instar\((\w+)\)/.exec(text)[1]).sort()).toEqual(codes);
    expect(messages.join().includes('Did you mean "1.0.0 -> 2.0.0"?')).toBe(hasHint);
  });

  test("keys that name nothing", () => {
    refuses(
      items('{ Item: { ...Item, "2.0.0->1.0.0": () => ({}) } }'),
      "unknown_step",
      'Item "2.0.0->1.0.0": the key must be "FROM -> TO", with two of 1.0.0, 2.0.0. Did you mean "2.0.0 -> 1.0.0"?',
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

test("the docs list exactly the diagnostics there are, and each has a test", () => {
  expect(Object.fromEntries(DOCUMENTED)).toEqual(DIAGNOSTIC_CODES);
  const tests = readdirSync(`${ROOT}/test`, { recursive: true })
    .filter((name) => name.endsWith(".test.ts"))
    .map((name) => readFileSync(`${ROOT}/test/${name}`, "utf8"))
    .join();
  const isTested = (name) => tests.includes(`"${name}"`) || tests.includes(`instar(${name})`);
  expect([...DOCUMENTED.keys()].filter((name) => !isTested(name))).toEqual([]);
});
