import ts from "typescript";
import { describe, expect, test } from "vitest";
import { build } from "../../support/compile";
import { errorOf, frozen } from "../../support/data";
import { FROM_1, TREE, box, doc, migrated, nest, old } from "../../support/models";

test.each([null, undefined, 1, "s", [], () => {}, Symbol("s")])(
  "%s in place of an object",
  (data) => {
    const { Box } = build(box({ before: "x: $" })).migrator;
    for (const options of [FROM_1, { from: "2.0.0" }]) {
      expect(Box.safeMigrate(data, options).error).toMatchObject({
        code: "invalid_input",
        path: [],
      });
    }
  },
);

test("a wrong type deep inside stops everything before a step runs", () => {
  const step = '(box) => { throw new Error("ran"); return box; }';
  const { Box } = build(box({ before: "x: Record<string, $[]>", step })).migrator;
  expect(errorOf(() => Box.migrate({ x: { k: [old("a"), old(1)] } }, FROM_1))).toMatchObject({
    name: "MigrationError",
    code: "invalid_input",
    model: "Box",
    from: "1.0.0",
    to: "2.0.0",
    path: ["x", "k", 1, "name"],
  });
});

test("data that throws when it is read", () => {
  const { Doc } = build(doc("a: string")).migrator;
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const getter = Object.defineProperty({}, "a", { enumerable: true, get: () => JSON.parse("{") });
  for (const data of [proxy, getter]) {
    expect(Doc.is(data, "1.0.0")).toBe(false);
    const { error } = Doc.safeMigrate(data);
    expect([error.code, error.cause instanceof Error]).toEqual(["invalid_input", true]);
  }
});

describe("awkward keys", () => {
  test.each([ts.ScriptTarget.ES2022, ts.ScriptTarget.ES5])(
    "__proto__ is plain data (target %i)",
    (target) => {
      const source = box({ before: "x: Record<string, $>; y: Map<string, Set<$>>" });
      const { Box } = build(source, { compilerOptions: { target } }).migrator;
      const data = JSON.parse('{"__proto__":{"polluted":1},"x":{"__proto__":{"name":"a"}}}');
      const map = (item) => new Map([["k", new Set([item("b")])]]);
      const { y, ...result } = Box.migrate(frozen({ ...data, y: map(old) }), FROM_1);
      expect(JSON.stringify(result)).toBe(
        '{"__proto__":{"polluted":1},"x":{"__proto__":{"name":"a!","currency":"USD"}}}',
      );
      expect(y).toEqual(map(migrated));
      expect(Object.getPrototypeOf(result.x)).toBe(Object.prototype);
    },
  );

  test.each([
    "__proto__",
    "constructor",
    'a"b',
    "a'b`${c}`",
    "a\nb",
    "a\\",
    "\u2028",
    "*/",
    "",
    "0",
    "value",
  ])("the declared key %j", (key) => {
    for (const options of ["", '{ unknownKeys: "strip" }']) {
      const { Box } = build(
        box({ before: `${JSON.stringify(key)}?: $; n: number`, options }),
      ).migrator;
      const migrate = (item) => Box.safeMigrate(frozen({ [key]: item, n: 1 }), FROM_1);
      expect(JSON.stringify(migrate(old("a")).value)).toBe(
        JSON.stringify({ [key]: migrated("a"), n: 1 }),
      );
      expect(migrate(old(1)).error.path).toEqual([key, "name"]);
      expect(Object.keys(Box.migrate({ n: 1 }, FROM_1))).toEqual(["n"]);
    }
  });

  test.each(['a"b\n', "@scope/name", "__proto__", "constructor"])("the model name %j", (name) => {
    const quoted = JSON.stringify(name);
    const { migrator } = build(`
      interface A extends Version<${quoted}, "1.0.0"> { a: number }
      interface B extends Version<${quoted}, "2.0.0"> { b: number }
      export const migrator = createMigrator<A | B>({ [${quoted}]: { "1.0.0 -> 2.0.0": ({ a }) => ({ b: a }) } });`);
    expect(migrator[name].migrate({ a: 1 }, FROM_1)).toEqual({ b: 1 });
  });

  test("globals that the user's file shadows", () => {
    const extra = "const [Array, Map, Number, RegExp, bind, instar_runtime] = [0, 0, 0, 0, 0, 0];";
    const before =
      'x: Record<string, $[]>; n: number; s: string & tags.Pattern<"a">; m: ReadonlyMap<1, $>';
    const { Box } = build(box({ before, extra })).migrator;
    const data = (item) => ({ x: { k: [item("a")] }, n: 1, s: "a", m: new Map([[1, item("b")]]) });
    expect(Box.migrate(data(old), FROM_1)).toEqual(data(migrated));
  });
});

describe("steps that misbehave", () => {
  test("one that throws is named, with the place of its value", () => {
    const { Box } = build(
      box({ before: "x: $[]", after: "moved: $[]", step: "({ x }) => ({ moved: x })" }).replace(
        'item.name + "!"',
        "JSON.parse(item.name)",
      ),
    ).migrator;
    const error = errorOf(() => Box.migrate({ x: [old('"a"'), old("secret")] }, FROM_1));
    expect(error).toMatchObject({
      code: "step_failed",
      model: "Item",
      from: "1.0.0",
      to: "2.0.0",
      path: ["moved", 1],
    });
    expect(error.message).toBe("Item 1.0.0 -> 2.0.0: the step threw at $.moved[1]; see the cause.");
    expect(error.cause).toBeInstanceOf(SyntaxError);
  });

  test.each([
    ["(box) => ({ ...box, n: NaN })", ["n"]],
    ["(box) => ({ ...box, n: '1' as unknown as number })", ["n"]],
    ["(box) => ({ ...box, x: null as unknown as ItemV1[] })", ["x"]],
    ["(box) => ({ ...box, x: [null as unknown as ItemV1] })", ["x", 0]],
    ['(box) => ({ ...box, x: [{ name: "a" } as ItemV2] })', ["x", 0, "currency"]],
    ["() => undefined as unknown as BoxV2", []],
  ])("one that lies: %s", (step, path) => {
    const { Box } = build(box({ before: "x: $[]; n: number", step })).migrator;
    const result = Box.safeMigrate(frozen({ x: [old("a")], n: 1 }), FROM_1);
    expect(result.error).toMatchObject({ code: "invalid_output", path });
  });

  test("one that would collapse a Set", () => {
    const source = box({ before: "x: Set<$>", extra: 'const one = { name: "", currency: "" };' });
    const { Box } = build(source.replace(/=> \(\{ \.\.\.item.*\}\)/, "=> one")).migrator;
    const result = Box.safeMigrate({ x: new Set([old("a"), old("b")]) }, FROM_1);
    expect(result.error).toMatchObject({ code: "invalid_output", path: ["x"] });
  });

  test.each(["createMigrator", "createAsyncMigrator"])(
    "one that nests without end, in %s",
    async (create) => {
      const { migrator } = build(`${TREE}
      export const migrator = ${create}<TreeV1 | TreeV2>({
        Tree: { "1.0.0 -> 2.0.0": (tree) => ({ label: tree.name, children: [tree] }) },
      });`);
      const result = await migrator.Tree.safeMigrate({ name: "a", children: [] }, FROM_1);
      expect(result.error.code).toBe("too_deep");
    },
  );
});

describe.each(["", '{ unknownKeys: "strip" }', "{ hooks: createMetrics() }"])(
  "depth, with the options (%s)",
  (options) => {
    const { Tree } = build(
      `${TREE} export const { Tree } = createMigrator<TreeV1 | TreeV2>({ Tree: steps }, ${options});`.replace(
        "const Tree =",
        "const steps =",
      ),
    );
    const chain = (depth, name = "a") =>
      nest(depth, { name, children: [] }, (child) => ({ name: "a", children: [child] }));

    test("1,500 levels work, and one more is too deep", () => {
      let depth = 0;
      for (let node = Tree.migrate(chain(1500), FROM_1); node?.label; node = node.children[0])
        depth++;
      expect(depth).toBe(1500);
      for (const levels of [1501, 100_000]) {
        const { error } = Tree.safeMigrate(chain(levels), FROM_1);
        expect([error.code, error.path.length]).toEqual(["too_deep", 3000]);
        expect(Tree.is(chain(levels), "1.0.0")).toBe(false);
      }
    });

    test("a fault at the bottom is located", () => {
      const { error } = Tree.safeMigrate(chain(1000, 1), FROM_1);
      expect([error.code, error.path.length, error.path.at(-1)]).toEqual([
        "invalid_input",
        1999,
        "name",
      ]);
    });

    test("a cycle", () => {
      const tree = { name: "a", children: [] };
      tree.children.push(tree, tree);
      expect(Tree.safeMigrate(tree, FROM_1).error.code).toBe("too_deep");
    });
  },
);

test("1,000 levels work with several containers in each", () => {
  const { Box } = build(
    box({
      before: "x: $; in?: Record<string, { all: (BoxV1 | null)[] }>",
      after: "x: $; in?: Record<string, { all: (BoxV2 | null)[] }>",
    }),
  ).migrator;
  let node = Box.migrate(
    nest(1000, { x: old("a") }, (child) => ({ x: old("b"), in: { k: { all: [child] } } })),
    FROM_1,
  );
  while (node.in) node = node.in.k.all[0];
  expect(node).toEqual({ x: migrated("a") });
});

test("a recursive union with no discriminant is read a bounded number of times", () => {
  const extra = "type Chain<T> = { next?: Chain<T>; a: T } | { next?: Chain<T>; b: T[] };";
  const { Box } = build(box({ before: "x: Chain<$>", extra })).migrator;
  let reads = 0;
  const link = (fields) => (next) => ({
    ...fields,
    get next() {
      return (reads++, next);
    },
  });

  const valid = nest(200, { a: old("a") }, link({ b: [] }));
  expect(Box.safeMigrate({ x: valid }, FROM_1).ok).toBe(true);
  const invalid = nest(200, { a: 1 }, link({ a: old("a"), b: [] }));
  expect(Box.safeMigrate({ x: invalid }, FROM_1).error.code).toBe("invalid_input");
  expect(reads).toBeLessThan(200 * 40);
});
