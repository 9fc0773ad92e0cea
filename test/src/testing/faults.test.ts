import { checkMigrations } from "instar/testing";
import { createRequire } from "node:module";
import { describe, expect, test } from "vitest";
import { build, compile } from "../../support/compile";
import { TREE, box } from "../../support/models";
import { change, check, summary } from "./support";

const DOC = "Doc 1.0.0 -> 2.0.0";

test("sound steps pass, and the result says how much was tried", () => {
  const { migrator } = build(box({ before: "items: $[]; spare?: Map<string, $>" }));
  const [none, some] = [0, 30].map((runs) => checkMigrations(migrator, { runs }));
  expect(some).toMatchObject({ ok: true, failures: [] });
  some.assertAllPassed();
  expect(none.steps.map(({ model }) => model).sort()).toEqual(["Box", "Item"]);
  expect(some.steps).toEqual(none.steps.map((step) => ({ ...step, inputs: step.inputs + 30 })));
});

describe("a step that throws", () => {
  test("is reported with the seed, the input and the cause", () => {
    const result = check(change("string[]", "string", "({ x }) => ({ x: x[0].trim() })"));
    expect(summary(result)).toEqual([["step_failed", DOC, [], { x: [] }]]);
    const message = `checkMigrations found 1 failure with { seed: 1, runs: 100 }:
- Doc 1.0.0 -> 2.0.0: the step threw at $; see the cause.
  Cause: TypeError: Cannot read properties of undefined (reading 'trim')
  Input: {"x":[]}`;
    expect(result.assertAllPassed).toThrow(
      expect.objectContaining({ message, cause: result.failures[0].error }),
    );
  });

  test.each([
    ["{ a: number; b: string[]; c?: Date }", "x.a > 41 && x.b.length > 1", { a: 42, b: ["", ""] }],
    ["Map<string, bigint>", "[...x.values()].some((n) => n > 6n)", new Map([["", 7n]])],
    ["string & tags.MinLength<2>", 'x.includes("7")', expect.stringMatching(/^(7.|.7)$/su)],
    ["Set<number>", "x.size > 1 && x.has(0)", new Set([0, expect.toBeOneOf([1, -1])])],
  ])("on some %s has its input shrunk", (type, condition, x) => {
    const step = `({ x }) => { if (${condition}) throw 0; return { x }; }`;
    const { migrator } = build(change(type, type, step));
    for (const seed of [1, 2, 3]) {
      const result = checkMigrations(migrator, { seed, runs: 300 });
      expect(summary(result)).toEqual([["step_failed", DOC, [], { x }]]);
    }
  });

  test("in a recursive type is shrunk to the node at fault", () => {
    const result = check(`${TREE}
      export const migrator = createMigrator<TreeV1 | TreeV2>({ Tree: {
        "1.0.0 -> 2.0.0": ({ name, children }) => {
          if (children.length === 2 && name) throw 0;
          return { label: name, children };
        },
      } });`);
    const leaf = { name: "", children: [] };
    expect(result.failures.map(({ input }) => input)).toEqual([
      { name: "a", children: [leaf, leaf] },
    ]);
  });
});

describe("a step that mutates", () => {
  const MUTATIONS = [
    ["number[]", "x.push(1)", ["x", 0], []],
    ["{ a?: 1 }", "delete x.a", ["x", "a"], { a: 1 }],
    ["Map<string, 1>", 'x.set("k", 1)', ["x"], new Map()],
    ["Set<1>", "x.clear()", ["x"], new Set([1])],
    ["Map<1, { n: number }>", "x.forEach((v) => v.n++)", ["x", 1, "n"], new Map([[1, { n: 0 }]])],
    ["Date", "x.setTime(1)", ["x"], new Date(0)],
    ["Uint8Array", "x.fill(9)", ["x", 0], Uint8Array.of(0)],
    ["{ n: number }", "try { x.n++; } catch {}", ["x", "n"], { n: 0 }],
    ["{ n: 1 }", "x.n = 1", [], { n: 1 }],
  ];
  const mutating = (type, statement) =>
    change(type, type, `({ x }) => { ${statement}; return { x }; }`);

  /** As a generated file that was written before the step began to mutate. */
  function checkStale(source, statement) {
    const program = compile(source.replace(statement, "edit()"), { plugin: { optimize: false } });
    const code = program.read().replace("edit()", () => statement);
    const exports = {};
    new Function("exports", "require", code)(exports, createRequire(import.meta.url));
    return checkMigrations(exports.migrator, { seed: 1 });
  }

  test.each(MUTATIONS)("%s by %s has its own copy", (type, statement) => {
    expect(check(mutating(type, statement)).failures).toEqual([]);
  });

  test.each(MUTATIONS)("%s by %s is found under stale code", (type, statement, path, x) => {
    const result = checkStale(mutating(type, statement), statement);
    expect(summary(result)).toEqual([["input_mutated", DOC, path, { x }]]);
  });

  test("is told what it changed, or that it wrote and changed nothing", () => {
    const messages = [
      ["number", "doc.x++"],
      ["1", "doc.x = 1"],
    ].map(([type, statement]) => {
      const source = change(type, type, `(doc) => { ${statement}; return doc; }`, {
        options: '{ unknownKeys: "strip" }',
      });
      return checkStale(source, statement).failures.map(({ message }) => message);
    });
    expect(messages).toEqual([
      [`${DOC}: changed its input at $.x, from 0 to 1.\nInput: {"x":0}`],
      [expect.stringContaining(`${DOC}: wrote to its input (Cannot assign to read only`)],
    ]);
  });
});

describe("invalid output", () => {
  test.each([
    ["string", "string & tags.MinLength<1>", "x", ""],
    ["string", "string & tags.MaxLength<300>", "x", "a".repeat(301)],
    ["1[]", "1[] & tags.MaxItems<50>", "x", Array(51).fill(1)],
    ["number", 'number & tags.Type<"int32">', "Math.abs(Math.round(x))", 2 ** 31],
    ["string", "number", "parseFloat(x)", ""],
    ["string", "string", 'x.split(" ")[1]', ""],
  ])("from %s to %s", (before, after, expression, x) => {
    const result = check(change(before, after, `({ x }) => ({ x: ${expression} })`));
    const [[code, step, path, input], ...others] = summary(result);
    expect([code, step, path, others]).toEqual(["invalid_output", DOC, ["x"], []]);
    expect(typeof x === "number" ? Math.abs(input.x) : input.x).toEqual(x);
  });

  test("has the migrator's own message", () => {
    const { failures } = check(change("number", "number", "({ x }) => ({ x: 1 / x })"));
    expect(failures.map(({ message }) => message)).toEqual([
      `${DOC}: invalid output at $.x: expected number, got Infinity.\nInput: {"x":0}`,
    ]);
  });
});

test("one fault does not hide another kind in the same step", () => {
  const step = `({ x }) => {
    if (x[0] === 1) throw 0;
    return { x: x[0] === 3 ? NaN : 0 };
  }`;
  const result = check(change("(1 | 2 | 3)[]", "number", step));
  expect(result.failures.map(({ code, input }) => [code, input.x])).toEqual([
    ["step_failed", [1]],
    ["invalid_output", [3]],
  ]);
});

describe("a nested step", () => {
  const ITEM = "Item 1.0.0 -> 2.0.0";
  const BOX = "Box 1.0.0 -> 2.0.0";
  const nested = (item, box = "(box) => box") =>
    build(`
      interface ItemV1 extends Version<"Item", "1.0.0"> { n: number }
      interface ItemV2 extends Version<"Item", "2.0.0"> { n: number }
      interface BoxV1 extends Version<"Box", "1.0.0"> { items: ItemV1[] }
      interface BoxV2 extends Version<"Box", "2.0.0"> { items: ItemV2[] }
      export const migrator = createMigrator<BoxV1 | BoxV2 | ItemV1 | ItemV2>({
        Box: { "1.0.0 -> 2.0.0": ${box} },
        Item: { "1.0.0 -> 2.0.0": ${item} },
      });`).migrator;
  const found = (migrator) => summary(checkMigrations(migrator, { seed: 1 }));
  const items = [{ n: 0 }];

  test.each([["step_failed", "(item) => { if (!item.n) throw 0; return item; }", []]])(
    "is blamed once for %s, and is found through its parent too",
    (code, step, path) => {
      const { Box, Item } = nested(step);
      expect(found({ Box, Item })).toEqual([[code, ITEM, path, { n: 0 }]]);
      expect(found({ Item, Box })).toEqual([[code, ITEM, path, { n: 0 }]]);
      expect(found({ Box })).toEqual([[code, BOX, ["items", 0, ...path], { items }]]);
    },
  );

  test("with invalid output is listed before its parent", () => {
    expect(found(nested("({ n }) => ({ n: 1 / n })"))).toEqual([
      ["invalid_output", ITEM, ["n"], { n: 0 }],
      ["invalid_output", BOX, ["items", 0, "n"], { items }],
    ]);
  });

  test("that fails only on what its parent makes is named in the parent's failure", () => {
    const migrator = nested(
      "(item) => { if (item.n === 123456.789) throw 0; return item; }",
      "(box) => ({ items: box.items.map((item) => ({ n: item.n + 123456.789 }) as ItemV1) })",
    );
    expect(checkMigrations(migrator, { seed: 1 }).failures.map(({ message }) => message)).toEqual([
      `${BOX}: ${ITEM}: the step threw at $.items[0]; see the cause.
Cause: 0
Input: {"items":[{"n":0}]}`,
    ]);
  });
});

describe("shortcuts and downgrades", () => {
  const routes = (steps) => `
    interface DocV1 extends Version<"Doc", "1.0.0"> { name: string }
    interface DocV2 extends Version<"Doc", "2.0.0"> { names: string[] }
    interface DocV3 extends Version<"Doc", "3.0.0"> { words: string[] }
    export const migrator = createMigrator<DocV1 | DocV2 | DocV3>({ Doc: {
      "1.0.0 -> 2.0.0": ({ name }) => ({ names: name.split(" ") }),
      "2.0.0 -> 3.0.0": ({ names }) => ({ words: names }),
      ${steps}
    } });`;
  const BOTH = { shortcuts: true, roundTrips: true };

  test("sound ones pass", () => {
    const source = routes(`
      "1.0.0 -> 3.0.0": ({ name }) => ({ words: name.split(" ") }),
      "3.0.0 -> 1.0.0": ({ words }) => ({ name: words.join(" ") }),`);
    expect(check(source, BOTH).failures).toEqual([]);
  });

  test("a shortcut that disagrees with its chain is found on request", () => {
    const source = routes('"1.0.0 -> 3.0.0": ({ name }) => ({ words: [name] })');
    expect(check(source, { roundTrips: true }).failures).toEqual([]);
    expect(check(source, { shortcuts: true }).failures).toMatchObject([
      {
        code: "shortcut_mismatch",
        path: ["words", 0],
        message:
          "Doc 1.0.0 -> 3.0.0: differs from 1.0.0 -> 2.0.0 -> 3.0.0 at $.words[0]: " +
          'expected "", got " ".\nInput: {"name":" "}',
      },
    ]);
  });

  test("so is one that leads down", () => {
    const source = routes(`
      "3.0.0 -> 2.0.0": ({ words }) => ({ names: words }),
      "2.0.0 -> 1.0.0": ({ names }) => ({ name: names.join(" ") }),
      "3.0.0 -> 1.0.0": ({ words }) => ({ name: words.join("") }),`);
    expect(summary(check(source, { shortcuts: true }))).toEqual([
      ["shortcut_mismatch", "Doc 3.0.0 -> 1.0.0", ["name"], { words: ["", ""] }],
    ]);
  });

  test("a downgrade that does not undo its upgrade is found on request", () => {
    const source = routes('"2.0.0 -> 1.0.0": ({ names }) => ({ name: names[0] ?? "" })');
    expect(check(source, { shortcuts: true }).failures).toEqual([]);
    expect(check(source, { roundTrips: true }).failures).toMatchObject([
      {
        code: "round_trip_mismatch",
        path: ["name"],
        message:
          "Doc 2.0.0 -> 1.0.0: the trip 1.0.0 -> 2.0.0 -> 1.0.0 changed the data at $.name: " +
          'expected " ", got "".\nInput: {"name":" "}',
      },
    ]);
  });

  test("they are checked as steps in any case, and a fault is not also a mismatch", () => {
    const source = routes('"3.0.0 -> 1.0.0": ({ words }) => ({ name: words[99] })');
    for (const options of [{}, BOTH]) {
      expect(check(source, options).failures).toMatchObject([
        { code: "invalid_output", from: "3.0.0", to: "1.0.0" },
      ]);
    }
  });
});

test("an async migrator gives a promise, and its steps get the context", async () => {
  const step = `async (doc, limit) => {
    await 0;
    if (doc.x > limit) throw 0;
    if (doc.x < 0) doc.x = 0;
    return doc;
  }`;
  const source = change("number", "number", step).replace(
    "createMigrator<DocV1 | DocV2>",
    "createAsyncMigrator<DocV1 | DocV2, number>",
  );
  const pending = check(source, { context: 20 });
  expect(pending).toBeInstanceOf(Promise);
  expect(summary(await pending).sort()).toEqual([["step_failed", DOC, [], { x: 21 }]]);
});

test("the seed of a result repeats its run", () => {
  const extra = "export const seen: unknown[] = [];";
  const step = "(doc) => (seen.push(doc.x), doc)";
  const { migrator, seen } = build(change("string[]", "string[]", step, { extra }));
  const { seed } = checkMigrations(migrator);
  const first = seen.splice(0);
  checkMigrations(migrator, { seed });
  expect(seen.splice(0)).toEqual(first);
  checkMigrations(migrator, { seed: seed + 1 });
  expect(seen).not.toEqual(first);
});

test("misuse throws", () => {
  const { migrator } = build(change("1", "1", "(doc) => doc"));
  for (const wrong of [undefined, {}, migrator.Doc]) {
    expect(() => checkMigrations(wrong)).toThrow(
      "checkMigrations takes a migrator, or some of its models: { User: migrator.User }.",
    );
  }
  expect(() => checkMigrations(migrator, { seed: NaN })).toThrow("seed must be an integer.");
  expect(() => checkMigrations(migrator, { runs: -1 })).toThrow(
    "runs must be an integer, 0 or more.",
  );
});
