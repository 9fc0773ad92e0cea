import { createMigrator } from "instar";
import type * as M from "../models.js";
import type { Contender } from "../workloads.js";

type Orders = M.OrderV1 | M.OrderV2 | M.OrderV3 | M.OrderV4;
type Items = M.ItemV1 | M.ItemV2 | M.ItemV3 | M.ItemV4;
type Trees = M.TreeV1 | M.TreeV2 | M.NodeV1 | M.NodeV2;
type Logs = M.LogV1 | M.LogV2 | M.EventV1 | M.EventV2;

const migrator = createMigrator<Orders | Items | M.UserV1 | M.UserV2 | Trees | Logs>({
  Item: {
    "1.0.0 -> 2.0.0": (item) => ({ ...item, currency: "USD" }),
    "2.0.0 -> 3.0.0": (item) => ({ ...item, taxed: item.price > 10 }),
    "3.0.0 -> 4.0.0": ({ qty, ...item }) => ({ ...item, quantity: qty }),
  },
  Order: {
    "1.0.0 -> 2.0.0": (order) => ({ ...order, v: 2 }),
    "2.0.0 -> 3.0.0": (order) => ({ ...order, v: 3 }),
    "3.0.0 -> 4.0.0": (order) => ({ ...order, v: 4 }),
  },
  User: { "1.0.0 -> 2.0.0": (user) => ({ ...user, v: 2, active: true }) },
  Node: { "1.0.0 -> 2.0.0": ({ name, ...node }) => ({ ...node, label: name, open: false }) },
  Tree: { "1.0.0 -> 2.0.0": (tree) => ({ ...tree, v: 2 }) },
  Event: { "1.0.0 -> 2.0.0": ({ ts, ...event }) => ({ ...event, at: ts, source: "web" }) },
  Log: { "1.0.0 -> 2.0.0": (log) => ({ ...log, v: 2 }) },
});

export default {
  order: migrator.Order.migrate,
  user: migrator.User.migrate,
  tree: migrator.Tree.migrate,
  log: migrator.Log.migrate,
} satisfies Contender;
