/** Random types with stored forms, each with a way to make data. `random(n)` gives 0 … n - 1. */

const MODELS = `
  interface DotV1 extends Version<"Dot", "1.0.0"> { kind: "dot"; x: number; /** @alias made_at */ at?: Date }
  interface DotV2 extends Version<"Dot", "2.0.0"> { kind: "dot"; v: 2; x: number; at?: Date; /** @default 1 */ r: number }
  interface TreeV1 extends Version<"Tree", "1.0.0"> { kind: "tree"; meta: { version: 1 }; kids: TreeV2[] }
  interface TreeV2 extends Version<"Tree", "2.0.0"> { kind: "tree"; meta: { version: 2 }; /** @dropInvalid */ kids: TreeV2[] }
  interface PenV1 extends Version<"Pen", "1.0.0"> { /** @fallback "pen" */ kind: "pen"; v: 1; ink: string }`;

const DATES = ["2020-01-02T03:04:05.678Z", "2020-01-02 03:04:05.678901+02", new Date(5)];

export function createProgram(random) {
  const pick = (list) => list[random(list.length)];
  const some = (make) => Array.from({ length: random(4) }, make);
  const date = () => pick(DATES);
  const dot = () =>
    pick([
      () => ({ kind: "dot", x: random(3), [pick(["at", "made_at"])]: date() }),
      () => ({ x: random(3), v: 2, kind: "dot" }),
      () => ({ kind: "dot", v: 2, x: random(3), at: date(), r: 3 }),
    ])();
  const pen = () => ({ kind: "pen", v: 1, ink: "red" });
  const tree = (depth = 0) => ({
    kind: "tree",
    meta: { version: 1 + random(2) },
    kids: depth > 1 ? [] : some(() => tree(depth + 1)),
  });
  const leaves = [
    { text: "number", json: "7", make: () => random(9) },
    { text: "(string & tags.MinLength<2>)", json: '"ab"', make: () => "text" },
    { text: '("a" | "b")', json: '"b"', make: () => pick(["a", "b"]) },
    { text: "Date", json: '"2001-01-01T00:00:00Z"', make: date },
    { text: "(Date | null)", json: "null", make: () => pick([null, date()]) },
    { text: "DotV2", json: '{"kind":"dot","v":2,"x":0}', make: dot },
    { text: "TreeV2", make: () => tree() },
    { text: "(DotV2 | TreeV2 | PenV1 | string)", make: () => pick([dot, tree, pen, () => "s"])() },
    { text: "(DotV1 | DotV2)", make: dot },
    { text: "({ id: 1; at: Date } | { id: 1 })", rival: true, make: () => ({ id: 1, at: date() }) },
  ];

  function type(depth) {
    if (depth > 2 || random(3) === 0) return pick(leaves.slice(0, random(8) ? -1 : undefined));
    const inner = type(depth + 1);
    const { text, make } = inner;
    return pick([
      () => ({ text: `${text}[]`, json: "[]", drops: true, make: () => some(make) }),
      () => ({
        text: `(${text}[] & tags.MaxItems<2>)`,
        drops: true,
        make: () => some(make).slice(1),
      }),
      () => ({
        text: `Record<string, ${text}>`,
        json: "{}",
        drops: true,
        make: () => Object.fromEntries(some((_, i) => [pick([`k${i}`, "__proto__"]), make()])),
      }),
      () => ({ text: `[${text}, Date?]`, make: () => [make(), date()].slice(0, 1 + random(2)) }),
      () => ({ text: `Map<string, ${text}>`, json: "[]", make: () => new Map([["k", make()]]) }),
      () => object(depth + 1),
      () => {
        const members = [object(depth + 1, 0), object(depth + 1, 1)];
        const text = `(${members.map((each) => each.text).join(" | ")})`;
        return { text, make: () => pick(members).make() };
      },
    ])();
  }

  function object(depth, tag) {
    const fields = ["a", "toString", "c", "d"].slice(0, 1 + random(4)).map((key) => {
      const inner = type(depth);
      const optional = random(4) === 0;
      const alias = random(4) === 0 && `old_${key}`;
      const repair = inner.json && pick(["default", "fallback", "", ""]);
      const comments = [
        alias && `@alias ${alias}`,
        repair && `@${repair} ${inner.json}`,
        inner.drops && random(2) && "@dropInvalid",
      ].filter(Boolean);
      const text = `\n/** ${comments.join("\n")} */ ${key}${optional ? "?" : ""}: ${inner.text};`;
      const entries = () =>
        (optional || repair) && random(3) === 0 ? [] : [[pick([alias || key, key]), inner.make()]];
      return { text, entries };
    });
    const constant = tag === undefined ? [] : [["tag", tag]];
    return {
      text: `{ ${constant.map(() => `tag: ${tag};`)} ${fields.map(({ text }) => text).join("")} }`,
      make() {
        const entries = [...constant, ...fields.flatMap((field) => field.entries())];
        if (random(12) === 0) entries.push([pick(["stray", "__proto__", "7"]), { a: 1 }]);
        const made = Object.fromEntries(random(3) === 0 ? entries.reverse() : entries);
        return random(20) === 0 ? Object.setPrototypeOf(made, class Row {}.prototype) : made;
      },
    };
  }

  const root = object(0);
  const source = `${MODELS}
    type Root = ${root.text} & Version<"Root", "1.0.0">;
    type Models = Root | DotV1 | DotV2 | TreeV1 | TreeV2 | PenV1;
    export const create = (options: {}) => createMigrator<Models>({
      Dot: { "1.0.0 -> 2.0.0": (dot) => ({ ...dot, v: 2, r: dot.x }) },
      Tree: { "1.0.0 -> 2.0.0": (tree) => ({ ...tree, meta: { version: 2 } }) },
    }, options);`;
  return { source, make: root.make };
}

const WRONG = [undefined, null, "x", 9, [], {}, "2023-02-31T00:00:00Z", { kind: "dot", v: 3 }];

/** Changes or removes one value. */
export function damage(data, random) {
  const holders = new Set([data]);
  for (const holder of holders) {
    for (const child of Object.values(holder)) {
      if (child && typeof child === "object" && !(child instanceof Date)) holders.add(child);
    }
  }
  const holder = [...holders][random(holders.size)];
  const keys = Object.keys(holder);
  const key = keys[random(keys.length || 1)];
  if (key === undefined) return data;
  if (random(5) === 0 && !Array.isArray(holder)) delete holder[key];
  else Object.defineProperty(holder, key, { value: structuredClone(WRONG[random(WRONG.length)]) });
  return data;
}
