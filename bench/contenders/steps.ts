/** The hand-written steps that the other libraries run, and that `spreads` runs alone. */
import type * as M from "../models.js";

/** These steps move between versions by hand, so they have no use for the brands. */
export type Plain<T> = T extends (infer Item)[]
  ? Plain<Item>[]
  : {
      [Key in keyof T as Exclude<Key, "~version">]: T[Key] extends object ? Plain<T[Key]> : T[Key];
    };

export const order2 = (order: Plain<M.OrderV1>): Plain<M.OrderV2> => ({
  ...order,
  v: 2,
  items: order.items.map((item) => ({ ...item, currency: "USD" })),
});
export const order3 = (order: Plain<M.OrderV2>): Plain<M.OrderV3> => ({
  ...order,
  v: 3,
  items: order.items.map((item) => ({ ...item, taxed: item.price > 10 })),
});
export const order4 = (order: Plain<M.OrderV3>): Plain<M.OrderV4> => ({
  ...order,
  v: 4,
  items: order.items.map(({ qty, ...item }) => ({ ...item, quantity: qty })),
});

export const user2 = (user: Plain<M.UserV1>): Plain<M.UserV2> => ({ ...user, v: 2, active: true });

const node2 = ({ name, ...node }: Plain<M.NodeV1>): Plain<M.NodeV2> => ({
  ...node,
  children: node.children.map(node2),
  label: name,
  open: false,
});
export const tree2 = (tree: Plain<M.TreeV1>): Plain<M.TreeV2> => ({
  ...tree,
  v: 2,
  root: node2(tree.root),
});

export const log2 = (log: Plain<M.LogV1>): Plain<M.LogV2> => ({
  ...log,
  v: 2,
  events: log.events.map(({ ts, ...event }) => ({ ...event, at: ts, source: "web" })),
});

export const versionOf = (data: unknown): number | null => (data as { v?: number })?.v ?? null;
