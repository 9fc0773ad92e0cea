import { createMigrator, type Fields, type Version } from "instar";
import type { Contender } from "./data.js";
import { drawing } from "./drawing.js";
import * as money from "./money.js";

interface Line {
  sku: string;
  name: string;
  price: number;
  qty: number;
}
interface Aliased {
  sku: string;
  /** @alias item_name */
  name: string;
  price: number;
  qty: number;
}
interface Repaired {
  sku: string;
  /** @fallback "" */
  name: string;
  price: number;
  /** @default 1 */
  qty: number;
}
interface Dated extends Line {
  added: Date;
}

type ItemV1<Base> = Base & Version<"Item", "1.0.0">;
type ItemV2<Base> = Base & { currency: string } & Version<"Item", "2.0.0">;
type ItemV3<Base> = Fields<ItemV2<Base>> & { taxed: boolean } & Version<"Item", "3.0.0">;
type Order<V extends number, Item> = { v: V; id: string; items: Item[] };
type Models<Base> =
  | ItemV1<Base>
  | ItemV2<Base>
  | ItemV3<Base>
  | (Order<1, ItemV1<Base>> & Version<"Order", "1.0.0">)
  | (Order<2, ItemV2<Base>> & Version<"Order", "2.0.0">)
  | (Order<3, ItemV3<Base>> & Version<"Order", "3.0.0">);

function isTaxed(price: number): boolean {
  return Math.round(price * 100) > 1000;
}

const plain = createMigrator<Models<Line>>({
  Item: {
    "1.0.0 -> 2.0.0": (item) => ({ ...item, currency: "USD" }),
    "2.0.0 -> 3.0.0": (item) => ({ ...item, taxed: item.price > 10 }),
  },
  Order: {
    "1.0.0 -> 2.0.0": (order) => ({ ...order, v: 2 }),
    "2.0.0 -> 3.0.0": (order) => ({ ...order, v: 3 }),
  },
});

const helpers = createMigrator<Models<Line>>({
  Item: {
    "1.0.0 -> 2.0.0": (item) => ({ ...item, currency: "USD" }),
    "2.0.0 -> 3.0.0": (item) => ({ ...item, taxed: isTaxed(item.price) }),
  },
  Order: {
    "1.0.0 -> 2.0.0": (order) => ({ ...order, v: 2 }),
    "2.0.0 -> 3.0.0": (order) => ({
      ...order,
      v: 3,
      items: order.items.filter((item) => item.qty > 0),
    }),
  },
});

const imported = createMigrator<Models<Line>>({
  Item: {
    "1.0.0 -> 2.0.0": (item) => ({ ...item, currency: "USD" }),
    "2.0.0 -> 3.0.0": (item) => ({ ...item, taxed: money.isTaxed(item.price) }),
  },
  Order: {
    "1.0.0 -> 2.0.0": (order) => ({ ...order, v: 2 }),
    "2.0.0 -> 3.0.0": (order) => ({
      ...order,
      v: 3,
      items: order.items.filter((item) => item.qty > 0),
    }),
  },
});

const alias = createMigrator<Models<Aliased>>({
  Item: {
    "1.0.0 -> 2.0.0": (item) => ({ ...item, currency: "USD" }),
    "2.0.0 -> 3.0.0": (item) => ({ ...item, taxed: item.price > 10 }),
  },
  Order: {
    "1.0.0 -> 2.0.0": (order) => ({ ...order, v: 2 }),
    "2.0.0 -> 3.0.0": (order) => ({ ...order, v: 3 }),
  },
});

const date = createMigrator<Models<Dated>>({
  Item: {
    "1.0.0 -> 2.0.0": (item) => ({ ...item, currency: "USD" }),
    "2.0.0 -> 3.0.0": (item) => ({ ...item, taxed: item.price > 10 }),
  },
  Order: {
    "1.0.0 -> 2.0.0": (order) => ({ ...order, v: 2 }),
    "2.0.0 -> 3.0.0": (order) => ({ ...order, v: 3 }),
  },
});

const strip = createMigrator<Models<Line>>(
  {
    Item: {
      "1.0.0 -> 2.0.0": (item) => ({ ...item, currency: "USD" }),
      "2.0.0 -> 3.0.0": (item) => ({ ...item, taxed: item.price > 10 }),
    },
    Order: {
      "1.0.0 -> 2.0.0": (order) => ({ ...order, v: 2 }),
      "2.0.0 -> 3.0.0": (order) => ({ ...order, v: 3 }),
    },
  },
  { unknownKeys: "strip" },
);

const repairs = createMigrator<Models<Repaired>>(
  {
    Item: {
      "1.0.0 -> 2.0.0": (item) => ({ ...item, currency: "USD" }),
      "2.0.0 -> 3.0.0": (item) => ({ ...item, taxed: item.price > 10 }),
    },
    Order: {
      "1.0.0 -> 2.0.0": (order) => ({ ...order, v: 2 }),
      "2.0.0 -> 3.0.0": (order) => ({ ...order, v: 3 }),
    },
  },
  { repair: { Item: (data) => data } },
);

export default {
  order: plain.Order.migrate,
  loose: plain.Order.migrate,
  helpers: helpers.Order.migrate,
  imported: imported.Order.migrate,
  alias: alias.Order.migrate,
  date: date.Order.migrate,
  strip: strip.Order.migrate,
  repairs: repairs.Order.migrate,
  drawing: drawing.Drawing.migrate,
} satisfies Contender;
