import type { EventV1, NodeV1 } from "./models.js";

export type Contender = Record<"order" | "user" | "tree" | "log", (data: unknown) => unknown>;

const times = <Item>(length: number, make: (i: number) => Item): Item[] =>
  Array.from({ length }, (_, i) => make(i));

function order(size: number) {
  const item = (i: number) => ({ sku: `SKU-${i}`, name: `Item ${i}`, price: i + 0.99, qty: i % 5 });
  return { v: 1, id: "A-1", items: times(100 * size, item) };
}

function current(size: number) {
  const { items, ...rest } = order(size);
  const added = { currency: "USD", taxed: true };
  return {
    ...rest,
    v: 4,
    items: items.map(({ qty, ...item }) => ({ ...item, ...added, quantity: qty })),
  };
}

function tree(size: number) {
  const nodes = times(10_000 * size, (id): NodeV1 => ({ id, name: `Node ${id}`, children: [] }));
  nodes.slice(1).forEach((node, i) => nodes[Math.floor(i / 4)].children.push(node));
  return { v: 1, root: nodes[0] };
}

function event(ts: number): EventV1 {
  // Scrambled, so that no branch predictor learns the sequence of members from a short cycle.
  const dice = Math.imul(ts ^ (ts >>> 3), 0x9e3779b1) >>> 16;
  const sometimes = <Value>(bit: number, value: Value) => (dice & bit ? value : undefined);
  const events: EventV1[] = [
    { ts, type: "click", x: ts % 800, y: ts % 600, target: sometimes(1, "#buy") },
    { ts, type: "key", key: "Enter", repeat: sometimes(1, true) },
    { ts, type: "scroll", top: ts },
    { ts, type: "view", url: `/p/${ts}`, referrer: sometimes(1, "/"), title: sometimes(2, "Shop") },
    { ts, type: "error", message: "Failed", line: sometimes(1, ts % 90) },
  ];
  return events[dice % 5];
}

/** Each contender gets `JSON.parse` of this data. `size` multiplies it. */
export const workloads = {
  a: { model: "order", make: order },
  b: { model: "user", make: () => ({ v: 1, id: 7, name: "Ada", email: "ada@example.com" }) },
  c: { model: "tree", make: tree },
  d: { model: "log", make: (size: number) => ({ v: 1, events: times(1000 * size, event) }) },
  e: { model: "order", make: current },
};
