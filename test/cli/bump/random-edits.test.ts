/**
 * After random edits, each with a bump and its blanks filled, data of every release must load as
 * the edits say. Search longer with `SEED=2 RUNS=100 npx vitest run random-edits`.
 */
import fc from "fast-check";
import { expect, test } from "vitest";
import { errorsOf, released } from "./support";

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 5);
const ROUNDS = 3;

const SCALARS = [
  { text: "string", value: "s" },
  { text: "number", value: 7 },
  { text: "boolean", value: true },
  { text: "string[]", value: ["a"] },
  { text: '"x" | "y"', value: "y" },
];

const CONTAINERS = [
  { text: (type) => type, wrap: (value) => value },
  { text: (type) => type, wrap: (value) => value, optional: true },
  { text: (type) => `${type} | null`, wrap: (value) => value },
  { text: (type) => `${type}[]`, wrap: (value) => [value, structuredClone(value)] },
  { text: (type) => `Record<string, ${type}>`, wrap: (value) => ({ key: value }) },
];

function createWorld(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 1000 });
  const pick = (items) => items[numbers.pop() % items.length];
  let count = 0;
  const key = () => `k${count++}`;
  const [objects, declarations, models] = [[], [], []];

  /** Every object has a field that no edit touches, by which data and source are searched for it. */
  function object(depth) {
    const fields = [0, 1].map(() => ({
      key: key(),
      optional: pick([false, true]),
      ...pick(SCALARS),
    }));
    const anchor = key();
    objects.push({ anchor, fields });
    const children = Array.from({ length: depth > 0 ? pick([1, 2]) : 0 }, () => {
      const [{ text, wrap, optional }, child] = [
        pick(CONTAINERS),
        pick([model, helper, object])(depth - 1),
      ];
      return { key: key(), optional, text: text(child.text), sample: () => wrap(child.sample()) };
    });
    const lines = [...fields, ...children].map(
      (each) => `${each.key}${each.optional ? "?" : ""}: ${each.text};`,
    );
    return {
      text: `{\n${[`${anchor}: 0 | 1;`, ...lines].join("\n").replace(/^/gm, "  ")}\n}`,
      sample: () => ({
        [anchor]: 0,
        ...Object.fromEntries(
          fields
            .filter((each) => !each.optional || pick([true, false]))
            .map((each) => [each.key, each.value]),
        ),
        ...Object.fromEntries(children.map((each) => [each.key, each.sample()])),
      }),
    };
  }

  function helper(depth) {
    const [{ text, sample }, name] = [object(depth), `Part${count++}`];
    declarations.push(pick([`interface ${name} ${text}`, `type ${name} = ${text};`]));
    return { text: name, sample };
  }

  function model(depth, id = `M${count++}`) {
    const [{ text, sample }, name] = [object(depth), id + pick(["", "V1"])];
    const brand = `Version<"${id}", "1.0.0">`;
    declarations.push(
      pick([
        `export interface ${name} extends ${brand} ${text}`,
        `export type ${name} = ${text} & ${brand};`,
      ]),
    );
    models.push(name);
    return { text: name, sample };
  }

  const root = model(2, "Root");
  const migrator = `export const migrator = createMigrator<${models.join(" | ")}>({});\n`;
  const types = `${declarations.join("\n\n")}\n`;
  const files = pick([
    {
      "index.ts": `import { createMigrator, type Version } from "instar";\n\n${types}\n${migrator}`,
    },
    {
      "types.ts": `import type { Version } from "instar";\n\n${types}`,
      "index.ts": `import { createMigrator } from "instar";\nimport type { ${models.join(", ")} } from "./types";\n\n${migrator}`,
    },
  ]);
  return { pick, key, objects, files, sample: root.sample };
}

/** Each changes a list of fields, and says how data follows. `fill` is the value for its blanks. */
const EDITS = [
  function add(fields, _, { pick, key }) {
    const field = { key: key(), optional: pick([false, true]), ...pick(SCALARS) };
    fields.push(field);
    return {
      fill: field.value,
      apply: (data) => field.optional || (data[field.key] = field.value),
    };
  },
  function remove(fields, field) {
    fields.splice(fields.indexOf(field), 1);
    return { apply: (data) => delete data[field.key] };
  },
  function rename(_, field, { key }) {
    const [from, to] = [field.key, (field.key = key())];
    const apply = (data) => from in data && (data[to] = data[from]) && delete data[from];
    return { rename: [`${from}:${to}`], apply };
  },
  function retype(_, field) {
    const value = field.text.startsWith("number") ? "now text" : 99;
    Object.assign(field, { text: typeof value, value });
    return { fill: value, apply: (data) => field.key in data && (data[field.key] = value) };
  },
  function toggleOptional(_, field) {
    field.optional = !field.optional;
    return {
      fill: field.value,
      apply: (data) => field.optional || (data[field.key] ??= field.value),
    };
  },
  function widen(_, field) {
    field.text += field.text.includes("null") ? " | Date" : " | null";
    return { apply() {} };
  },
];

function visit(value, anchor, apply) {
  if (typeof value !== "object" || value === null) return;
  Object.values(value).forEach((child) => visit(child, anchor, apply));
  if (anchor in value) apply(value);
}

test.each(Array.from({ length: RUNS }, (_, run) => SEED * 1000 + run))(
  "seed %i",
  (seed) => {
    const world = createWorld(seed);
    const project = released(world.files);
    const file = Object.keys(world.files)[0];
    const stored = [];
    let from = "1.0.0";

    for (let round = 0; round < ROUNDS; round++) {
      for (const data of [world.sample(), world.sample()])
        stored.push({ from, data, expected: structuredClone(data) });
      const { anchor, fields } = world.pick(world.objects);
      const before = project.read(file);
      const indent = new RegExp(`^( *)${anchor}:(?![^]*\\n *${anchor}:)`, "m").exec(before)[1];
      const block = () =>
        [
          `${anchor}: 0 | 1;`,
          ...fields.map((each) => `${each.key}${each.optional ? "?" : ""}: ${each.text};`),
        ].join(`\n${indent}`);
      const old = block();
      const { rename, fill, apply } = world.pick(EDITS)(fields, world.pick(fields), world);
      for (const { expected } of stored) visit(expected, anchor, apply);

      const report = project.edit(old, block(), file).bump({ rename });
      expect([report.manual, errorsOf(report)], report.diff).toEqual([undefined, []]);
      const { migrator } = project.fill(() => JSON.stringify(fill)).release();
      from = migrator.Root.latest;
      for (const { from, data, expected } of stored) {
        expect(migrator.Root.migrate(data, { from }), report.diff).toStrictEqual(expected);
      }
    }
  },
  120_000,
);
