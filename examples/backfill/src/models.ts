import { createMigrator, type Fields, type tags, type Version } from "instar";

interface ItemV1 extends Version<"Item", "1.0.0"> {
  sku: string;
  dollars: number;
}

interface ItemV2 extends Version<"Item", "2.0.0"> {
  sku: string;
  cents: number & tags.Type<"uint32">;
}

interface OrderV1 extends Version<"Order", "1.0.0"> {
  v: 1;
  email: string;
  placedAt: Date;
  items: ItemV1[];
  notes: string[];
}

interface OrderV2 extends Version<"Order", "2.0.0">, Fields<OrderV1, "v" | "items"> {
  v: 2;
  items: ItemV2[];
}

interface OrderV3 extends Version<"Order", "3.0.0">, Fields<OrderV2, "v" | "email"> {
  v: 3;
  customer: { email: string };
}

export type Order = OrderV3;

export const migrator = createMigrator<ItemV1 | ItemV2 | OrderV1 | OrderV2 | OrderV3>({
  Item: {
    "1.0.0 -> 2.0.0": ({ dollars, ...item }) => ({ ...item, cents: toCents(dollars) }),
  },
  Order: {
    "1.0.0 -> 2.0.0": (order) => ({ ...order, v: 2 }),
    "2.0.0 -> 3.0.0": ({ email, ...order }) => ({ ...order, v: 3, customer: { email } }),
  },
});

function toCents(dollars: number): number {
  const cents = Math.round(dollars * 100);
  if (cents / 100 !== dollars) throw new RangeError("The price has a fraction of a cent.");
  return cents;
}
