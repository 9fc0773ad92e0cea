// Fused code must evaluate each expression once, on decoded data, and keep one object one.
import { describe, expect, test } from "vitest";
import { frozen } from "../../support/data";
import { compare } from "../../support/fused";

/** `$` is the item at the version of its box. `step` is the second step, after the items have migrated. */
function boxes({ fields, result, first = "(v) => v", step, extra = "", options = "" }) {
  return `${extra}
    interface ItemV1 extends Version<"Item", "1.0.0"> { n: number }
    interface ItemV2 extends Version<"Item", "2.0.0"> { n: number; ratio: number; notes: { n: number }[] }
    interface BoxV1 extends Version<"Box", "1.0.0"> { ${fields.replaceAll("$", "ItemV1")} }
    interface BoxV2 extends Version<"Box", "2.0.0"> { ${fields.replaceAll("$", "ItemV2")} }
    interface BoxV3 extends Version<"Box", "3.0.0"> { ${result.replaceAll("$", "ItemV2")} }
    export const migrator = createMigrator<ItemV1 | ItemV2 | BoxV1 | BoxV2 | BoxV3>({
      Item: { "1.0.0 -> 2.0.0": (item) => ({ ...item, ratio: 1 / item.n, notes: [{ n: item.n }] }) },
      Box: { "1.0.0 -> 2.0.0": ${first}, "2.0.0 -> 3.0.0": ${step} },
    }, ${options});`;
}

const [EARLY, LATE] = ["2019-01-01T00:00:00.000Z", "2021-01-01T00:00:00.000Z"];
const STRIP = '{ unknownKeys: "strip" }';
const VISITS = { visits: [{ at: EARLY }, { at: LATE }] };
const NEWEST = "const newest = (box: BoxV2) => box.visits[box.visits.length - 1]!;";

/** Each has a record that fused code must take, unless it says `isFused: false`. */
const CASES = {
  "a callback is given a date, not its text": {
    fields: "days: Date[]",
    result: "days: Date[]",
    step: '(v) => ({ days: v.days.filter((day) => day >= new Date("2020-01-01")) })',
    records: [{ days: [EARLY, LATE] }],
  },
  "a callback is given no invalid item": {
    fields: "sizes: number[]",
    result: "sizes: number[]",
    extra:
      "function bits(n: number) { let count = 0; while (n >= 1) { n /= 2; count++; } return count; }",
    first: "(v) => ({ sizes: v.sizes.map((n) => bits(n)) })",
    step: "(v) => v",
    records: [{ sizes: [8] }, { sizes: [Infinity] }],
  },
  "the argument of a helper that cannot be inlined": {
    fields: "names: string[]",
    result: "first: { text: string }; rest: string[]",
    extra: `function word(given?: string) {
      if (!given) return { text: "" };
      const text = given.trim();
      return { text };
    }`,
    step: "({ names }) => { const rest = [...names]; return { first: word(rest.shift()), rest }; }",
    records: [{ names: ["a", "b", "c"] }],
  },
  "the subject of a switch": {
    fields: "parts: string[]",
    result: "cm: number",
    step: `(v) => {
      const parts = [...v.parts];
      switch (parts.shift()) {
        case "cm": throw new Error("unexpected");
        case "m": return { cm: Number(parts[0]) * 100 };
        default: throw new Error("unknown");
      }
    }`,
    records: [{ parts: ["m", "3"] }, { parts: ["cm", "m"] }],
  },
  "the subject of a switch with no case": {
    fields: "n: number",
    result: "n: number",
    step: '(v) => { switch ("x".repeat(v.n)) { default: return v; } }',
    records: [{ n: 1 }, { n: -1 }],
  },
  "an object of the input, read whole and by field": {
    fields: "visits: { at: Date }[]",
    result: "visits: { at: Date }[]; last: number",
    extra: NEWEST,
    step: "(v) => ({ ...v, last: v.visits.indexOf(newest(v)) })",
    records: [VISITS],
  },
  "the same, where undeclared keys are stripped": {
    fields: "visits: { at: string }[]",
    result: "visits: { at: string }[]; last: number",
    extra: NEWEST,
    step: "(v) => ({ ...v, last: v.visits.indexOf(newest(v)) })",
    options: STRIP,
    records: [VISITS],
  },
  "a date that is kept in two places": {
    fields: "visit: { at: Date }",
    result: "visit: { at: Date }; at: Date",
    step: "(v) => ({ ...v, at: v.visit.at })",
    records: [{ visit: { at: EARLY } }],
  },
  "items that a filter keeps": {
    fields: "visits: { at: string }[]",
    result: "visits: { at: string }[]; kept: { at: string }[]",
    step: '(v) => ({ ...v, kept: v.visits.filter((visit) => visit.at > "2020") })',
    records: [VISITS],
  },
  "items that two filters keep, once decoded": {
    fields: "visits: { at: Date }[]",
    result: "all: { at: Date }[]; kept: { at: Date }[]",
    step: "(v) => ({ all: v.visits.filter(() => true), kept: v.visits.filter(({ at }) => +at > 0) })",
    records: [VISITS],
  },
  "a new object that is compared with itself": {
    fields: "size?: { w: number }",
    result: "size: { w: number }; usual: { w: number }; isUsual: boolean",
    step: "(v) => { const usual = { w: 1 }; const size = v.size ?? usual; return { size, usual, isUsual: size === usual }; }",
    records: [{}, { size: { w: 1 } }],
  },
  "a new object that is changed under another name": {
    fields: 'level: "low" | "high"',
    result: "low: number; high: number; count: number",
    step: `({ level }) => {
      const counts = { low: 0, high: 0 };
      const same = level ? counts : { low: 0, high: 0 };
      const count = ++same[level];
      return { ...counts, count };
    }`,
    records: [{ level: "low" }],
    isFused: false,
  },
  "migrated children in two places": {
    fields: "items: $[]",
    result: "items: $[]; original: $[]",
    step: "(v) => ({ ...v, original: v.items })",
    records: [{ items: [{ n: 1 }] }],
  },
  "a part of a migrated child, beside the child": {
    fields: "item: $",
    result: "item: $; notes: { n: number }[]; index: number",
    step: "(v) => ({ ...v, notes: v.item.notes, index: v.item.notes.indexOf(v.item.notes[0]!) })",
    records: [{ item: { n: 1 } }],
  },
  "a child that is read, and then migrated, where keys are stripped": {
    fields: "item: $; n: number",
    result: "item: $; n: number",
    first: "(v) => ({ ...v, n: v.item.n })",
    step: "(v) => v",
    options: STRIP,
    records: [{ item: { n: 1, stray: 1 }, n: 0 }],
  },
  "an invalid child that would pass as another member of a union": {
    fields: "gift: $",
    result: "gift: $ | { n: number; note?: string }",
    step: "(v) => v",
    records: [{ gift: { n: 1 } }, { gift: { n: 0 } }],
  },
  "an undeclared key in an item that a filter leaves out": {
    fields: "rows: { on: boolean }[]",
    result: "rows: { on: boolean; tag: string }[]",
    step: '(v) => ({ rows: v.rows.filter((row) => row.on).map((row) => ({ ...row, tag: "new" })) })',
    records: [{ rows: [{ on: true }] }, { rows: [{ on: false, tag: "mine" }, { on: true }] }],
  },
  "an undeclared key in an item of an inner list that a filter leaves out": {
    fields: "rows: { cells: { on: boolean }[] }[]",
    result: "rows: { cells: { on: boolean; tag: string }[] }[]",
    step: `(v) => ({ rows: v.rows.map((row) => ({
      cells: row.cells.filter((cell) => cell.on).map((cell) => ({ ...cell, tag: "new" })),
    })) })`,
    records: [
      { rows: [{ cells: [{ on: true }] }] },
      { rows: [{ cells: [{ on: false, tag: "mine" }] }] },
    ],
  },
  "an undeclared key that only a skipped branch writes": {
    fields: "note: { n: number }",
    result: "note: { n: number; title?: string }",
    extra: "const TITLED: boolean = false;",
    step: '(v) => ({ note: TITLED ? { title: "t", ...v.note } : v.note })',
    records: [{ note: { n: 1 } }, { note: { title: "x", n: 1 } }],
  },
  "an undeclared key that only a skipped operand writes": {
    fields: "note: { n: number }",
    result: "note: { n: number }; titled: false | { n: number; title: string }",
    extra: "const TITLED: boolean = false;",
    step: '({ note }) => ({ note, titled: TITLED && { title: "t", ...note } })',
    records: [{ note: { n: 1 } }, { note: { title: "x", n: 1 } }],
  },
  "text in a result is not read as a date": {
    fields: "json: string",
    result: "when: { at: string } | { at: Date; zone: string }",
    step: "(v) => ({ when: JSON.parse(v.json) })",
    options: STRIP,
    records: [{ json: JSON.stringify({ at: EARLY, zone: "UTC" }) }],
  },
  "holes in a new list, where keys are stripped": {
    fields: "n: number",
    result: "list: (number | undefined)[]",
    step: "(v) => ({ list: new Array<number>(v.n) })",
    options: STRIP,
    records: [{ n: 2 }],
  },
  "a new list that a local function adds to": {
    fields: "n: number",
    result: "list: number[]; count: number",
    step: `(v) => {
      const add = (to: number[], n: number) => to.push(n);
      const list: number[] = [];
      const count = add(list, v.n);
      return { list, count };
    }`,
    records: [{ n: 2 }],
    isFused: false,
  },
  "an invalid child that is read, and migrated in the last step": {
    fields: "gift: ItemV1",
    result: "gift: $ | { n: number; note?: string }; n: number",
    step: "(v) => ({ n: v.gift.n, gift: v.gift })",
    records: [{ gift: { n: 1 } }, { gift: { n: 0 } }],
  },
  ...Object.fromEntries(
    ["strip", "reject"].flatMap((policy) => [
      [
        `a key that the result's member does not declare, under ${policy}`,
        {
          fields: 'kind: "card" | "cash"; last4: string',
          result: 'pay: { kind: "card"; last4: string } | { kind: "cash" }',
          step: "(v) => ({ pay: { kind: v.kind, last4: v.last4 } })",
          options: `{ unknownKeys: "${policy}" }`,
          records: [
            { kind: "card", last4: "1234" },
            { kind: "cash", last4: "1234" },
          ],
        },
      ],
      [
        `a value of any type that gains one, under ${policy}`,
        {
          fields: "meta: any",
          result: "meta: { a: number }",
          step: "(v) => v",
          options: `{ unknownKeys: "${policy}" }`,
          records: [{ meta: { a: 1 } }, { meta: { a: 1, b: 2 } }],
        },
      ],
    ]),
  ),
  "a hole in a list": {
    fields: "list: unknown[]",
    result: "list: string[]",
    step: "(v) => ({ list: v.list.map((each) => String(each)) })",
    records: [{ list: [1] }, { list: Array(1) }],
  },
  "a function that is declared in a case": {
    fields: "s: string",
    result: "s: string",
    extra: `function twice(s: string) {
      switch (s) { case "a": function both(x: string) { return x + x; } return both(s); default: return s; }
    }`,
    step: "(v) => ({ s: twice(v.s) })",
    records: [{ s: "a" }],
    isFused: false,
  },
  "a helper with a property": {
    fields: "s: string",
    result: "s: string",
    extra: 'function label(s: string) { return s.trim(); } label.prefix = "#";',
    step: "(v) => ({ s: label.prefix + label(v.s) })",
    records: [{ s: "a" }],
    isFused: false,
  },
  "a helper that declares `this`": {
    fields: "n: number",
    result: "label: string",
    extra: "function label(this: void, n: number) { return `#${n}`; }",
    step: "(v) => ({ label: label(v.n) })",
    records: [{ n: 3 }],
  },
  "a cast that groups an operand": {
    fields: "n: number",
    result: "n: number",
    step: "(v) => ({ n: v.n + 1 as number * 2 })",
    records: [{ n: 3 }],
  },
  "a negative zero in a field of the type 0": {
    fields: "zero: 0",
    result: "zero: 0",
    step: "(v) => ({ ...v })",
    records: [{ zero: -0 }],
  },
};

describe.each([false, true])("strict: %s", (strict) => {
  test.each(Object.entries(CASES))("%s", (_, { records, isFused = true, ...program }) => {
    expect(compare(boxes(program), frozen(records), strict)[0]).toBe(isFused);
  });
});
