import { createAsyncMigrator, createMetrics, type Latest, type tags, type Version } from "instar";

interface ItemV1 extends Version<"Item", "1.0.0"> {
  sku: string;
  /** In dollars. */
  price: number;
}

interface ItemV2 extends Version<"Item", "2.0.0"> {
  sku: string;
  cents: number & tags.Type<"uint32">;
  quantity: number & tags.Type<"uint32">;
}

interface OrderPlacedV1 extends Version<"OrderPlaced", "1.0.0"> {
  v: 1;
  orderId: string;
  email: string;
  item: ItemV1;
}

interface OrderPlacedV2 extends Version<"OrderPlaced", "2.0.0"> {
  v: 2;
  orderId: string;
  email: string;
  items: ItemV1[];
}

interface OrderPlacedV3 extends Version<"OrderPlaced", "3.0.0"> {
  v: 3;
  orderId: string;
  customerId: string;
  items: ItemV2[];
}

type Models = ItemV1 | ItemV2 | OrderPlacedV1 | OrderPlacedV2 | OrderPlacedV3;

export type OrderPlaced = Latest<Models, "OrderPlaced">;

/** What the steps need from outside. Every call must pass it. */
export interface Services {
  customerIdOf(email: string): Promise<string>;
}

export const metrics = createMetrics();

export const migrator = createAsyncMigrator<Models, Services>(
  {
    Item: {
      "1.0.0 -> 2.0.0": ({ price, ...item }) => ({
        ...item,
        cents: Math.round(price * 100),
        quantity: 1,
      }),
    },
    OrderPlaced: {
      "1.0.0 -> 2.0.0": ({ item, ...order }) => ({ ...order, v: 2, items: [item] }),
      "2.0.0 -> 3.0.0": async ({ email, ...order }, services) => ({
        ...order,
        v: 3,
        customerId: await services.customerIdOf(email),
      }),
    },
  },
  { hooks: metrics },
);
