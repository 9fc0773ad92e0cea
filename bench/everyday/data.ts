/** An order of 40 items, as applications really store it. */

const times = <Item>(length: number, make: (i: number) => Item): Item[] =>
  Array.from({ length }, (_, i) => make(i));

const item = (i: number) => ({ sku: `SKU-${i}`, name: `Item ${i}`, price: i + 0.99, qty: i % 5 });
const order = (make: (i: number) => object) => ({ v: 1, id: "A-1", items: times(40, make) });

/** PostgreSQL sorts the keys of JSONB by length, and then by their bytes. */
function inJsonbOrder(value: object): object {
  const entries = Object.entries(value);
  entries.sort(([a], [b]) => a.length - b.length || (a < b ? -1 : 1));
  return Object.fromEntries(entries);
}

function shape(i: number): object {
  const common = { id: `shape-${i}`, x: i, y: i * 2, color: "#336699" };
  const shapes = [
    { type: "box", ...common, w: 10, h: 20 },
    { type: "text", ...common, text: ` Label ${i} `, editing: false },
    { type: "line", ...common, points: [0, 0, i, i] },
  ];
  return shapes[(i * i + (i >> 2)) % 3];
}

export const workloads = {
  "Declared keys, in order": { model: "order", make: () => order(item) },
  "Keys in JSONB's order": {
    model: "order",
    make: () => inJsonbOrder(order((i) => inJsonbOrder(item(i)))),
  },
  "An undeclared key in each item": {
    model: "loose",
    make: () => order((i) => ({ ...item(i), note: "gift" })),
  },
  "A helper and a `filter` callback": { model: "helpers", make: () => order(item) },
  "An imported helper": { model: "imported", make: () => order(item) },
  "An alias": {
    model: "alias",
    make: () => order((i) => ({ sku: `SKU-${i}`, item_name: "Item", price: i + 0.99, qty: 1 })),
  },
  "A `Date` stored as text in each item": {
    model: "date",
    make: () => order((i) => ({ ...item(i), added: new Date(1.7e12 + i * 9e7).toISOString() })),
  },
  '`unknownKeys: "strip"`': { model: "strip", make: () => order((i) => ({ ...item(i), old: 1 })) },
  "Repairs that valid data does not need": { model: "repairs", make: () => order(item) },
  "12 versions with a union, helpers and `strip`": {
    model: "drawing",
    make: () => ({ v: 1, shapes: times(40, shape) }),
  },
};

type Model = (typeof workloads)[keyof typeof workloads]["model"];
export type Contender = Record<Model, (data: unknown) => unknown>;
